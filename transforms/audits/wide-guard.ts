// func _() {
// 	var x [3]struct{}
// 	_ = x[A-0]
// }
//
// is reported: A can become 1 or 2, and the index is still in range.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { isLoneBlank, sidesOf } from "../assertions/bounds/bounds.js";
import { contextOf, report } from "../assertions/context.js";
import { numberOf } from "../assertions/enums/enums.js";
import { arrayVariables, asGuard, type ArrayVariable, type Guard } from "../assertions/guards.js";
import { isEmptyStruct } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";

const wideGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const declaration of blankCandidates(context).nodes()) {
    for (const variable of arrayVariables(declaration, api.j)) {
      const length = lengthOf(variable);
      const guard = length > 1 ? asGuard(variable, context) : undefined;
      if (guard && !isIgnored(guard, root) && holdsToValues(guard, root))
        report(context, auditMessages.wideGuard(guard.name.text, length), guard.name);
    }
  }
};

wideGuard.includeGenerated = true;
wideGuard.prefilter = mayHoldBlankAssertion;

export default wideGuard;

/** The N of `[N]struct{}`, and 0 for any other array. */
function lengthOf({ spellings: [spelling] }: ArrayVariable): number {
  const type = spelling!.is("composite_literal") ? spelling.field("type") : spelling!;
  if (!type.is("array_type") || !isEmptyStruct(type.field("element"))) return 0;
  return Number(numberOf(type.field("length")) ?? 0);
}

function isIgnored({ name, sites }: Guard, root: Collection): boolean {
  return root.isIgnored(name) || sites.some(({ value }) => root.isIgnored(value));
}

/**
 * With plain indexes alone, or one that is counted from another constant, it checks a range and means to. Beside
 * lines that subtract a number, a bare name is one whose value is 0.
 */
function holdsToValues({ sites }: Guard, root: Collection): boolean {
  const isBare = (index: Node): boolean => index.is("identifier", "selector_expression");
  return (
    sites.some(({ index, holder }) => subtractsNumber(index) && isLoneBlank(holder)) &&
    sites.every(({ index }) => subtractsNumber(index) || isBare(index)) &&
    sites.every(({ index }) => root.constness(index).kind === "constant")
  );
}

function subtractsNumber(index: Node): boolean {
  const sides = sidesOf(index, "-", "^");
  return sides !== undefined && numberOf(sides[1]) !== undefined;
}

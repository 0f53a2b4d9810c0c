import type { Collection, Node } from "stringer-migrate";
import { isLoneBlank, sidesOf } from "../assertions/bounds/bounds.js";
import { numberOf } from "../assertions/enums/enums.js";
import { arrayVariables, asGuard, type ArrayVariable, type Guard } from "../assertions/guards.js";
import { isEmptyStruct } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { toWrite } from "./advice.js";
import type { Check } from "./check.js";
import { guardFix } from "./fix.js";

export const wideGuard: Check = {
  code: "wide-guard",
  summary: "The guard's array has several elements, so each constant can rise unnoticed.",
  reason:
    "A guard works because 0 is the only index in range. With three elements, `Ebb` can become 1 or 2 and the package still builds. A range check, where no index subtracts a number or one is counted from another constant, is not reported.",
  help: "Make the array a `[1]struct{}`, in the generator if there is one, or run `--audit --fix`.",
  example: {
    args: ["--audit"],
    failing: { "a.go": "const Ebb = 0\n\nfunc _() {\n\tvar x [3]struct{}\n\t_ = x[Ebb-0]\n}" },
    fixed: { "a.go": "const Ebb = 0\n\nfunc _() {\n\t_ = [0]struct{}{} == [Ebb - 0]struct{}{}\n}" },
  },
  canFix: true,
  prefilter: mayHoldBlankAssertion,

  *find(context) {
    const { api, root, options } = context;
    const declarations = blankCandidates(root, options).nodes();
    for (const variable of declarations.flatMap((declaration) => arrayVariables(declaration, api.j))) {
      const length = lengthOf(variable);
      const guard = length > 1 ? asGuard(variable, context) : undefined;
      if (!guard || !checksExactValues(guard, root)) continue;
      const advice = toWrite(`var ${guard.name.text} [1]struct{}`);
      const message = `with ${length} elements, each constant can rise by up to ${length - 1} unnoticed; ${advice}`;
      yield { at: guard.name, parts: guard.sites.map(({ value }) => value), message, fix: guardFix(guard, context) };
    }
  },
};

/** Returns the N of a variable of type `[N]struct{}`, or 0 for any other array. */
function lengthOf({ arrayNodes: [array] }: ArrayVariable): number {
  const type = array!.is("composite_literal") ? array.field("type") : array!;
  if (!type.is("array_type") || !isEmptyStruct(type.field("element"))) return 0;
  return Number(numberOf(type.field("length")) ?? 0);
}

/**
 * Reports whether assertions like `_ = x[A-1]` mean exact values: each index is `Name - number`, or `Name` for 0. If
 * all are bare names, or one is like `B - A`, they are a deliberate range check.
 */
function checksExactValues({ sites }: Guard, root: Collection): boolean {
  const isBare = (index: Node): boolean => index.is("identifier", "selector_expression");
  return (
    sites.some(({ index, statement }) => subtractsNumber(index) && isLoneBlank(statement)) &&
    sites.every(({ index }) => subtractsNumber(index) || isBare(index)) &&
    sites.every(({ index }) => root.constness(index).kind === "constant")
  );
}

function subtractsNumber(index: Node): boolean {
  const sides = sidesOf(index, "-", "^");
  return sides !== undefined && numberOf(sides[1]) !== undefined;
}

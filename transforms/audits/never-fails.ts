// var _ = uint(len(slice) - 3)
// const _ = size == 8
// const _ = int(size) - 8
//
// are reported. The first converts a variable, which never fails. The others declare a constant that may be false, or
// negative.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blanksIn, boundOf, isInGroup, sidesOf, typeOf, type Blank, type Bound } from "../assertions/bounds/bounds.js";
import { contextOf, report } from "../assertions/context.js";
import type { Message } from "../assertions/messages.js";
import { isAtPackageLevel, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";

/** A difference in a narrower type may be there to show that it fits. */
const WIDE_TYPES = ["int", "int64"];
/** `_ = iota - 1` is there for the constants that repeat it, and `_ int = math.MaxInt64 - 1` for the width of int. */
const HAS_OTHER_PURPOSE = /\b(?:iota|[Mm](?:ax|in)(?:Int|Uint)\d*)\b/;

const neverFails: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const holder of blanksIn(blankCandidates(context))) {
    if (root.isIgnored(holder)) continue;
    const bound = boundOf(holder, root);
    const flaw = bound ? onVariables(bound, root) : (comparison(holder) ?? signedDifference(holder, root));
    if (flaw) report(context, flaw, holder);
  }
};

neverFails.includeGenerated = true;
neverFails.prefilter = mayHoldBlankAssertion;

export default neverFails;

function onVariables({ holder, index, conversion, mustBeConstant }: Bound, root: Collection): Message | undefined {
  if (mustBeConstant) return undefined;
  // In a function, anything but a difference that is made unsigned is most often there to use a variable.
  const isMadeUnsigned = conversion !== undefined || typeOf(holder) !== undefined;
  if (!isAtPackageLevel(holder) && !(isMadeUnsigned && sidesOf(index, "-", "^"))) return undefined;
  const verdict = root.constness(index);
  if (verdict.kind !== "not-constant") return undefined;
  if (!isMadeUnsigned)
    return auditMessages.variableDifference(verdict.reason, valuesOf(holder)[0]!.text, isInGroup(holder));
  return auditMessages.convertedVariable(
    verdict.reason,
    conversion ? valuesOf(holder)[0]!.text : `uint(${index.text})`,
    isInGroup(holder),
  );
}

function comparison(holder: Blank): Message | undefined {
  const [value] = holder.is("const_spec") ? valuesOf(holder) : [];
  const sides = value && sidesOf(value, "==");
  return sides && auditMessages.discardedComparison(sides[0].text, sides[1].text, isInGroup(holder));
}

function signedDifference(holder: Blank, root: Collection): Message | undefined {
  const [value] = valuesOf(holder);
  const type = typeOf(holder);
  if (!value || (type && !WIDE_TYPES.includes(type.text))) return undefined;
  if (HAS_OTHER_PURPOSE.test(value.text)) return undefined;
  const difference = withoutWideConversion(value);
  const sides = sidesOf(difference, "-");
  if (!sides || sides.every((side) => side.is("int_literal")) || !sides.every(cannotFail)) return undefined;
  if (root.isUnsigned(difference) !== false) return undefined;
  const isConstant = holder.is("const_spec") || root.constness(difference).kind === "constant";
  if (!isConstant) return undefined;
  return auditMessages.signedDifference(sides[0].text, sides[1].text, difference.text, isInGroup(holder));
}

function withoutWideConversion(value: Node): Node {
  const inner = withoutParentheses(value);
  const isConversion = inner.is("call_expression") && WIDE_TYPES.includes(inner.field("function").text);
  return withoutParentheses((isConversion && inner.field("arguments").children[0]) || inner);
}

/** An operand that divides, shifts, indexes or subtracts may be the assertion itself, as in `1/(a-b) - 1`. */
function cannotFail(operand: Node): boolean {
  const pending = [operand];
  for (const node of pending) {
    const isOperation = node.is("binary_expression", "unary_expression");
    if (isOperation && !["+", "*"].includes(node.field("operator").text)) return false;
    if (node.is("index_expression", "slice_expression", "map_type")) return false;
    for (const child of node.children) pending.push(child);
  }
  return true;
}

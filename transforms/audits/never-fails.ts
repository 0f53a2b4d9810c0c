import type { Collection, Node } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import {
  blanksIn,
  boundOf,
  isInGroup,
  isLoneBlank,
  sidesOf,
  typeOf,
  usesIota,
  type Blank,
  type Bound,
} from "../assertions/bounds/bounds.js";
import { givenToBlanks, isCondition, type Given } from "../assertions/conditions.js";
import { mapAsserting } from "../assertions/forms/map.js";
import { isAtPackageLevel, someWithin, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { whenRun } from "../assertions/when-run.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { toWrite } from "./advice.js";
import type { Check, Flaw } from "./check.js";

/** A difference in a narrower type may be there to show that it fits. */
const WIDE_TYPES = ["int", "int64"];
/** `_ = iota - 1` is there for the constants that repeat it, and `_ int = math.MaxInt64 - 1` for the width of int. */
const HAS_OTHER_PURPOSE = /\b(?:iota|[Mm](?:ax|in)(?:Int|Uint)\d*)\b/;

export const neverFails: Check = {
  code: "never-fails",
  summary: "The assertion cannot fail, whatever its operands are.",
  reason:
    "A constant may be false, and a signed one may be negative. Converting a variable never fails, and a map with one key has no duplicate. Each of these reads as a check, and compiles whatever the values are.",
  help: "Write it in the array form with constant operands, or check it in a test.",
  example: {
    failing: { "a.go": "const slots = 4\n\nconst _ = slots == 4" },
    mended: { "a.go": "const slots = 4\n\nvar _ [0]struct{} = [slots - 4]struct{}{}" },
  },
  prefilter: mayHoldBlankAssertion,

  *find({ root, options }) {
    const declarations = blankCandidates(root, options);
    yield* givenToBlanks(declarations).flatMap((given) => comparison(given, root) ?? []);
    for (const holder of blanksIn(declarations)) {
      const bound = boundOf(holder, root);
      const message = bound ? onVariables(bound, root) : signedDifference(holder, root);
      if (message) yield { at: holder, message };
    }
  },
};

function onVariables({ holder, index, conversion, mustBeConstant }: Bound, root: Collection): string | undefined {
  // Anything but a difference, and any in a function that runs, is there to use a variable.
  if (mustBeConstant || !sidesOf(index, "-", "^") || whenRun(holder, root) === "when called") return undefined;
  const isMadeUnsigned = conversion !== undefined || typeOf(holder) !== undefined;
  if (!isMadeUnsigned && !isAtPackageLevel(holder)) return undefined;
  const verdict = root.constness(index);
  if (verdict.kind !== "not-constant") return undefined;
  const isWhole = conversion !== undefined || !isMadeUnsigned;
  const advice = toWrite(`const _ = ${isWhole ? valuesOf(holder)[0]!.text : `uint(${index.text})`}`, isInGroup(holder));
  const rule = isMadeUnsigned ? "only converting a constant can" : "only a constant can overflow";
  return `this can never fail, because ${rule}: ${verdict.reason}. Make it constant and ${advice}`;
}

function comparison({ holder, value }: Given, root: Collection): Flaw | undefined {
  const condition = withoutParentheses(value);
  if (!isCondition(condition)) return undefined;
  if (!holder.is("const_spec") && root.constness(condition).kind !== "constant") return undefined;
  const at = isLoneBlank(holder) ? holder : value;
  return { at, message: `this can never fail, because a constant may be false; ${adviceFor(condition, holder)}` };
}

function adviceFor(condition: Node, holder: Given["holder"]): string {
  const map = mapAsserting(condition.text);
  // A map's keys are checked inside a constant's value too, where iota has its meaning.
  if (usesIota(condition)) return toWrite(`_ = len([1]interface{}{${map}})`);
  const isStatement = holder.is("assignment_statement", "short_var_declaration");
  if (!isLoneBlank(holder)) return `on a line of its own, ${toWrite(`var _ = ${map}`)}`;
  return isStatement ? toWrite(`_ = ${map}`) : toWrite(`var _ = ${map}`, isInGroup(holder as Blank));
}

function signedDifference(holder: Blank, root: Collection): string | undefined {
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
  const advice = toWrite(`const _ = uint(${difference.text})`, isInGroup(holder));
  return `this does not check that ${oneLine(sides[0].text)} is at least ${oneLine(sides[1].text)}, because a signed constant may be negative; ${advice}`;
}

function withoutWideConversion(value: Node): Node {
  const inner = withoutParentheses(value);
  const isConversion = inner.is("call_expression") && WIDE_TYPES.includes(inner.field("function").text);
  return withoutParentheses((isConversion && inner.field("arguments").children[0]) || inner);
}

/** An operand that divides, shifts, indexes or subtracts may be the assertion itself, as in `1/(a-b) - 1`. */
function cannotFail(operand: Node): boolean {
  return !someWithin(operand, (node) => {
    if (node.is("binary_expression", "unary_expression")) return !["+", "*"].includes(node.field("operator").text);
    return node.is("index_expression", "slice_expression", "map_type");
  });
}

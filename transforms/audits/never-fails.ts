import type { Collection, Node } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import {
  blanksIn,
  boundOf,
  isInGroup,
  isLoneBlank,
  sidesOf,
  subtracts,
  type Blank,
  type Bound,
} from "../assertions/bounds/bounds.js";
import { mayStateDirection, plainlyClaimsEquality } from "../assertions/bounds/intent.js";
import { blankValuesIn, isCondition, type BlankValue } from "../assertions/conditions.js";
import type { FileContext } from "../assertions/context.js";
import { invariantOf, type Invariant } from "../assertions/forms/form.js";
import { hasEmptyValues, keysOf } from "../assertions/forms/map.js";
import { messages } from "../assertions/messages.js";
import { declaredType, isAtPackageLevel, someWithin, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { whenRun } from "../assertions/when-run.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { advisedMap, toWrite } from "./advice.js";
import type { Check, AuditProblem } from "./check.js";
import { MAY_BE_LIMIT, replacingFix, type Fix, type NoFix } from "./fix.js";

/** The types in which `const _ T = a - b` is reported as never failing. A narrower `T` may test that the value fits. */
const WIDE_TYPES = ["int", "int64"];
/** Matches code that subtracts but asserts no order, such as `iota - 1`, or `MaxInt64 - 1` to test int's width. */
const HAS_OTHER_PURPOSE = /\b(?:iota|[Mm](?:ax|in)(?:Int|Uint)\d*)\b/;
const CHECKS_FIT: NoFix = { reason: "a fix would take a check away" };

export const neverFails: Check = {
  code: "never-fails",
  summary: "The assertion cannot fail, whatever its operands are.",
  reason:
    "A constant may be false, and a signed one may be negative. Converting a variable never fails, and a map with one key has no duplicate. Each of these reads as a check, and compiles whatever the values are.",
  help: "Write what the message shows, or run `--audit --fix`, which writes an equality in the form that `--to` names. If its operands are not constant, check it in a test.",
  example: {
    args: ["--audit"],
    failing: { "a.go": "const slots = 4\n\nconst _ = slots == 4" },
    fixed: { "a.go": "const slots = 4\n\nvar _ [0]struct{} = [slots - 4]struct{}{}" },
  },
  canFix: true,
  prefilter: mayHoldBlankAssertion,

  *find(context) {
    const { root, options } = context;
    const declarations = blankCandidates(root, options);
    yield* blankValuesIn(declarations).flatMap((each) => comparison(each, context) ?? loneKey(each, context) ?? []);
    for (const statement of blanksIn(declarations)) {
      const bound = boundOf(statement, root);
      const problem = bound ? onVariables(bound, root) : signedDifference(statement, context);
      if (problem) yield problem;
    }
  },
};

/** Returns a problem if a check such as `_ = uint(a - b)` is on variables, so that it can never fail to compile. */
function onVariables(
  { statement, index, conversion, mustBeConstant }: Bound,
  root: Collection,
): AuditProblem | undefined {
  // Anything but a difference, and anything in a function that runs, is probably there to mark a variable as used.
  if (mustBeConstant || !sidesOf(index, "-", "^") || whenRun(statement, root) === "when called") return undefined;
  const isMadeUnsigned = conversion !== undefined || declaredType(statement) !== undefined;
  if (!isMadeUnsigned && !isAtPackageLevel(statement)) return undefined;
  const verdict = root.constness(index);
  if (verdict.kind !== "not-constant") return undefined;
  const isWhole = conversion !== undefined || !isMadeUnsigned;
  const advice = toWrite(
    `const _ = ${isWhole ? valuesOf(statement)[0]!.text : `uint(${index.text})`}`,
    isInGroup(statement),
  );
  const rule = isMadeUnsigned ? "only converting a constant can" : "only a constant can overflow";
  return {
    at: statement,
    message: `this can never fail, because ${rule}: ${verdict.reason}. Make it constant and ${advice}`,
  };
}

/** Returns a problem if the value is a constant condition, as in `const _ = a == b`, which compiles even if false. */
function comparison({ statement, value }: BlankValue, context: FileContext): AuditProblem | undefined {
  const condition = withoutParentheses(value);
  if (!isCondition(condition)) return undefined;
  if (!statement.is("const_spec") && context.root.constness(condition).kind !== "constant") return undefined;
  const message = `this can never fail, because a constant may be false; ${advisedMap(invariantOf(condition), statement, context)}`;
  return { at: isLoneBlank(statement) ? statement : value, message, fix: asserting(condition, statement, context) };
}

/** Returns a problem if the value is a map whose only key is a condition, so that no duplicate key is possible. */
function loneKey({ statement, value }: BlankValue, context: FileContext): AuditProblem | undefined {
  const literal = withoutParentheses(value);
  if (!literal.is("composite_literal")) return undefined;
  const [key, another] = keysOf(literal) ?? [];
  if (!key || another || !isCondition(key)) return undefined;
  const fix =
    hasEmptyValues(literal) && context.root.constness(key).kind === "constant"
      ? asserting(key, statement, context)
      : undefined;
  return { at: literal, message: messages.loneKey.text, fix };
}

function asserting(condition: Node, statement: BlankValue["statement"], context: FileContext): Fix | NoFix {
  if (!isLoneBlank(statement)) return { reason: "it shares its statement with other names" };
  return replacingFix(statement as Blank, invariantOf(condition), context);
}

/** Returns a problem if the value is a signed constant difference, as in `const _ = a - b`, which may be negative. */
function signedDifference(statement: Blank, context: FileContext): AuditProblem | undefined {
  const { root } = context;
  const [value] = valuesOf(statement);
  const type = declaredType(statement);
  if (!value || (type && !WIDE_TYPES.includes(type.text))) return undefined;
  if (HAS_OTHER_PURPOSE.test(value.text)) return undefined;
  const difference = withoutWideConversion(value);
  const sides = sidesOf(difference, "-");
  if (!sides || sides.every((side) => side.is("int_literal")) || !sides.every(cannotFail)) return undefined;
  if (root.isUnsigned(difference) !== false) return undefined;
  const isConstant = statement.is("const_spec") || root.constness(difference).kind === "constant";
  if (!isConstant) return undefined;
  const node = difference as Node<"binary_expression">;
  const isEquality = plainlyClaimsEquality(statement, context);
  const invariant: Invariant = { kind: "comparison", node, operator: isEquality ? "==" : ">=" };
  const [left, right] = sides.map(({ text }) => oneLine(text));
  // Equal operands have the difference 0, which fits every type.
  const checksFit = !isEquality && mayOverflow(node, statement, root);
  const advice = `${checksFit ? "keep it, as it does check that the difference fits its type, and " : ""}${advisedMap(invariant, statement, context)}`;
  const cause = "because a signed constant may be negative";
  if (!isEquality && mayStateDirection(statement, node, context)) {
    const message = `this does not compare ${left} with ${right}, ${cause}; if ${left} must be at least ${right}, ${advice}`;
    return { at: statement, message, fix: checksFit ? CHECKS_FIT : MAY_BE_LIMIT };
  }
  const message = `this does not check that ${left} ${isEquality ? "equals" : "is at least"} ${right}, ${cause}; ${advice}`;
  return { at: statement, message, fix: checksFit ? CHECKS_FIT : replacingFix(statement, invariant, context) };
}

/** Reports whether `a - b` could overflow its type even if `a >= b`, so that the statement does check something. */
function mayOverflow(difference: Node<"binary_expression">, statement: Blank, root: Collection): boolean {
  const isGivenType =
    declaredType(statement) !== undefined || withoutParentheses(valuesOf(statement)[0]!) !== difference;
  const isUntyped = root.isUntyped(difference);
  // A variable gives an untyped constant the type int.
  if (isGivenType || (!statement.is("const_spec") && isUntyped !== false)) return true;
  // If `b` is not negative, `a - b` is at most `a`, which already fits.
  const subtrahend = withoutWideConversion(difference.field("right"));
  const isLength = subtrahend.is("call_expression") && ["len", "cap"].includes(subtrahend.field("function").text);
  return !isUntyped && !isLength && !subtrahend.is("int_literal") && !root.isUnsigned(subtrahend);
}

function withoutWideConversion(value: Node): Node {
  const inner = withoutParentheses(value);
  const isConversion = inner.is("call_expression") && WIDE_TYPES.includes(inner.field("function").text);
  return withoutParentheses((isConversion && inner.field("arguments").children[0]) || inner);
}

/** Reports whether an operand has no operation that could itself be the assertion, as the division in `1/(a-b)` is. */
function cannotFail(operand: Node): boolean {
  const mayFail = (node: Node): boolean => {
    if (node.is("binary_expression", "unary_expression")) return !["+", "-", "*"].includes(node.field("operator").text);
    // The operands of a signed difference are signed too, but what a call is given may be unsigned.
    if (node.is("argument_list")) return someWithin(node, subtracts);
    return node.is("index_expression", "slice_expression", "map_type");
  };
  return !someWithin(operand, mayFail);
}

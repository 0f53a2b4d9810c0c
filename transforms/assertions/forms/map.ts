// The map form: var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Node } from "stringer-migrate";
import { declarationOrSelf, sidesOf } from "../bounds/bounds.js";
import type { BooleanClaim } from "../conditions.js";
import { messages } from "../messages.js";
import {
  declaredType,
  discarded,
  equalsSign,
  isEmptyStruct,
  isZeroArray,
  replaceValue,
  withoutParentheses,
  type Discarded,
} from "../sites.js";
import { whenRun } from "../when-run.js";
import { redefinedAmong, invariantOf, type AssertionForm, type Invariant } from "./form.js";
import { asOperand, operation, withMargins, type CodePiece, type Margins } from "./index-text.js";

const TYPE = "map[bool]struct{}";
const PREDECLARED = ["false", "bool"];

export const mapForm: AssertionForm = {
  requiresConstants: false,
  predeclared: PREDECLARED,
  generatedLine: line,
  writtenLine: line,

  refusalAt(at, root) {
    if (whenRun(at, root) === "when called") return messages.mapWouldRun;
    const redefined = redefinedAmong(PREDECLARED, at, root);
    return redefined === undefined ? undefined : messages.mapRedefined(redefined);
  },

  canExpress: () => true,

  write(assertion, { api: { j }, source }) {
    const { statement, blank, invariant, margins } = assertion;
    const map = literal(withMargins(conditionFor(invariant, source), margins, source));
    // The array form is a `var` in a generated function only for the sake of its type.
    const isTypedStatement = statement.parent!.parent!.is("statement_list") && isZeroArray(declaredType(statement));
    if (isTypedStatement) j(statement.parent!).replaceWith([blank, equalsSign(assertion), ...map]);
    else replaceValue(assertion, map, j);
  },

  print(invariant, _isAtPackageLevel, { source }) {
    return ["_ = ", ...mapAsserting(invariant, source)];
  },

  read(node, context) {
    const condition = conditionIn(node);
    const use = discarded(node);
    if (!condition || !use || declaredType(use.statement) || !hasEmptyValues(node)) return undefined;
    const invariant = invariantOf(condition);
    const comments = context.api.j(use.value).find("comment").nodes();
    const outside = comments.filter(({ start, end }) => end <= condition.start || start >= condition.end);
    if (outside.length > 0 && hasOwnLine(use, context.source))
      return { ...use, invariant, margins: [], raisedComments: outside };
    // These comments will go to the end of a line, where the compiler rejects a directive.
    if (outside.some(({ text }) => text.startsWith("//go:"))) return undefined;
    // The text before the condition belongs to it only if it is the first key and both keys are on one line.
    const body = node.field("body");
    const isOnlyOne = body.children[0]!.start === condition.start && body.children[1]!.line === condition.line;
    const margins: Margins = isOnlyOne ? [{ start: body.start + 1, end: condition.start }] : [];
    return { ...use, invariant, margins };
  },

  equationIn(node) {
    const condition = conditionIn(node);
    const sides = condition && sidesOf(condition, "==");
    return sides && { left: sides[0], right: sides[1] };
  },
};

/** Returns the keys of a `map[bool]T` literal that is assigned to `_`, or undefined for any other literal. */
export function keysOf(node: Node<"composite_literal">): Node[] | undefined {
  const type = node.field("type");
  if (!type.is("map_type") || type.field("key").text !== "bool" || !discarded(node)) return undefined;
  const elements = node.field("body").children.filter((element) => element.is("keyed_element"));
  return elements.map((element) => withoutParentheses(element.field("key").children[0]!));
}

/** Returns the `cond` of `_ = map[bool]T{cond: …, false: …}`, or undefined for any other literal. */
export function conditionIn(node: Node<"composite_literal">): Node | undefined {
  const keys = keysOf(node) ?? [];
  const conditions = keys.filter((key) => !key.is("false"));
  return keys.length === 2 && conditions.length === 1 ? conditions[0] : undefined;
}

function hasOwnLine({ statement, alone }: Discarded, source: string): boolean {
  const { start, column } = declarationOrSelf(statement);
  return alone && source.slice(start - column + 1, start).trim() === "";
}

export function mapAsserting(invariant: Invariant, source: string): CodePiece[] {
  return literal(conditionFor(invariant, source));
}

function line(name: string, value: string): string {
  return `_ = ${literal([name, " == ", value]).join("")}`;
}

function literal(condition: readonly CodePiece[]): CodePiece[] {
  return [`${TYPE}{`, ...condition, ": {}, false: {}}"];
}

/** Reports whether a map literal's values are all `struct{}`. Others could have an effect, or be a name's last use. */
export function hasEmptyValues(node: Node<"composite_literal">): boolean {
  const type = node.field("type");
  const values = node.field("body").children.map((element) => element.children[1]?.children[0]);
  const isEmpty = (value: Node | undefined): boolean =>
    value?.is("literal_value") || (value?.is("composite_literal") === true && isEmptyStruct(value.field("type")));
  return type.is("map_type") && isEmptyStruct(type.field("value")) && values.every(isEmpty);
}

/** Returns the boolean key for a map assertion. "`a - b` is zero" becomes `a == b`, and "`e` is zero" `e == 0`. */
function conditionFor(invariant: Invariant, source: string): CodePiece[] {
  if (invariant.kind === "comparison") return operation(invariant.node, invariant.operator, source);
  if (invariant.kind === "condition") return booleanKey(invariant);
  const { node } = invariant;
  const isDifference = node.is("binary_expression") && node.field("operator").text === "-";
  return isDifference ? operation(node, "==", source) : [...asOperand(node, source), " == 0"];
}

function booleanKey({ node, isNegated, isUntyped }: BooleanClaim): CodePiece[] {
  const operand = isUntyped ? [node] : ["bool(", node, ")"];
  if (!isNegated) return operand;
  return isUntyped && node.is("binary_expression") ? ["!(", node, ")"] : ["!", ...operand];
}

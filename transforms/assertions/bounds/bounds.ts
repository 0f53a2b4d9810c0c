// Recognises bounds: assertions that a difference is not negative, or is zero, written in these ways:
//
// a ≥ b    const _ = uint(a - b)    const _ uint = a - b    const _ = uint(a) - b    var _ [a - b]T    type _ [a - b]T
// a = b    const _ = -uint(a - b)    const _ = -uint(a ^ b)    const _ = uint(a-b) + uint(b-a)    var _ [a - b][b - a]T
import type { Collection, Node } from "stringer-migrate";
import {
  declaredType,
  isEmptyStruct,
  leftSideOf,
  lengthOfEmptyArray,
  someWithin,
  valuesOf,
  withoutParentheses,
} from "../sites.js";

export const BLANK_TYPES = ["const_spec", "var_spec", "type_spec", "assignment_statement"] as const;
export type Blank = Node<(typeof BLANK_TYPES)[number]>;

export interface Bound {
  readonly statement: Blank;
  /** The expression asserted to be at least zero, as `a - b` in `uint(a - b)`, or to be zero if `isEquality`. */
  readonly index: Node;
  readonly isEquality: boolean;
  /** The conversion to an unsigned type around the index, such as `uint(a - b)`, if there is one. */
  readonly conversion?: Node;
  /** Whether the compiler requires a constant index here. If not, a variable compiles and nothing is asserted. */
  readonly mustBeConstant: boolean;
  /** Whether the assertion is `_ = [a - b]struct{}{}`, which checks only a >= b as `_` lacks the type `[0]struct{}`. */
  readonly hasLostType?: boolean;
  /** True if a rewrite of `[a - b]T` must keep `T`, since it may be an import's last use or contain an assertion. */
  readonly needsElement?: boolean;
}

type Conversion = Pick<Bound, "index" | "isEquality" | "conversion">;

export const UNSIGNED_TYPES: readonly string[] = ["uint", "uint8", "uint16", "uint32", "uint64", "uintptr", "byte"];
const LITERAL_OR_GAP = /("(?:[^"\\]|\\.)*"|`[^`]*`|'(?:[^'\\]|\\.)*')|\/\/.*|\/\*[^]*?\*\/|\s+/g;
/** Operators that may join two checks, as in `uint(a-b) + uint(b-a)`. Unlike `/`, they compile when both are zero. */
const SAFE_OPERATORS = ["+", "-", "*", "|", "&", "^"];

/** Returns the specs and statements that declare or assign only `_`, in source order. */
export function blanksIn(declarations: Collection): Blank[] {
  const blanks = BLANK_TYPES.flatMap((type): Blank[] => declarations.find(type, isLoneBlank).nodes());
  return blanks.sort((a, b) => a.start - b.start);
}

export function isLoneBlank(statement: Node): boolean {
  const names = leftSideOf(statement);
  return names.length === 1 && names[0]!.text === "_";
}

export function boundsIn(declarations: Collection): Bound[] {
  return blanksIn(declarations).flatMap((statement) => boundOf(statement, declarations) ?? []);
}

/** Parses an assertion like `const _ = uint(a - b)`, or returns undefined. `file` is any collection from its file. */
export function boundOf(statement: Blank, file: Collection): Bound | undefined {
  const type = declaredType(statement);
  const values = valuesOf(statement);
  if (values.length === 0) return type && arrayBound(statement, type, file);
  if (values.length > 1 || (type && !isUnsignedType(type, file))) return undefined;

  const value = withoutParentheses(values[0]!);
  if (value.is("composite_literal")) {
    const isEmpty = value.field("body").children.length === 0;
    const bound = isEmpty ? arrayBound(statement, value.field("type"), file) : undefined;
    return bound && { ...bound, hasLostType: lengthOfEmptyArray(value) !== undefined };
  }
  const mustBeConstant = statement.is("const_spec");
  const found = negated(value, file) ?? bothWays(value, file) ?? oneWay(value, file);
  if (found) return { ...found, statement, mustBeConstant };
  const isBound = subtracts(value) && (type !== undefined || (mustBeConstant && file.isUnsigned(value)));
  return isBound ? { statement, index: value, isEquality: false, mustBeConstant } : undefined;
}

/** Returns the `x` of `-x` (or of `!x`, given that operator) without parentheses, or undefined for any other node. */
export function negatedOperand(node: Node, operator = "-"): Node | undefined {
  const isNegation = node.is("unary_expression") && node.field("operator").text === operator;
  return isNegation ? withoutParentheses(node.children[0]!) : undefined;
}

/** Recognises `uint(e)`, or a difference `e` that is already unsigned, as the assertion that `e >= 0`. */
function oneWay(value: Node, file: Collection, operators = ["-"]): Conversion | undefined {
  if (value.is("call_expression") && isUnsignedType(value.field("function"), file)) {
    const [argument] = value.field("arguments").children;
    return argument && { index: withoutParentheses(argument), isEquality: false, conversion: value };
  }
  const isUnsignedDifference = sidesOf(value, ...operators) && file.isUnsigned(value);
  return isUnsignedDifference ? { index: value, isEquality: false } : undefined;
}

/** Recognises `-uint(a - b)` as an equality: zero is the only unsigned constant that can be negated. */
function negated(value: Node, file: Collection): Conversion | undefined {
  const operand = negatedOperand(value);
  const bound = operand && oneWay(operand, file, ["-", "^"]);
  return bound && { ...bound, isEquality: true };
}

/** Recognises `uint(a-b) + uint(b-a)` as an equality. */
function bothWays(value: Node, file: Collection): Conversion | undefined {
  const sides = sidesOf(value, ...SAFE_OPERATORS) ?? [];
  const [first, second] = sides.map((side) => oneWay(withoutParentheses(side), file));
  return first && second && areMirrored(first.index, second.index) ? { ...first, isEquality: true } : undefined;
}

function isUnsignedType(type: Node, file: Collection): boolean {
  let name = type;
  while (name.is("parenthesized_expression", "parenthesized_type")) name = name.children[0]!;
  return UNSIGNED_TYPES.includes(name.text) && isPredeclared(name, file);
}

function isPredeclared(name: Node, file: Collection): boolean {
  return file.resolve(name).kind === "predeclared";
}

export function sidesOf(node: Node, ...operators: string[]): [Node, Node] | undefined {
  const inner = withoutParentheses(node);
  const matches = inner.is("binary_expression") && operators.includes(inner.field("operator").text);
  return matches ? [inner.field("left"), inner.field("right")] : undefined;
}

/** Reports whether two expressions are `a - b` and `b - a`. */
export function areMirrored(first: Node, second: Node): boolean {
  const one = sidesOf(first, "-");
  const other = sidesOf(second, "-");
  return one !== undefined && other !== undefined && orderOf(one[0], one[1]) === orderOf(other[1], other[0]);
}

/** Returns a map key that identifies the claim `greater >= lesser` by the text of its two sides. */
export function orderOf(greater: Node, lesser: Node): string {
  return `${normalizedText(greater)}\n${normalizedText(lesser)}`;
}

/** Returns an expression's text without its spacing, comments or outer parentheses. */
export function normalizedText(node: Node): string {
  return withoutParentheses(node).text.replace(LITERAL_OR_GAP, "$1");
}

/** Returns the whole declaration for a spec that is not in a `( … )` group, and otherwise the node itself. */
export function declarationOrSelf(statement: Node): Node {
  const { parent } = statement;
  return parent!.type.endsWith("_declaration") && !hasParentheses(parent!) ? parent! : statement;
}

export function isInGroup({ parent }: Blank): boolean {
  return (
    parent!.is("var_spec_list") || (parent!.is("const_declaration", "type_declaration") && hasParentheses(parent!))
  );
}

export function hasParentheses(declaration: Node): boolean {
  return declaration.children.at(-1)!.end < declaration.end;
}

/** Reports whether an expression is arithmetic with a minus sign in it, as `int(a - b)` and `2 * (-b + a)` are. */
export function subtracts(expression: Node): boolean {
  const isOperation = (node: Node): node is Node<"binary_expression" | "unary_expression"> =>
    node.is("binary_expression", "unary_expression");
  const hasMinus = (node: Node): boolean => isOperation(node) && node.field("operator").text === "-";
  const isConversion = expression.is("call_expression") && /^u?int(?:\d*|ptr)$/.test(expression.field("function").text);
  return (isConversion || isOperation(expression)) && someWithin(expression, hasMinus);
}

/** Parses the array type `[a - b]T` as an assertion that `a >= b`, or returns undefined for any other type. */
function arrayBound(statement: Blank, type: Node, file: Collection): Bound | undefined {
  if (!type.is("array_type")) return undefined;
  const index = withoutParentheses(type.field("length"));
  if (!sidesOf(index, "^") && !subtracts(index)) return undefined;
  const inner = type.field("element");
  const isEquality = inner.is("array_type") && areMirrored(index, inner.field("length"));
  const element = isEquality ? (inner as Node<"array_type">).field("element") : inner;
  // A further length may be a bound of its own.
  if (element.is("array_type")) return undefined;
  return { statement, index, isEquality, mustBeConstant: true, needsElement: !isPlainType(element, file) };
}

/** Reports whether a type is empty or predeclared, so safe to drop. Others may use an import or hold an assertion. */
export function isPlainType(type: Node, file: Collection): boolean {
  const isEmpty = isEmptyStruct(type) || (type.is("interface_type") && type.children.length === 0);
  return isEmpty || (type.is("type_identifier") && isPredeclared(type, file));
}

/** Reports whether a node mentions `iota`, which differs from line to line and is not allowed in a `var`. */
export function usesIota({ text }: Node): boolean {
  return /\biota\b/.test(text);
}

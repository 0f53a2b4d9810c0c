// The other ways to assert something about a difference:
//
// a ≥ b    const _ = uint(a - b)    const _ uint = a - b    const _ = uint(a) - b    var _ [a - b]T    type _ [a - b]T
// a = b    const _ = -uint(a - b)    const _ = -uint(a ^ b)    const _ = uint(a-b) + uint(b-a)    var _ [a - b][b - a]T
import type { Collection, Node } from "stringer-migrate";
import { isEmptyStruct, lengthOfEmptyArray, valuesOf, withoutParentheses } from "../sites.js";

export type Blank = Node<"const_spec" | "var_spec" | "type_spec" | "assignment_statement">;

export interface Bound {
  readonly statement: Blank;
  /** What must not be negative, or must be zero. */
  readonly index: Node;
  readonly isEquality: boolean;
  /** The conversion to an unsigned type, if that is what holds the index. */
  readonly conversion?: Node;
  /** Whether the compiler insists on a constant there. If not, it converts a variable and asserts nothing. */
  readonly mustBeConstant: boolean;
  /** It is `_ = [a - b]struct{}{}`: the array form without its type. */
  readonly hasLostType?: boolean;
}

/** What an expression of an unsigned type asserts, if it is constant. */
type Conversion = Pick<Bound, "index" | "isEquality" | "conversion">;

export const UNSIGNED_TYPES: readonly string[] = ["uint", "uint8", "uint16", "uint32", "uint64", "uintptr", "byte"];
const LITERAL_OR_GAP = /("(?:[^"\\]|\\.)*"|`[^`]*`|'(?:[^'\\]|\\.)*')|\/\/.*|\/\*[^]*?\*\/|\s+/g;
/** These evaluate both operands, and cannot fail on two zeros. */
const SAFE_OPERATORS = ["+", "-", "*", "|", "&", "^"];

/** The specs and statements that declare or assign `_` alone, in source order. */
export function blanksIn(declarations: Collection): Blank[] {
  const types = ["const_spec", "var_spec", "type_spec", "assignment_statement"] as const;
  const blanks = types.flatMap((type): Blank[] => declarations.find(type, isLoneBlank).nodes());
  return blanks.sort((a, b) => a.start - b.start);
}

export function isLoneBlank(statement: Node): boolean {
  if (statement.is("assignment_statement", "short_var_declaration")) return statement.field("left").text === "_";
  const names = (statement as Node<"var_spec">).fields("name");
  return names.length === 1 && names[0]!.text === "_";
}

export function boundsIn(declarations: Collection): Bound[] {
  return blanksIn(declarations).flatMap((statement) => boundOf(statement, declarations) ?? []);
}

/** `file` is any collection of the holder's file. */
export function boundOf(statement: Blank, file: Collection): Bound | undefined {
  const type = typeOf(statement);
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
  return type && sidesOf(value, "-") ? { statement, index: value, isEquality: false, mustBeConstant } : undefined;
}

/** The type that a spec declares. */
export function typeOf(statement: Blank): Node | undefined {
  return statement.is("assignment_statement") ? undefined : (statement as Node<"var_spec">).field("type");
}

/** What a negation is of. */
export function negandOf(node: Node): Node | undefined {
  const isNegation = node.is("unary_expression") && node.field("operator").text === "-";
  return isNegation ? withoutParentheses(node.children[0]!) : undefined;
}

/** `uint(e)`, or a difference that is unsigned already. */
function oneWay(value: Node, file: Collection, operators = ["-"]): Conversion | undefined {
  if (value.is("call_expression") && isUnsignedType(value.field("function"), file)) {
    const [argument] = value.field("arguments").children;
    return argument && { index: withoutParentheses(argument), isEquality: false, conversion: value };
  }
  const isUnsignedDifference = sidesOf(value, ...operators) && file.isUnsigned(value);
  return isUnsignedDifference ? { index: value, isEquality: false } : undefined;
}

/** Of the unsigned numbers, only zero has a negation. */
function negated(value: Node, file: Collection): Conversion | undefined {
  const operand = negandOf(value);
  const bound = operand && oneWay(operand, file, ["-", "^"]);
  return bound && { ...bound, isEquality: true };
}

/** `uint(a-b) + uint(b-a)` */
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

/** The operands of `a - b`, or of another operator. */
export function sidesOf(node: Node, ...operators: string[]): [Node, Node] | undefined {
  const inner = withoutParentheses(node);
  const matches = inner.is("binary_expression") && operators.includes(inner.field("operator").text);
  return matches ? [inner.field("left"), inner.field("right")] : undefined;
}

/** Whether two expressions are `a - b` and `b - a`. */
export function areMirrored(first: Node, second: Node): boolean {
  const one = sidesOf(first, "-");
  const other = sidesOf(second, "-");
  return one !== undefined && other !== undefined && orderOf(one[0], one[1]) === orderOf(other[1], other[0]);
}

/** A key for the claim that one expression is at least another. */
export function orderOf(greater: Node, lesser: Node): string {
  return `${normalizedText(greater)}\n${normalizedText(lesser)}`;
}

/** An expression's text without its spacing, comments or outer parentheses. */
export function normalizedText(node: Node): string {
  return withoutParentheses(node).text.replace(LITERAL_OR_GAP, "$1");
}

/** The whole declaration if the spec is not in a group, and otherwise the holder itself. */
export function declarationOrSelf(statement: Blank): Node {
  const { parent } = statement;
  return parent!.type.endsWith("_declaration") && !hasParentheses(parent!) ? parent! : statement;
}

export function isInGroup({ parent }: Blank): boolean {
  return (
    parent!.is("var_spec_list") || (parent!.is("const_declaration", "type_declaration") && hasParentheses(parent!))
  );
}

/** For a declaration with a spec in it: whether a parenthesis closes after the last. */
export function hasParentheses(declaration: Node): boolean {
  return declaration.children.at(-1)!.end < declaration.end;
}

/** Any other element type could be the last use of an import. */
function arrayBound(statement: Blank, type: Node, file: Collection): Bound | undefined {
  if (!type.is("array_type")) return undefined;
  const index = withoutParentheses(type.field("length"));
  if (!sidesOf(index, "-", "^")) return undefined;
  const inner = type.field("element");
  const isEquality = inner.is("array_type") && areMirrored(index, inner.field("length"));
  const element = isEquality ? (inner as Node<"array_type">).field("element") : inner;
  const isEmpty = isEmptyStruct(element) || (element.is("interface_type") && element.children.length === 0);
  const isPlain = isEmpty || (element.is("type_identifier") && isPredeclared(element, file));
  return isPlain ? { statement, index, isEquality, mustBeConstant: true } : undefined;
}

/** iota differs from one line to the next, and means nothing in a `var`. */
export function usesIota({ text }: Node): boolean {
  return /\biota\b/.test(text);
}

// Recognises sites. A site indexes a one-element array and assigns the result to `_`: `_ = [1]struct{}{}[a-b]`.
import type { Collection, J, Node, Span } from "stringer-migrate";

/** A value that is assigned to `_`. */
export interface Discarded {
  /** The expression that is assigned to `_`, including any parentheses around it. */
  readonly value: Node;
  readonly blank: Node;
  readonly statement: Node<"var_spec" | "assignment_statement" | "short_var_declaration">;
  /** Whether `_` is the only thing that the statement assigns to. */
  readonly alone: boolean;
}

export interface Site extends Discarded {
  readonly access: Node<"index_expression">;
  readonly index: Node;
}

/** An array type `[1]T`. `unknownReason` is set if `T`, or a name in its zero value, could not be resolved. */
export interface OneElement {
  readonly element: Node;
  readonly unknownReason?: string;
}

const ZERO = /^(?:0[xXoObB]?[0_]*\.?0*|\.0+|""|``|false|nil|(?:struct\{\})?\{\})$/;
const NAMES = new Set(["identifier", "type_identifier", "iota"]);

/** Returns the assignment to `_` whose value is this expression, or undefined if it is used in any other way. */
export function discarded(expression: Node): Discarded | undefined {
  const value = withParentheses(expression);
  const values = value.parent!;
  const statement = values.parent!;
  if (values.type !== "expression_list" || !statement.is("var_spec", "assignment_statement", "short_var_declaration"))
    return undefined;
  if (statement.is("assignment_statement") && statement.field("operator").text !== "=") return undefined;
  const left = leftSideOf(statement);
  const blank = left.length === values.children.length ? left[values.children.indexOf(value)] : undefined;
  return blank && blank !== value && withoutParentheses(blank).text === "_"
    ? { value, blank, statement, alone: left.length === 1 }
    : undefined;
}

/** Returns the old-style assertion `_ = array[index]` in which the given expression is the array, or undefined. */
export function siteOn(array: Node): Site | undefined {
  const operand = withParentheses(array);
  const access = operand.parent!;
  if (!access.is("index_expression") || access.field("operand") !== operand) return undefined;
  const index = access.field("index");
  const use = discarded(access);
  return use && namesSomething(index) ? { access, index, ...use } : undefined;
}

/**
 * Recognises `[1]T`, a literal of it that is empty or holds one zero value, and `[...]T` with one zero value.
 * T is `struct{}`, `interface{}` or predeclared.
 */
export function oneElement(node: Node, root: Collection): OneElement | undefined {
  const type = node.is("composite_literal") ? node.field("type") : node;
  const contents = node.is("composite_literal") ? node.field("body").children : [];
  if (!type.is("array_type", "implicit_length_array_type") || contents.length > 1) return undefined;
  if (type.is("array_type") ? type.field("length").text !== "1" : contents.length === 0) return undefined;
  const [content] = contents;
  const value = content?.is("keyed_element") && content.field("key").text === "0" ? content.field("value") : content;
  if (value && !ZERO.test(value.text.replace(/\/\*[^]*?\*\/|(?<!["`])\s/g, ""))) return undefined;
  const zero = value?.children[0];

  const element = type.field("element");
  if (element.is("struct_type")) return isEmptyStruct(element) ? { element } : undefined;
  const isAny = element.is("interface_type") && element.children.length === 0;
  if (!isAny && element.type !== "type_identifier") return undefined;
  const names = [...(isAny ? [] : [element]), ...(zero?.is("false", "nil") ? [zero] : [])];
  const bindings = names.map((name) => root.resolve(name));
  if (bindings.some(({ kind }) => kind !== "predeclared" && kind !== "unknown")) return undefined;
  return { element, unknownReason: bindings.find((binding) => binding.kind === "unknown")?.reason };
}

export function isEmptyStruct(type: Node): boolean {
  return type.is("struct_type") && type.children[0]!.children.length === 0;
}

/** Returns the `n` of `[n]struct{}{}`, or undefined for any other literal. */
export function lengthOfEmptyArray(node: Node<"composite_literal">): Node | undefined {
  const type = node.field("type");
  const isEmpty = node.field("body").children.length === 0;
  return isEmpty && type.is("array_type") && isEmptyStruct(type.field("element")) ? type.field("length") : undefined;
}

export function isZeroArray(type: Node | undefined): boolean {
  return type?.is("array_type") === true && type.field("length").text === "0" && isEmptyStruct(type.field("element"));
}

export function declaredType(statement: Node): Node | undefined {
  return statement.type.endsWith("_spec") ? (statement as Node<"var_spec">).field("type") : undefined;
}

/** Returns the span of the `=` in `_ = value`, with the spaces and comments around it. */
export function equalsSign(site: Discarded): Span {
  return { start: (declaredType(site.statement) ?? site.blank).end, end: site.value.start };
}

/** Replaces the value that is assigned to `_`, and drops any declared type, which belonged to the old value. */
export function replaceValue(site: Discarded, value: readonly (string | Span)[], j: J): void {
  if (declaredType(site.statement)) j(site.statement).replaceWith([site.blank, equalsSign(site), ...value]);
  else j(site.value).replaceWith(value);
}

export function leftSideOf(statement: Node): readonly Node[] {
  if (statement.is("assignment_statement", "short_var_declaration")) return statement.field("left").children;
  return (statement as Node<"var_spec">).fields("name");
}

export function valuesOf(statement: Node): readonly Node[] {
  const last = statement.children.at(-1)!;
  return last.type === "expression_list" ? last.children : [];
}

export function withoutParentheses(node: Node): Node {
  while (node.type === "parenthesized_expression") node = node.children[0]!;
  return node;
}

export function declarationOf(node: Node): Node {
  while (node.parent!.parent) node = node.parent!;
  return node;
}

/** Reports whether the top-level declaration around a node has a `goto`, which may not jump over even a `var _`. */
export function hasGoto(node: Node, file: Collection): boolean {
  return file.remember(declarationOf(node), containsGoto);
}

function containsGoto(_declaration: Node, within: Collection): boolean {
  return within.find("goto_statement").size() > 0;
}

/** Reports whether a node or any descendant passes the test. A loop is used because a long sum is a deep tree. */
export function someWithin(outer: Node, passes: (node: Node) => boolean): boolean {
  const pending = [outer];
  for (const node of pending) {
    if (passes(node)) return true;
    for (const child of node.children) pending.push(child);
  }
  return false;
}

export function isAtPackageLevel(spec: Node): boolean {
  const declaration = declarationOf(spec);
  if (!declaration.is("const_declaration", "var_declaration", "type_declaration")) return false;
  return spec.parent === declaration || (spec.parent!.type === "var_spec_list" && spec.parent!.parent === declaration);
}

/** Returns the outermost parentheses around a node, or the node itself if it has none. */
export function withParentheses(node: Node): Node {
  while (node.parent!.type === "parenthesized_expression") node = node.parent!;
  return node;
}

/** Reports whether an index contains a name. Without one, `_ = b[0]` is a bounds-check hint and not an assertion. */
function namesSomething(index: Node): boolean {
  return someWithin(index, ({ type }) => NAMES.has(type)) || /^[A-Za-z_]/.test(index.text);
}

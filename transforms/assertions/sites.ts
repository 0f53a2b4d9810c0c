// What counts as an assertion: an index into a one-element array, with the result assigned to `_`.
import type { Collection, J, Node, Span } from "stringer-migrate";
import { messages, type Message } from "./messages.js";

/** A value that is assigned to `_`. */
export interface Discarded {
  /** The value, with any parentheses around it. */
  readonly value: Node;
  readonly blank: Node;
  readonly holder: Node<"var_spec" | "assignment_statement" | "short_var_declaration">;
  /** Whether the holder assigns nothing else. */
  readonly alone: boolean;
}

export interface Site extends Discarded {
  readonly access: Node<"index_expression">;
  readonly index: Node;
}

/** The type `[1]T`. `doubt` is set when what T or its zero value means could not be established. */
export interface OneElement {
  readonly element: Node;
  readonly doubt?: string;
}

const ZERO = /^(?:0[xXoObB]?[0_]*\.?0*|\.0+|""|``|false|nil|(?:struct\{\})?\{\})$/;
const NAMES = ["identifier", "type_identifier", "iota"] as const;

export function discarded(expression: Node): Discarded | undefined {
  const value = withParentheses(expression);
  const values = value.parent!;
  const holder = values.parent!;
  if (values.type !== "expression_list" || !holder.is("var_spec", "assignment_statement", "short_var_declaration"))
    return undefined;
  if (holder.is("assignment_statement") && holder.field("operator").text !== "=") return undefined;
  const targets = targetsOf(holder);
  const blank = targets.length === values.children.length ? targets[values.children.indexOf(value)] : undefined;
  return blank && blank !== value && withoutParentheses(blank).text === "_"
    ? { value, blank, holder, alone: targets.length === 1 }
    : undefined;
}

/** The site whose array is the given expression, if there is one. */
export function siteOn(array: Node, j: J): Site | undefined {
  const operand = withParentheses(array);
  const access = operand.parent!;
  if (!access.is("index_expression") || access.field("operand") !== operand) return undefined;
  const index = access.field("index");
  const use = discarded(access);
  return use && namesSomething(index, j) ? { ...use, access, index } : undefined;
}

/** Recognises `[1]T`, or a literal of it that is empty or holds one zero value. T is `struct{}` or predeclared. */
export function oneElement(node: Node, root: Collection): OneElement | undefined {
  const type = node.is("composite_literal") ? node.field("type") : node;
  if (!type.is("array_type") || type.field("length").text !== "1") return undefined;
  const contents = node.is("composite_literal") ? node.field("body").children : [];
  const zero = contents[0]?.children[0];
  if (contents.length > 1 || (contents[0] && !ZERO.test(contents[0].text.replace(/\/\*[^]*?\*\/|(?<!["`])\s/g, ""))))
    return undefined;

  const element = type.field("element");
  if (element.is("struct_type")) return element.children[0]!.children.length === 0 ? { element } : undefined;
  if (element.type !== "type_identifier") return undefined;
  const bindings = [element, ...(zero?.is("false", "nil") ? [zero] : [])].map((name) => root.resolve(name));
  if (bindings.some(({ kind }) => kind !== "predeclared" && kind !== "unknown")) return undefined;
  return { element, doubt: bindings.find((binding) => binding.kind === "unknown")?.reason };
}

/** Why a site must stay as it is, if it must. */
export function refusal(
  site: Site,
  array: OneElement,
  root: Collection,
  left: "assertion" | "whole guard",
): Message | undefined {
  const verdict = root.constness(site.index);
  if (verdict.kind !== "constant") return messages.index(verdict, left);
  if (array.doubt) return messages.elementType(array.doubt);
  // Any other type could be the last use of an import, or an assertion in its own right.
  const type = declaredType(site);
  const spelling = (node: Node): string => node.text.replace(/\s/g, "");
  const isRedundant = !type || (site.alone && [spelling(array.element), "any", "interface{}"].includes(spelling(type)));
  return isRedundant ? undefined : messages.declaredType(spelling(type));
}

export function declaredType({ holder }: Discarded): Node | undefined {
  return holder.is("var_spec") ? holder.field("type") : undefined;
}

/** The `=` of a holder that assigns nothing else, with the space and comments around it. */
export function equalsSign(site: Discarded): Span {
  return { start: (declaredType(site) ?? site.blank).end, end: site.value.start };
}

export function targetsOf(holder: Discarded["holder"]): readonly Node[] {
  return holder.is("var_spec") ? holder.fields("name") : holder.children[0]!.children;
}

export function withoutParentheses(node: Node): Node {
  while (node.type === "parenthesized_expression") node = node.children[0]!;
  return node;
}

/** The top-level declaration that holds a node. */
export function declarationOf(node: Node): Node {
  while (node.parent!.parent) node = node.parent!;
  return node;
}

function withParentheses(node: Node): Node {
  while (node.parent!.type === "parenthesized_expression") node = node.parent!;
  return node;
}

/** `_ = b[0]` is a hint to the compiler about bounds, and asserts nothing. */
function namesSomething(index: Node, j: J): boolean {
  return /^[A-Za-z_]/.test(index.text) || NAMES.some((type) => j(index).find(type).size() > 0);
}

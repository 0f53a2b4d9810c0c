// The other ways to assert something about a difference:
//
// const _ = uint(a - b)    const _ uint = a - b    var _ [a - b]T    type _ [a - b]T    a ≥ b
// var _ [a - b][b - a]T    const _ = -uint(a - b)    const _ = -uint(a ^ b)             a = b
import type { Collection, J, Node } from "stringer-migrate";
import { FORMS } from "./forms/choose.js";
import { withoutParentheses } from "./sites.js";

export type Blank = Node<"const_spec" | "var_spec" | "type_spec" | "assignment_statement">;

export interface Bound {
  readonly holder: Blank;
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

const UNSIGNED = /^(?:uint(?:8|16|32|64|ptr)?|byte)$/;

/** The specs and statements that declare or assign `_` alone, in source order. */
export function blanksIn(declarations: Collection): Blank[] {
  const types = ["const_spec", "var_spec", "type_spec", "assignment_statement"] as const;
  const isBlank = (node: Node): boolean =>
    node.is("assignment_statement")
      ? node.field("left").text === "_"
      : node.children[0]!.text === "_" && node.children[1]?.type !== "identifier";
  return types.flatMap((type): Blank[] => declarations.find(type, isBlank).nodes()).sort((a, b) => a.start - b.start);
}

export function boundOf(holder: Blank, root: Collection): Bound | undefined {
  const type = holder.is("assignment_statement") ? undefined : (holder as Node<"var_spec">).field("type");
  const values = holder.children.at(-1)!.is("expression_list") ? holder.children.at(-1)!.children : [];
  const value = values.length === 1 ? withoutParentheses(values[0]!) : undefined;
  const isPredeclared = (name: Node): boolean => root.resolve(name).kind === "predeclared";
  const isUnsigned = (name: Node): boolean => UNSIGNED.test(name.text) && isPredeclared(name);
  const mustBeConstant = holder.is("const_spec");

  if (!value) return values.length === 0 && type ? arrayBound(holder, type, isPredeclared) : undefined;
  if (type && !isUnsigned(type)) return undefined;
  if (value.is("composite_literal")) {
    const bound =
      value.field("body").children.length === 0 ? arrayBound(holder, value.field("type"), isPredeclared) : undefined;
    return bound && { ...bound, hasLostType: FORMS.array.lengthOf(value) !== undefined };
  }
  const isNegated = value.is("unary_expression") && value.field("operator").text === "-";
  const conversion = isNegated ? withoutParentheses(value.children[0]!) : value;
  if (conversion.is("call_expression") && isUnsigned(conversion.field("function"))) {
    const [argument] = conversion.field("arguments").children;
    return (
      argument && { holder, index: withoutParentheses(argument), isEquality: isNegated, conversion, mustBeConstant }
    );
  }
  return type && sidesOf(value, "-") ? { holder, index: value, isEquality: false, mustBeConstant } : undefined;
}

/** The operands of `a - b`, or of another operator. */
export function sidesOf(node: Node, ...operators: string[]): [Node, Node] | undefined {
  const inner = withoutParentheses(node);
  const matches = inner.is("binary_expression") && operators.includes(inner.field("operator").text);
  return matches ? [inner.field("left"), inner.field("right")] : undefined;
}

/** Whether two expressions are `a - b` and `b - a`. */
export function areMirrored(first: Node, second: Node): boolean {
  const [one, other] = [first, second].map((each) => sidesOf(each, "-")?.map(spellingOf));
  return one !== undefined && other !== undefined && one[0] === other[1] && one[1] === other[0];
}

/** An expression's text without its spacing or outer parentheses. */
export function spellingOf(node: Node): string {
  return withoutParentheses(node).text.replace(/("(?:[^"\\]|\\.)*"|`[^`]*`|'(?:[^'\\]|\\.)*')|\s+/g, "$1");
}

/** The whole declaration if the spec is not in a group, and otherwise the holder itself. */
export function statementOf(holder: Blank): Node {
  const { parent } = holder;
  return parent!.type.endsWith("_declaration") && !isGroup(parent!) ? parent! : holder;
}

export function isGroup(declaration: Node): boolean {
  return /^(?:const|var|type)(?:\s|\/\*[^]*?\*\/)*\(/.test(declaration.text);
}

/** The comments above a holder and after it on its line. For the only spec of a group, also those above the group. */
export function commentsOn(holder: Blank, j: J, source: string): string {
  const owners = [statementOf(holder)];
  if (owners[0] === holder && !holder.is("assignment_statement") && holder.parent!.children.length === 1)
    owners.push(holder.parent!.is("var_spec_list") ? holder.parent!.parent! : holder.parent!);
  const trailing = /^[ \t]*(\/[/*].*)/.exec(source.slice(holder.end, holder.end + 1000))?.[1] ?? "";
  return [
    ...j(owners)
      .commentsAbove()
      .nodes()
      .map(({ text }) => text),
    trailing,
  ]
    .join(" ")
    .replace(/\/\/|\/\*|\*\//g, " ")
    .replace(/\s+/g, " ");
}

/** Any other element type could be the last use of an import. */
function arrayBound(holder: Blank, type: Node, isPredeclared: (name: Node) => boolean): Bound | undefined {
  if (!type.is("array_type")) return undefined;
  const index = withoutParentheses(type.field("length"));
  const inner = type.field("element");
  const isEquality = inner.is("array_type") && areMirrored(index, inner.field("length"));
  const element = isEquality ? (inner as Node<"array_type">).field("element") : inner;
  const isPlain =
    /^(?:struct|interface)\s*\{\s*\}$/.test(element.text) || (element.is("type_identifier") && isPredeclared(element));
  return isPlain && sidesOf(index, "-", "^") ? { holder, index, isEquality, mustBeConstant: true } : undefined;
}

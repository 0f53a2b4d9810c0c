import { words } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../syntax/syntax-node.js";
import type { Names } from "../names/names.js";
import { askOperands } from "./operands.js";
import type { Type } from "./types.js";

export interface VariableChange {
  /** Whether the use takes the variable's address, through which it can be changed at any later time. */
  readonly takesAddress: boolean;
  /** False if the use only may modify the variable: a type is unknown, or a method may have a pointer receiver. */
  readonly isCertain: boolean;
}

const ASSIGNMENTS = words("assignment_statement short_var_declaration range_clause receive_statement");

/**
 * Returns how one use of a variable modifies it, or undefined if the use only reads it.
 * `v.field = 1` and `array[0] = 1` modify the variable; `*p = 1` and `slice[0] = 1` do not.
 */
export function changeAt(use: SyntaxNode, names: Names): VariableChange | undefined {
  let isCertain = true;
  for (let part = use; ; part = part.parent!) {
    const parent = part.parent!;
    if (parent.type === "parenthesized_expression") continue;
    if (isAssigned(part)) return { takesAddress: false, isCertain };
    if (parent.type === "unary_expression")
      return parent.field("operator")!.text === "&" ? { takesAddress: true, isCertain } : undefined;
    if (parent.children[0] !== part) return undefined;

    if (parent.type === "selector_expression") {
      const kind = underlyingKindOf(part, names);
      if (kind === "pointer" || kind === "interface") return undefined;
      // A method with a pointer receiver takes the address, whether it is called or not.
      const selected = kind === "struct" ? underlyingKindOf(parent, names) : undefined;
      if (selected === undefined || selected === "function") return { takesAddress: true, isCertain: false };
    } else if (parent.type === "index_expression" || parent.type === "slice_expression") {
      const kind = underlyingKindOf(part, names);
      if (kind !== undefined && kind !== "array") return undefined;
      isCertain &&= kind === "array";
      if (parent.type === "slice_expression") return { takesAddress: true, isCertain };
    } else {
      return undefined;
    }
  }
}

/** Returns the kind of a node's underlying type, or undefined if it is unknown or varies by build or type argument. */
function underlyingKindOf(node: SyntaxNode, names: Names): Type["kind"] | undefined {
  const types = askOperands(names, (operands) => operands.typesOf(node)()) ?? [];
  const [kind, other] = new Set(types.map((type) => type.kind));
  return other !== undefined || kind === "unknown" || kind === "type parameter" ? undefined : kind;
}

export function isAssigned(node: SyntaxNode): boolean {
  const parent = node.parent!;
  if (parent.type === "inc_statement" || parent.type === "dec_statement") return true;
  return parent.role === "left" && ASSIGNMENTS.has(parent.parent!.type);
}

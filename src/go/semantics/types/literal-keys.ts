// The `x` of `T{x: 2}` names a field if T is a struct. In a map, slice or array literal it is an expression.
import type { SyntaxNode } from "../../syntax/syntax-node.js";
import type { Names } from "../names/names.js";
import { askOperands, type Operands } from "./operands.js";
import { allowed, dereferenced, derive, elementOf, type Types } from "./types.js";

export type KeyKind = "field" | "expression" | "unknown";

export function isLiteralKey({ parent }: SyntaxNode): boolean {
  return parent?.type === "literal_element" && parent.role === "key";
}

/**
 * Returns "field" for the `x` of a struct literal `T{x: 2}`, and "expression" for any other use of a name.
 * The answer is "unknown" if the literal's type is not declared on disk, or is a struct only in some builds.
 */
export function keyKindOf(name: SyntaxNode, names: Names): KeyKind {
  if (!isLiteralKey(name)) return "expression";
  const types = askOperands(names, (operands) => allowed(typesOfLiteral(bracesAround(name), operands))()) ?? [];
  if (types.length === 0) return "unknown";
  if (types.every(({ kind }) => kind === "struct")) return "field";
  return types.every((type) => "element" in type) ? "expression" : "unknown";
}

export function bracesAround(element: SyntaxNode): SyntaxNode {
  return element.ancestor(({ type }) => type === "literal_value")!;
}

/** Returns a composite literal's type, given its braces. For the inner `{…}` of `[]*T{{…}}` that is `T`. */
function typesOfLiteral(braces: SyntaxNode, operands: Operands): Types {
  const parent = braces.parent!;
  if (parent.type === "composite_literal") return operands.typesOf(parent.field("type")!);
  const outer = typesOfLiteral(bracesAround(parent), operands);
  if (parent.role !== "key") return dereferenced(elementOf(outer));
  return dereferenced(derive(allowed(outer), (type) => (type.kind === "map" ? type.key : undefined)));
}

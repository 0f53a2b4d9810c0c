// Finds the member that a renamed field or method collides with. After `Stop -> Close`, the `Stop` method of `struct{
// io.Closer }` hides the embedded `Close`, and the code still compiles.
import { isExported } from "../../../go/syntax/predeclared.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { receiverOf, WrittenTypes, type WrittenType } from "../../query/written-types.js";
import type { Session } from "../../session.js";

/** Returns the existing field or method called `name` that the member at `node` would clash with if renamed. */
export function conflictingMember(node: SyntaxNode, name: string, session: Session): SyntaxNode | undefined {
  const memberOf = (type: WrittenType | undefined, wanted: string): SyntaxNode | undefined => {
    const selection = type && new WrittenTypes(session).select(type, wanted);
    if (selection?.kind !== "found") return undefined;
    const { declaration } = selection;
    return isExported(wanted) || declaration.file.folder === node.file.folder ? declaration : undefined;
  };
  const parent = node.parent!;
  if (parent.type !== "selector_expression") return memberOf(typeDeclaring(parent), name);
  const operand = new WrittenTypes(session).ofExpression(parent.children[0]!);
  const conflict = memberOf(operand, name);
  const own = conflict && memberOf(operand, node.text);
  // A conflict within the member's own type is reported once, at its declaration, and not at each use.
  return own && !memberOf(typeDeclaring(own), name) ? conflict : undefined;
}

function typeDeclaring(member: SyntaxNode): WrittenType | undefined {
  if (member.type === "method_declaration") return { node: receiverOf(member) };
  if (!member.is("field_declaration", "method_elem")) return undefined;
  const literal = member.ancestor((each) => each.is("struct_type", "interface_type"))!;
  // Methods are declared on the type's name, so prefer that to the literal.
  return { node: literal.parent!.type === "type_spec" ? literal.parent!.field("name")! : literal };
}

// Go lets a field or a method hide one of an embedded type, so a rename can change what a selector means, and compile.
import { isExported } from "../../../go/syntax/predeclared.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { receiverOf, WrittenTypes, type WrittenType } from "../../query/written-types.js";
import type { Session } from "../../session.js";

/** The declaration of a member called `name` that a type has besides the one at `node`, which is to take that name. */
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
  // What the member's own type has is said once, at its declaration.
  return own && !memberOf(typeDeclaring(own), name) ? conflict : undefined;
}

function typeDeclaring(member: SyntaxNode): WrittenType | undefined {
  if (member.type === "method_declaration") return { node: receiverOf(member) };
  if (!member.is("field_declaration", "method_elem")) return undefined;
  const literal = member.ancestor((each) => each.is("struct_type", "interface_type"))!;
  // Only its name leads to its methods.
  return { node: literal.parent!.type === "type_spec" ? literal.parent!.field("name")! : literal };
}

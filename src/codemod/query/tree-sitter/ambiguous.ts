// Finds declarations that tree-sitter may have misread, such as those with `f[T](x)`, which can be a call or a
// conversion.
import type { Node, Query, Tree } from "web-tree-sitter";
import type { RawNode } from "./messages.js";
import { walkTree } from "./parse.js";

/** A tree-sitter query for the Go syntax that tree-sitter sometimes misparses (see test/helpers/grammar.js). */
export const AMBIGUOUS = `
  (type_conversion_expression type: [(generic_type) (pointer_type) (channel_type) (parenthesized_type)]) @it
  (call_expression function: [(index_expression) (parenthesized_expression (index_expression))]) @it
  (call_expression type_arguments: (_)) @it
  (type_instantiation_expression) @it
  (argument_list [(type_identifier) (qualified_type) (generic_type) (pointer_type) (parenthesized_type)] @it)
  (channel_type (channel_type)) @it
  (empty_statement) @it
  (parameter_list . (parameter_declaration !name) @it [(parameter_declaration name: (_)) (variadic_parameter_declaration name: (_))])
`;

export function ambiguousDeclarations(tree: Tree, ambiguous: Query): RawNode[][] {
  const root = tree.rootNode;
  const declarations: Node[] = [];
  for (const { node } of ambiguous.captures(root)) {
    const isListed = node.startIndex < (declarations.at(-1)?.endIndex ?? 0);
    if (!isListed) declarations.push(root.childWithDescendant(node)!);
  }
  return declarations.map(flattened);
}

function flattened(declaration: Node): RawNode[] {
  const nodes: RawNode[] = [];
  walkTree(declaration, (cursor, depth) => {
    const role = cursor.currentFieldName ?? undefined;
    if (cursor.nodeIsNamed)
      nodes.push({ type: cursor.nodeType, role, start: cursor.startIndex, end: cursor.endIndex, depth });
  });
  return nodes;
}

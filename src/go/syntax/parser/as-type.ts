// `a.b[c]` is read as an expression, and may turn out to be a type when a `{` follows, or from where it stands.
import { TYPE_NODES } from "../node-types.js";
import { SyntaxNode } from "../syntax-node.js";

const NAMES = new Set(["identifier", "true", "false", "nil", "iota"]);

/** Whether an expression is spelt as a type could be. */
export function couldBeType(node: SyntaxNode): boolean {
  const [first, ...rest] = node.parts as [SyntaxNode, ...SyntaxNode[]];
  switch (node.type) {
    case "selector_expression":
      return NAMES.has(first.type);
    case "unary_expression":
      return first.text === "*" && couldBeType(rest[0]!);
    case "parenthesized_expression":
      return couldBeType(first);
    case "index_expression":
    case "type_instantiation_expression":
      return (NAMES.has(first.type) || first.type === "selector_expression") && node.parts.every(couldBeType);
    default:
      return NAMES.has(node.type) || TYPE_NODES.has(node.type);
  }
}

/** Turns an expression that `couldBeType` into that type, in place. */
export function asType(node: SyntaxNode): SyntaxNode {
  const [first, ...rest] = node.parts as [SyntaxNode, ...SyntaxNode[]];
  switch (node.type) {
    case "selector_expression":
      return node.adopt(
        [first.adopt([], "package_identifier").in("package"), rest[0]!.adopt([], "type_identifier").in("name")],
        "qualified_type",
      );
    case "unary_expression":
      return node.adopt([asType(rest[0]!).in(undefined)], "pointer_type");
    case "parenthesized_expression":
      return node.adopt([asType(first)], "parenthesized_type");
    case "index_expression":
    case "type_instantiation_expression": {
      const { file } = node;
      const types = rest.map((each) =>
        new SyntaxNode(file, "type_elem", each.start, each.end).adopt([asType(each).in(undefined)]),
      );
      const list = new SyntaxNode(file, "type_arguments", file.tokenAfter(first.end), node.end).adopt(types);
      return node.adopt([asType(first).in("type"), list.in("type_arguments")], "generic_type");
    }
    default:
      return NAMES.has(node.type) ? node.adopt([], "type_identifier") : node;
  }
}

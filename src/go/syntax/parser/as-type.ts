// Converts an expression to a type. `a.b[c]` is parsed as an expression, and may turn out to be a type when a `{`
// follows or when its names are resolved.
import { TYPE_NODES } from "../node-types.js";
import { SyntaxNode } from "../syntax-node.js";
import { reshape } from "./comments.js";

const NAMES = new Set(["identifier", "true", "false", "nil", "iota"]);

export function isNameNode(node: SyntaxNode): boolean {
  return NAMES.has(node.type);
}

export function hasBrackets({ type }: SyntaxNode): boolean {
  return type === "index_expression" || type === "type_instantiation_expression";
}

export function withoutStars(node: SyntaxNode): SyntaxNode {
  let inner = node;
  while (inner.type === "parenthesized_expression" || isStar(inner)) inner = inner.children[0]!;
  return inner;
}

function isStar(node: SyntaxNode): boolean {
  return node.type === "unary_expression" && node.parts[0]!.text === "*";
}

/** Reports whether an expression has syntax that could also be a type, as `*a.B[c]` does. */
export function couldBeType(node: SyntaxNode): boolean {
  const inner = withoutStars(node);
  if (hasBrackets(inner)) return couldBeTypeName(inner.children[0]!) && inner.children.every(couldBeType);
  return couldBeTypeName(inner) || TYPE_NODES.has(inner.type);
}

/** Reports whether an expression has the form `a` or `a.b`. */
export function couldBeTypeName(node: SyntaxNode): boolean {
  return isNameNode(node.type === "selector_expression" ? node.children[0]! : node);
}

/** Turns an expression that `couldBeType` into that type, in place. */
export function asType(node: SyntaxNode): SyntaxNode {
  const first = node.children[0]!;
  switch (node.type) {
    case "selector_expression": {
      const qualifier = first.adopt([], "package_identifier").in("package");
      const name = node.children[1]!.adopt([], "type_identifier").in("name");
      return reshape(node, "qualified_type", [qualifier, name]);
    }
    case "unary_expression":
      return reshape(node, "pointer_type", [asType(first).in(undefined)]);
    case "parenthesized_expression":
      return reshape(node, "parenthesized_type", [asType(first)]);
    case "index_expression":
    case "type_instantiation_expression": {
      const list = typeArgumentsOf(node);
      return reshape(node, "generic_type", [asType(first).in("type"), list]);
    }
    default:
      return isNameNode(node) ? node.adopt([], "type_identifier") : node;
  }
}

/** Returns a new `type_arguments` node for the brackets of `a[b, c]`, converting `b` and `c` to types in place. */
export function typeArgumentsOf(indexed: SyntaxNode): SyntaxNode {
  const { file, children } = indexed;
  const elements = children.slice(1).map((argument) => {
    const element = new SyntaxNode(file, "type_elem", argument.start, argument.end);
    return element.adopt([asType(argument).in(undefined)]);
  });
  const bracket = file.tokenAfter(children[0]!.end);
  return new SyntaxNode(file, "type_arguments", bracket, indexed.end).adopt(elements).in("type_arguments");
}

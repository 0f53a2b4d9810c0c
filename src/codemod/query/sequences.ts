// A sequence is the consecutive nodes that a `$$$NAME` matches. Scripts see it as one node of type `run`.
import { firstIndex, type Span } from "../../base/text/text.js";
import { codeEnd, SyntaxNode } from "../../go/syntax/syntax-node.js";

const LISTS = /_list$|^(?:literal_value|type_arguments|interface_type|(?:const|type|var|import)_declaration)$/;
/** Matches the child fields of a syntax node that can be empty or hold several nodes, so `$$$NAME` can match there. */
const OPTIONAL = /^(?:name|receiver|type_parameters|result|tag|initializer|update|index)$/;

/** Reports whether a node stands where Go allows a varying number of nodes, so that a `$$$NAME` can match it. */
export function canBeInSequence({ type, role, parent }: SyntaxNode): boolean {
  if (type === "expression_list" || type === "statement_list" || type === "comment" || type.endsWith("_spec_list"))
    return false;
  if (LISTS.test(parent!.type) || type.endsWith("_case") || type === "run") return true;
  if (role === "name") return !/^(?:qualified_type|method_elem|(?:function|method)_declaration)$/.test(parent!.type);
  if (parent!.type === "type_conversion_expression") return role === "operand";
  if (parent!.type === "type_instantiation_expression") return role === undefined;
  return OPTIONAL.test(role ?? "") || parent!.type === "type_case" || parent!.type === "for_clause";
}

export function sequenceOf(members: readonly SyntaxNode[], { start, end }: Span, parent: SyntaxNode): SyntaxNode {
  return new SyntaxNode(parent.file, "run", start, end, members, parent);
}

/** A sequence of the children of `parent` within a span. It lists them lazily, as most candidates do not match. */
export class RunWithin extends SyntaxNode {
  #members: readonly SyntaxNode[] | undefined;

  constructor(parent: SyntaxNode, { start, end }: Span) {
    super(parent.file, "run", start, end, [], parent);
  }

  override get parts(): readonly SyntaxNode[] {
    if (this.#members) return this.#members;
    const { children } = this.parent!;
    const from = firstIndex(children, ({ start }) => start >= this.start);
    const to = firstIndex(children, (child) => codeEnd(child) > this.end);
    this.#members = children.slice(from, to);
    return this.#members;
  }
}

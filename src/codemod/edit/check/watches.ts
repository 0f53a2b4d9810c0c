// Chooses the nodes that an edit could make Go parse differently, so that they can be checked in the result. For an
// edit of `x` in `{ y = x * 2 }`, these are the term `x`, the assignment and the block.
import { cached } from "../../../base/cached.js";
import { contains, firstIndex, sameSpan, words } from "../../../base/text/text.js";
import { TERMS, TYPE_NODES } from "../../../go/syntax/node-types.js";
import { isGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isKept, type Edit, type Kept, type Part } from "../edit.js";
import type { Nested } from "../nest.js";

/** A syntax node whose position is followed through the edits, to check that it still parses as it should. */
export interface Watched {
  readonly node: SyntaxNode;
  /**
   * What to check after the edits. A `term` (edited expression or type) or an `operand` (unedited one) must still parse
   * as one node. An `element` (edited statement, field or declaration) must not merge with a neighbour, its `list` must
   * stay whole, and a `statement` must not become two.
   */
  readonly role: "term" | "operand" | "element" | "list" | "statement";
  /** The edit to reject if `node` no longer parses as it should in the edited text. */
  readonly edit: Edit;
  isInParentheses: boolean;
}

const LISTS = words(
  "source_file block field_declaration_list interface_type parameter_list type_parameter_list literal_value var_spec_list import_spec_list const_declaration type_declaration",
);
const WRAPPERS = words("expression_list literal_element expression_statement type_elem");
const BODIES = words("expression_switch_statement type_switch_statement select_statement");

/** Reports whether a node is a list of statements, clauses, fields, parameters, elements or declarations. */
export function isList({ type }: SyntaxNode): boolean {
  return LISTS.has(type) || BODIES.has(type);
}

/** Returns the multi-token expressions and types in code that an edit keeps, since those may need parentheses. */
function operandsIn({ nodes }: Kept): SyntaxNode[] {
  const terms: SyntaxNode[] = [];
  for (const node of nodes) {
    for (const term of WRAPPERS.has(node.type) ? node.children : [node])
      if (term.parts.length > 0 && TERMS.has(term.type)) terms.push(term);
  }
  return terms;
}

export class Watches {
  /** Per span of copied code, the nodes that may need parentheses. Cached so that a retry keeps those it has added. */
  private readonly known = new Map<Kept | undefined, Watched[]>();
  private readonly elements = new Map<SyntaxNode, SyntaxNode>();

  /**
   * Returns the nodes in `kept`, a span of old code, to check after editing because they may parse differently. `outer`
   * is the edit that copies the span, if any, and `nested` are the edits inside it.
   */
  in(kept: Kept, outer: Edit | undefined, nested: readonly Nested[]): readonly Watched[] {
    if (nested.length === 0 && operandsIn(kept).length === 0) return [];
    const inner = nested.map(({ edit }) => edit);
    return cached(this.known, outer && kept, () => this.find(kept, outer, inner));
  }

  /** Returns the innermost statement, clause, field, parameter or declaration that is or contains the node. */
  private elementOf(node: SyntaxNode): SyntaxNode {
    const path: SyntaxNode[] = [];
    let element = node;
    while (!isElement(element) && !this.elements.has(element)) {
      path.push(element);
      element = element.parent!;
    }
    element = this.elements.get(element) ?? element;
    // Cache long paths, or each edit in a chain of calls or operators would climb the whole chain.
    if (path.length > 8) for (const each of path) this.elements.set(each, element);
    return element;
  }

  private find(kept: Kept, outer: Edit | undefined, inner: readonly Edit[]): Watched[] {
    const watches: Watched[] = [];
    const seen = { term: new Set(), operand: new Set(), element: new Set(), list: new Set(), statement: new Set() };
    const replaced = inner.filter(({ kind }) => kind !== "insert");
    const isReplaced = (node: SyntaxNode): boolean => {
      const other = replaced[firstIndex(replaced, ({ anchor }) => anchor.end >= node.end)];
      return other !== undefined && contains(other.anchor, node);
    };
    const watch = (role: Watched["role"], node: SyntaxNode | undefined, edit: Edit): void => {
      if (!node?.parent || !contains(kept, node) || seen[role].has(node)) return;
      seen[role].add(node);
      if (role === "operand" && isReplaced(node)) return;
      watches.push({ role, node, edit, isInParentheses: false });
    };

    if (outer && isChecked(outer)) for (const node of operandsIn(kept)) watch("operand", node, outer);
    for (const edit of inner.filter(isChecked)) {
      const { node, kind } = edit;
      const element = this.elementOf(node);
      const list = element.ancestor(isList);
      if (kind === "replace") watch("term", termOf(node, element), edit);
      if (node.type === "operator") for (const operand of node.parent!.children) watch("operand", operand, edit);
      if (kind === "replace" && isNoPlaceForStatements(edit, element)) watch("statement", element, edit);
      // If an outer edit takes the code out of its list, the check of that edit covers it.
      if (!list || (outer && !contains(kept, list))) continue;
      if (node.type !== "comment" && !mayShareType(edit, element)) watch("element", element, edit);
      watch("list", list, edit);
    }
    return watches;
  }
}

/** Reports whether to check an edit's syntax. Preformatted text and already broken declarations are exempt. */
export function isChecked({ layout, node }: Edit): boolean {
  const declaration = node.file.declarationAt(node.start);
  return layout !== "final" && (!declaration || node.file.errorIn(declaration) === undefined);
}

/** Reports whether a node is a whole statement, clause, field, parameter, element of a literal or declaration. */
export function isElement({ parent, type, role }: SyntaxNode): boolean {
  if (!parent || parent.type === "statement_list" || type.endsWith("_case")) return true;
  if (parent.type === "labeled_statement") return role !== "label";
  if (!LISTS.has(parent.type)) return false;
  // The only spec of a declaration is in no list.
  return !parent.type.endsWith("_declaration") || isGroup(parent);
}

/** Returns the expression or type that editing `node` changes: `node` itself, or `a + b` if `node` is just the `+`. */
function termOf(node: SyntaxNode, element: SyntaxNode): SyntaxNode | undefined {
  if (TERMS.has(node.type) && node.parent?.type !== "composite_literal") return node;
  const isInTerm = node !== element && node.type !== "comment" && TERMS.has(node.parent?.type ?? "");
  return isInTerm ? node.parent : undefined;
}

/** Reports whether a replacement must not become several statements, as when it follows `defer`, `return` or `else`. */
function isNoPlaceForStatements({ node, parts, layout }: Edit, element: SyntaxNode): boolean {
  if (sameSpan(node, element) || /^literal_value$|parameter_list$/.test(element.parent?.type ?? "")) return false;
  // A script may add a statement before or after this one, if it keeps the node itself at that end.
  const isNode = (part: Part | undefined): boolean => layout !== "kept" && isKept(part) && sameSpan(part, node);
  if (node.start === element.start && isNode(parts.at(-1))) return false;
  if (node.end === element.end && isNode(parts[0]) && element.type !== "return_statement") return false;
  const isValue = node.type === "expression_list" || (TERMS.has(node.type) && !TYPE_NODES.has(node.type));
  return isValue || (node.type === "if_statement" && node.role === "alternative");
}

/** Reports whether an edit may leave a parameter with only a name, sharing the next one's type: `(a, b int)`. */
export function mayShareType({ kind }: Edit, element: SyntaxNode): boolean {
  if (!element.parent?.type.endsWith("parameter_list") || !element.field("name")) return false;
  const siblings = element.parent.children;
  const next = siblings[firstIndex(siblings, ({ start }) => start > element.start)];
  return kind === "insert" || next?.field("type")?.text === element.field("type")!.text;
}

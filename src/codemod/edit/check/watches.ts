// The code that an edit could make Go read differently.
import { cached } from "../../../base/cached.js";
import { contains, firstIndex, sameSpan, words } from "../../../base/text/text.js";
import { TERMS, TYPE_NODES } from "../../../go/syntax/node-types.js";
import { isGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isKept, type Edit, type Kept, type Part } from "../edit.js";
import type { Nested } from "../nest.js";

/** Code of the original that is to be found again in the result. */
export interface Watched {
  readonly node: SyntaxNode;
  /**
   * A `term` is the expression or type that an edit is in, and an `operand` one that it keeps: neither may regroup.
   * An `element` is the statement, field or declaration, which must keep to its place in its `list`, and a
   * `statement` is one that must not become two.
   */
  readonly role: "term" | "operand" | "element" | "list" | "statement";
  /** The edit to blame. */
  readonly edit: Edit;
  isInParentheses: boolean;
}

const LISTS = words(
  "source_file block field_declaration_list interface_type parameter_list type_parameter_list literal_value var_spec_list import_spec_list const_declaration type_declaration",
);
const WRAPPERS = words("expression_list literal_element expression_statement type_elem");
const BODIES = words("expression_switch_statement type_switch_statement select_statement");

/** Whether a node holds statements, clauses, fields, parameters or declarations between its brackets. */
export function isList({ type }: SyntaxNode): boolean {
  return LISTS.has(type) || BODIES.has(type);
}

/** The terms that a script named. One token cannot come apart, and a script may mean to join it to another. */
function operandsIn({ nodes }: Kept): SyntaxNode[] {
  const terms: SyntaxNode[] = [];
  for (const node of nodes) {
    for (const term of WRAPPERS.has(node.type) ? node.children : [node])
      if (term.parts.length > 0 && TERMS.has(term.type)) terms.push(term);
  }
  return terms;
}

export class Watches {
  /** A watch must outlast a draft, since it is what parentheses are added to. */
  private readonly known = new Map<Kept | undefined, Watched[]>();
  private readonly elements = new Map<SyntaxNode, SyntaxNode>();

  /** What to watch in some kept text, given the edit that keeps it and those directly in it. */
  in(kept: Kept, owner: Edit | undefined, nested: readonly Nested[]): readonly Watched[] {
    if (nested.length === 0 && operandsIn(kept).length === 0) return [];
    const inner = nested.map(({ edit }) => edit);
    return cached(this.known, owner && kept, () => this.find(kept, owner, inner));
  }

  /** The statement, clause, field, parameter or declaration that a node is, or is part of. */
  private elementOf(node: SyntaxNode): SyntaxNode {
    const path: SyntaxNode[] = [];
    let element = node;
    while (!isElement(element) && !this.elements.has(element)) {
      path.push(element);
      element = element.parent!;
    }
    element = this.elements.get(element) ?? element;
    // In a long chain of calls or operators, each edit would otherwise climb all of it.
    if (path.length > 8) for (const each of path) this.elements.set(each, element);
    return element;
  }

  private find(kept: Kept, owner: Edit | undefined, inner: readonly Edit[]): Watched[] {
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

    if (owner && isChecked(owner)) for (const node of operandsIn(kept)) watch("operand", node, owner);
    for (const edit of inner.filter(isChecked)) {
      const { node, kind } = edit;
      const element = this.elementOf(node);
      const list = element.ancestor(isList);
      if (kind === "replace") watch("term", termOf(node, element), edit);
      if (node.type === "operator") for (const operand of node.parent!.children) watch("operand", operand, edit);
      if (kind === "replace" && isNoPlaceForStatements(edit, element)) watch("statement", element, edit);
      // Code that an outer edit takes out of its list is for that edit to answer for.
      if (!list || (owner && !contains(kept, list))) continue;
      if (node.type !== "comment" && !mayShareType(edit, element)) watch("element", element, edit);
      watch("list", list, edit);
    }
    return watches;
  }
}

export function isChecked({ layout, node }: Edit): boolean {
  const declaration = node.file.declarationAt(node.start);
  return layout !== "final" && (!declaration || node.file.errorIn(declaration) === undefined);
}

export function isElement({ parent, type, role }: SyntaxNode): boolean {
  if (!parent || parent.type === "statement_list" || type.endsWith("_case")) return true;
  if (parent.type === "labeled_statement") return role !== "label";
  if (!LISTS.has(parent.type)) return false;
  // The only spec of a declaration is in no list.
  return !parent.type.endsWith("_declaration") || isGroup(parent);
}

/** An edit of an operator, a selected name, a literal's type or the inside of a string is one of the term around that. */
function termOf(node: SyntaxNode, element: SyntaxNode): SyntaxNode | undefined {
  if (TERMS.has(node.type) && node.parent?.type !== "composite_literal") return node;
  const isInTerm = node !== element && node.type !== "comment" && TERMS.has(node.parent?.type ?? "");
  return isInTerm ? node.parent : undefined;
}

/** A second statement would escape the `defer`, the `return` or the `else` that the first one stands under. */
function isNoPlaceForStatements({ node, parts, layout }: Edit, element: SyntaxNode): boolean {
  if (sameSpan(node, element) || /^literal_value$|parameter_list$/.test(element.parent?.type ?? "")) return false;
  // A script may spell out a statement before or after this one, with the node itself at that end of it.
  const isNode = (part: Part | undefined): boolean => layout !== "kept" && isKept(part) && sameSpan(part, node);
  if (node.start === element.start && isNode(parts.at(-1))) return false;
  if (node.end === element.end && isNode(parts[0]) && element.type !== "return_statement") return false;
  const isValue = node.type === "expression_list" || (TERMS.has(node.type) && !TYPE_NODES.has(node.type));
  return isValue || (node.type === "if_statement" && node.role === "alternative");
}

/** Among named parameters, a new name may share the type of the next, and so may one that had that type. */
export function mayShareType({ kind }: Edit, element: SyntaxNode): boolean {
  if (!element.parent?.type.endsWith("parameter_list") || !element.field("name")) return false;
  const siblings = element.parent.children;
  const next = siblings[firstIndex(siblings, ({ start }) => start > element.start)];
  return kind === "insert" || next?.field("type")?.text === element.field("type")!.text;
}

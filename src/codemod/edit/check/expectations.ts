// What must be true of an edited text for no edit to have changed how other code parses. The same function reads
// the old tree and the new, so only what held before is ever expected.
import { words, type Span } from "../../../base/text.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { canBeInRun } from "../../query/runs.js";
import type { Edit } from "../edit.js";

export interface Expectation {
  start: number;
  end: number;
  /** The edit to blame. */
  readonly edit: Edit;
  /** New code may be several elements. A capture may change its place, and code around an edit may not. */
  readonly of: "new code" | "capture" | "surroundings";
  readonly kind?: string | undefined;
  readonly container?: string | undefined;
  /** Whether parentheses could mend it. */
  readonly isTerm: boolean;
  isWrapped?: boolean;
}

/** Node types that are one to Go, and differ here by whether the code is known to be a type. */
const SAME_TO_GO: Readonly<Record<string, string>> = {
  type_conversion_expression: "call_expression",
  qualified_type: "selector_expression",
  generic_type: "index_expression",
  type_instantiation_expression: "index_expression",
  pointer_type: "unary_expression",
  negated_type: "unary_expression",
  parenthesized_type: "parenthesized_expression",
  method_declaration: "function_declaration",
  implicit_length_array_type: "array_type",
  slice_type: "array_type",
};
/** Nodes that only hold others together. */
const TRANSPARENT = words(
  "expression_list argument_list type_arguments type_elem literal_element statement_list labeled_statement",
);
/** Nodes that end where their last element does, so that an insertion or a removal moves their end. */
const OPEN_ENDED = /^(?:source_file|statement_list|expression_list|labeled_statement|for_clause|\w+_case)$/;

export function shifted({ start, end, edit, of, kind, container, isTerm }: Expectation, by: number): Expectation {
  return { start: start + by, end: end + by, edit, of, kind, container, isTerm };
}

export function goKindOf({ type }: SyntaxNode): string {
  return SAME_TO_GO[type] ?? type;
}

export function isFixedShape({ type }: SyntaxNode): boolean {
  return !OPEN_ENDED.test(type) && !TRANSPARENT.has(type);
}

/** A node's children, looking through those that only hold others together. */
export function membersWithin(node: SyntaxNode): SyntaxNode[] {
  const members: SyntaxNode[] = [];
  for (const child of node.children) {
    if (!TRANSPARENT.has(child.type) || child.type === "statement_list") members.push(child);
    else for (const member of membersWithin(child)) members.push(member);
  }
  return members;
}

/** The kind of node that a stretch of code stands in, if it is one node or several whole siblings. */
export function containerOf(file: SourceFile, span: Span, starting = nodesFrom(file, span.start)): string | undefined {
  for (const first of starting) {
    let sibling = first;
    while (sibling.parent!.type === "labeled_statement" && sibling.parent!.end < span.end) sibling = sibling.parent!;
    const last = first.end > span.end ? undefined : lastPartOf(sibling.parent!, span.end);
    if (last?.end !== span.end || !(last.start === sibling.start || areElements(sibling, last))) continue;
    let container = first.parent!;
    while (TRANSPARENT.has(container.type) || isIndexedCallee(container)) container = container.parent!;
    return goKindOf(container);
  }
  return undefined;
}

export function isMet(file: SourceFile, expectation: Expectation): boolean {
  const { start, end, of, kind, container, isWrapped } = expectation;
  const starting = nodesFrom(file, start);
  if (of === "new code" || container !== undefined) {
    const found = containerOf(file, expectation, starting);
    if (found === undefined || found !== (container ?? found)) return false;
    if (of === "new code" && !isWrapped) return true;
  }
  const wanted = isWrapped ? "parenthesized_expression" : kind;
  return starting.some((node) => node.end === end && (wanted === undefined || goKindOf(node) === wanted));
}

/** Whether this is a node depends on what its names are. */
function isIndexedCallee(node: SyntaxNode): boolean {
  return node.role === "function" && goKindOf(node) === "index_expression";
}

/** The nodes that start at an offset, outermost first. */
function nodesFrom(file: SourceFile, offset: number): SyntaxNode[] {
  const declaration = file.declarationAt(offset);
  const nodes: SyntaxNode[] = [];
  for (let node = declaration && file.nodeOf(declaration); node; node = node.partAt(offset))
    if (node.start === offset) nodes.push(node);
  return nodes;
}

/** A field's name and type count too, since a pattern may leave out its tag. */
function areElements(first: SyntaxNode, last: SyntaxNode): boolean {
  const { parent, role } = first;
  return (
    !parent!.parent ||
    parent!.type === "field_declaration" ||
    (role === last.role && canBeInRun(first) && canBeInRun(last))
  );
}

function lastPartOf(parent: SyntaxNode, end: number): SyntaxNode | undefined {
  if (parent.parent) return parent.partAt(end - 1);
  const declaration = parent.file.declarationAt(end - 1);
  return declaration && parent.file.nodeOf(declaration);
}

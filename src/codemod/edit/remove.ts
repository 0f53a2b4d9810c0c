// What goes with a removed node: its separator, its line, and a group that it leaves empty.
import {
  contains,
  lineEnd,
  lineStart,
  nextLineStart,
  skipBlanks,
  skipBlanksBack,
  startsLine,
  type Span,
} from "../../base/text.js";
import { specsOf } from "../../go/semantics/scope.js";
import { labelsOf } from "../../go/syntax/attachments.js";
import { TERMS } from "../../go/syntax/node-types.js";
import { commentsIn } from "../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { commentsAbove, directivesAbove } from "../query/search.js";
import { REST_OF_LINE } from "./insert.js";
import { newLineAt } from "./indentation.js";
import type { Edit, Refusal } from "./edit.js";

export interface Removal {
  readonly keepComments: boolean;
}

const SPEC = /^(?:(?:const|var|type|import)_spec|type_alias)$/;
const WRAPPER = /^(?:expression_statement|literal_element|type_elem|defer_statement|go_statement)$/;

/** The removals are worked out together, since what goes with one depends on whether its neighbours stay. */
export function removalEdits(requested: ReadonlyMap<SyntaxNode, Removal>, source: string): (Edit | Refusal)[] {
  const removals = new Map([...requested].map(([node, removal]) => [unwrapped(node), removal]));
  for (const [node, removal] of [...removals]) {
    const declaration = SPEC.test(node.type) ? node.ancestor(({ type }) => type.endsWith("_declaration"))! : undefined;
    const list =
      declaration?.type === "import_declaration" ? node.parent!.children : declaration && specsOf(declaration);
    // A group's own comments outlive it, but not those on the line of a spec.
    const emptied = list?.[0] === node && list.every((spec) => removals.has(spec));
    if (emptied && (removal.keepComments || !hasOwnComments(declaration!))) removals.set(declaration!, removal);
  }
  const outermost = [...removals].filter(([node]) => !node.ancestor((outer) => removals.has(outer)));
  const edits = outermost
    .map(([node, removal]) => removalEdit(node, removal, removals))
    .sort((a, b) => a.start - b.start);
  const refused = new Set(edits.filter(({ node }) => isNeeded(node, removals)));
  return [
    ...withoutDoubledBlankLines(
      edits.filter((edit) => !refused.has(edit)),
      source,
    ),
    ...[...refused].map((edit) => ({ edit, reason: "the code around it needs something in its place" })),
  ];
}

function unwrapped(node: SyntaxNode): SyntaxNode {
  while (node.parent && WRAPPER.test(node.parent.type) && node.parent.children.length === 1) node = node.parent;
  if (node.parent?.type !== "labeled_statement" || node.role === "label") return node;
  // A label goes with its statement, unless a goto elsewhere still needs it.
  const { outermost, gotos } = labelsOf(node);
  return gotos.every((jump) => contains(node, jump)) ? outermost : node;
}

/** Go has a meaning for `return` and `for {` without their expressions, but it is another. */
function isNeeded(node: SyntaxNode, removals: ReadonlyMap<SyntaxNode, Removal>): boolean {
  const { parent, role, type } = node;
  // The branches after an `else if` are not its own, and a constant with no value repeats the one before.
  if (role === "alternative") return node.field("alternative") !== undefined;
  if (type === "const_spec" && node.field("value")) {
    const next = parent!.children.find(
      (each) => each.start > node.start && (!removals.has(each) || each.field("value")),
    );
    return next !== undefined && !next.field("value");
  }
  if (parent?.type === "expression_list") return parent.children.every((each) => removals.has(each));
  if (type === "expression_list") return parent!.type === "return_statement";
  return TERMS.has(type) && (role === "condition" || /^(?:for|\w+_switch)_statement$/.test(parent!.type));
}

function hasOwnComments(declaration: SyntaxNode): boolean {
  const { source } = declaration.file;
  return commentsIn(source, declaration).some(({ start }) => startsLine(source, start));
}

function removalEdit(node: SyntaxNode, { keepComments }: Removal, removals: ReadonlyMap<SyntaxNode, Removal>): Edit {
  const { source } = node.file;
  const edit = (start: number, end: number, text = ""): Edit => ({
    kind: "remove",
    node,
    anchor: node,
    start,
    end,
    parts: [text],
  });
  const { start, end } = withSeparator(node, removals);
  const rest = source.slice(end, lineEnd(source, end));
  const comments = keepComments && node.type !== "comment" ? commentsIn(source, node).map(({ text }) => text) : [];
  const newLine = newLineAt(source, node.start);

  if (!REST_OF_LINE.test(rest)) {
    const kept = comments.map((text) => text + (text.startsWith("//") ? newLine : " ")).join("");
    return edit(start, start < node.start ? end : skipBlanks(source, end), kept);
  }
  if (comments.length > 0) return edit(start, end, comments.join(newLine));
  if (!startsLine(source, start)) return edit(skipBlanksBack(source, start), end);
  if (keepComments && rest.trim() !== "") return edit(start, skipBlanks(source, end));
  // A directive that stayed behind would apply to the next declaration.
  const own = [
    keepComments ? undefined : docComment(node),
    /_declaration$|_spec$/.test(node.type) ? directivesAbove(node)[0] : undefined,
  ];
  return edit(
    lineStart(source, Math.min(start, ...own.map((comment) => comment?.start ?? start))),
    nextLineStart(source, end),
  );
}

function withSeparator(node: SyntaxNode, removals: ReadonlyMap<SyntaxNode, Removal>): Span {
  const { source } = node.file;
  const { parent } = node;
  if (node.type === "comment" || !parent) return node;
  if (node.role === "alternative") return { start: parent.field("consequence")!.end, end: node.end };
  // A `for` clause keeps its semicolons.
  if (parent.type === "for_clause") return node;
  const after = /^[ \t]*(?:\/\*.*?\*\/[ \t]*)*[,;]/.exec(source.slice(node.end, lineEnd(source, node.end)));
  const siblings = parent.children.filter(({ role }) => role === node.role);
  const isAtEnd = siblings.findLast((sibling) => !removals.has(sibling) || sibling === node) === node;
  const before = skipBlanksBack(source, node.start) - 1;
  // Nothing follows the last of a list that stays, so the separator before it goes instead.
  if (isAtEnd && node !== siblings[0] && /[,;]/.test(source[before] ?? "")) return { start: before, end: node.end };
  return { start: node.start, end: node.end + (after?.[0].length ?? 0) };
}

/** By Go's convention, the comment that documents a declaration starts with its name. */
function docComment(node: SyntaxNode): SyntaxNode | undefined {
  if (node.parent?.type !== "source_file" && !/_spec$|^(?:field_declaration|method_elem|type_alias)$/.test(node.type))
    return undefined;
  const name = (node.field("name") ?? node.children[0]?.field("name"))?.text;
  const comments = commentsAbove(node);
  const [first, second] = comments[0]?.text.match(/[\w\u0080-\uffff]+/g) ?? [];
  const documents = first === name || (/^(?:An?|The)$/.test(first ?? "") && second === name);
  return name !== undefined && documents && !comments.some(({ text }) => text.startsWith("//go:generate"))
    ? comments[0]
    : undefined;
}

/** Lines removed from between two blank lines, or from the end of the file, take one blank line with them. */
function withoutDoubledBlankLines(edits: readonly Edit[], source: string): Edit[] {
  const isBlank = (offset: number): boolean =>
    offset < source.length && skipBlanks(source, offset) === lineEnd(source, offset);
  const result: Edit[] = [];
  let first = 0;
  for (const edit of edits) {
    if (result.at(-1)?.end !== edit.start) first = result.length;
    result.push(edit);
    const { start } = result[first]!;
    const takesLines = source[start - 1] === "\n" && (source[edit.end - 1] === "\n" || edit.end === source.length);
    if (!takesLines || !isBlank(lineStart(source, start - 1))) continue;
    if (isBlank(edit.end)) result[result.length - 1] = { ...edit, end: nextLineStart(source, edit.end) };
    else if (edit.end === source.length) result[first] = { ...result[first]!, start: lineStart(source, start - 1) };
  }
  return result;
}

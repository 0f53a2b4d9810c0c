// Inserts code beside a node, with the separator that its list needs: `c` after `b` in `f(a, b)` gives `f(a, b, c)`.
import { indentationAt, lineEnd, lineEndingAt, startsLine } from "../../base/text/text.js";
import { labelsOf } from "../../go/syntax/attachments.js";
import { SPEC_TYPES } from "../../go/syntax/node-types.js";
import { codeTokens } from "../../go/syntax/scanner.js";
import { codeEnd, isGroup, type SyntaxNode } from "../../go/syntax/syntax-node.js";
import { startWithComments } from "../query/search.js";
import { newLineAt } from "./indentation.js";
import { textOf, textOfAll, type Edit, type EditRequest, type Refusal, type RequestedPart } from "./edit.js";
import { membersOf } from "./template/words.js";

export type Side = "before" | "after";

const COMMA_LISTS = /^(?:(?:argument|parameter|type_parameter)_list|literal_value|type_arguments)$/;
const LINE_LISTS = /^(?:source_file|(?:statement|field_declaration|var_spec|import_spec)_list|interface_type)$/;
const BLANKS_AND_COMMENTS = /^[ \t]*(?:\/\*(?:(?!\*\/).)*\*\/[ \t]*)*(?:\/\/.*)?$/;
export const TWO_USES_OF_LABEL =
  "its label must stay both first, for goto, and on the loop, for break or continue; give the loop a label of its own";

export function isLastOnLine(source: string, offset: number): boolean {
  return BLANKS_AND_COMMENTS.test(source.slice(offset, lineEnd(source, offset)));
}

/** Returns the innermost statement, declaration or list element that is or contains the node. */
function elementOf(node: SyntaxNode): SyntaxNode {
  const isElement = ({ type, parent, role }: SyntaxNode): boolean => {
    if (parent?.type === "labeled_statement" && role !== "label") return true;
    if (!parent || type === "comment" || type === "run" || type.endsWith("_case")) return true;
    const isInGroup = /^(?:const|type)_declaration$/.test(parent.type) && isGroup(parent);
    return isInGroup || COMMA_LISTS.test(parent.type) || LINE_LISTS.test(parent.type);
  };
  return isElement(node) ? node : node.ancestor(isElement)!;
}

/**
 * Returns an edit that adds code before or after the statement, field or other list element that contains `inner`. It
 * refuses if both a `goto` and a `break` or `continue` use the statement's label.
 */
export function insertionBeside(inner: SyntaxNode, side: Side, parts: readonly RequestedPart[]): EditRequest | Refusal {
  const node = elementOf(inner);
  const group = groupAround(node, parts);
  if (group) return { ...insertion(group, side, parts), isOnce: true };
  const [first = node] = membersOf(node);
  if (first.parent?.type !== "labeled_statement") return insertion(node, side, parts);
  const { outermost, gotos, loopJumps } = labelsOf(first);
  if (side === "after" || gotos.length === 0) return insertion(side === "after" ? node : outermost, side, parts);
  const request = insertion(node, side, parts);
  if (loopJumps.length === 0) return request;
  const edit = { ...request, parts: request.parts.map((part) => textOf(part, node.file.source)) };
  return { edit, reason: TWO_USES_OF_LABEL };
}

/** If `node` is a spec and `parts` are a whole declaration, returns the spec's declaration to insert them beside. */
function groupAround(node: SyntaxNode, parts: readonly RequestedPart[]): SyntaxNode | undefined {
  if (!SPEC_TYPES.has(node.type)) return undefined;
  const text = textOfAll(parts, node.file.source);
  const isDeclaration = /^(?:import|const|var|type|func)$/.test(codeTokens(text)[0]?.text ?? "");
  return isDeclaration ? node.ancestor(({ type }) => type.endsWith("_declaration")) : undefined;
}

/** Returns the edits, with text inserted before or after a removed statement moved onto the line that it vacates. */
export function inPlaceOfRemoved(edits: readonly Edit[]): Edit[] {
  const removals = new Map<unknown, Edit>();
  for (const edit of edits) if (edit.kind === "remove") removals.set(edit.anchor, edit);
  return edits.map((edit) => {
    const { source } = edit.node.file;
    const removal = edit.kind === "insert" ? removals.get(edit.anchor) : undefined;
    if (!removal || !startsLine(source, edit.anchor.start) || source[removal.end - 1] !== "\n") return edit;
    const parts = [...edit.parts];
    const [first] = parts;
    if (typeof first === "string") parts[0] = first.trimStart();
    const last = parts.at(-1);
    if (typeof last === "string") parts[parts.length - 1] = last.trimEnd();
    const lines = /\n\s*\n$/.test(source.slice(edit.anchor.end, removal.end)) ? 2 : 1;
    const line = [indentationAt(source, edit.anchor.start), ...parts, lineEndingAt(source, edit.start).repeat(lines)];
    return { ...edit, start: removal.start, end: removal.start, parts: line };
  });
}

/** Returns an edit that inserts code beside `node`. `apart` puts a blank line between (default: at top level). */
export function insertion(node: SyntaxNode, side: Side, parts: readonly RequestedPart[], apart?: boolean): EditRequest {
  const { source } = node.file;
  const common = { kind: "insert", node, anchor: node } as const;
  const at = (start: number, all: RequestedPart[]): EditRequest => ({ ...common, start, end: start, parts: all });
  if (!node.parent)
    return side === "before"
      ? at(source.search(/[^\uFEFF]|$/), [...parts, newLineAt(source, 0)])
      : at(node.end, [...parts, lineEndingAt(source, node.end)]);

  const isComment = parts.every((part) => codeTokens(textOf(part, source)).length === 0);
  const inCommaList = node.type !== "comment" && COMMA_LISTS.test(node.parent.type);
  const comma = inCommaList && !isComment ? "," : "";
  apart ??= node.parent.type === "source_file" && node.type !== "comment" && !isComment;
  const newLine = (apart ? lineEndingAt(source, node.start) : "") + newLineAt(source, node.start);
  const separator = isComment ? " " : inCommaList ? ", " : "; ";
  const bare = isComment ? undefined : parts;

  if (side === "before") {
    if (!startsLine(source, node.start)) return { ...at(node.start, [...parts, separator]), bare };
    // Insert above the node's comments, so that they stay with it.
    const top = isComment || node.type === "comment" ? node.start : startWithComments(node);
    return at(top, [...parts, comma + newLine]);
  }
  const end = lineEnd(source, node.end);
  const rest = source.slice(node.end, end);
  const endsWithComma = /^\s*,/.test(rest) && BLANKS_AND_COMMENTS.test(rest.replace(",", ""));
  const endsLine = inCommaList ? endsWithComma : isLastOnLine(source, node.end);
  return endsLine ? at(end, [newLine, ...parts, comma]) : { ...at(codeEnd(node), [separator, ...parts]), bare };
}

// Replaces a node, and keeps its label, comments and directives on the code that takes its place. If the loop in
// `L: for { break L }` is replaced by `setUp(); for { break L }`, then `setUp()` goes above `L:`.
import {
  contains,
  indentationAt,
  lineEndingAt,
  lineStart,
  skipBlanksBack,
  startsLine,
  type Span,
} from "../../base/text/text.js";
import { specsOf } from "../../go/semantics/names/scope.js";
import { identityOf, labelsOf } from "../../go/syntax/attachments.js";
import { codeTokens } from "../../go/syntax/scanner.js";
import { parseAlone, SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Match } from "../query/match.js";
import { startWithComments, withDescendants } from "../query/search.js";
import {
  isKept,
  keep,
  textOf,
  textOfAll,
  type Edit,
  type EditRequest,
  type Kept,
  type Part,
  type Refusal,
} from "./edit.js";
import { TWO_USES_OF_LABEL } from "./insert.js";
import { withComments } from "./template/over-node.js";
import { overPattern } from "./template/over-pattern.js";
import { membersOf, partsOf, type Template } from "./template/words.js";

const BREAKABLE = /^(?:for|select|\w+_switch)_statement$/;
const LOSES_LABEL = "it would take a label from the loop that break or continue names; keep a loop around them";

/** Returns the edit that replaces a match with a template. Code that the template leaves unchanged keeps its text. */
export function replacement(match: Match, template: Template): EditRequest {
  const { node, items } = match;
  const isAligned = items !== undefined && !template.hasPieces;
  // Plain text in place of a node is meant to replace all of it.
  const isPlain = !isAligned && (!template.hasPieces || template.words.length < 2 || node.type === "comment");
  const { start, end, parts } = isAligned
    ? overPattern(match, template)
    : { start: node.start, end: node.end, parts: isPlain ? partsOf(template) : withComments(template, match) };
  return { kind: "replace", node, anchor: { start, end }, start, end, parts, layout: isAligned ? "kept" : undefined };
}

/** Returns the parts for text inside a string literal. Only line endings are adapted, since the text is not code. */
export function partsInString(node: SyntaxNode, pieces: readonly (string | Span)[]): Part[] {
  const ending = lineEndingAt(node.file.source, node.start);
  return pieces.map((piece) => (typeof piece === "string" ? piece.replace(/\r?\n/g, ending) : keep(piece)));
}

/**
 * Adjusts an edit that adds code before a loop or declaration, so that its label or doc comment stays attached. Returns
 * a refusal if the label cannot be kept correct.
 */
export function withAttachments(edit: Edit): Edit | Refusal {
  const [first] = edit.kind === "replace" && edit.layout !== "final" ? membersOf(edit.node) : [];
  if (!first?.parent) return edit;
  const { source } = first.file;
  const labels = BREAKABLE.test(first.type) ? labelsOf(first) : undefined;
  const isLabeled = labels !== undefined && labels.loopJumps.length > 0;
  if (!isLabeled && !(/_declaration$|_spec$/.test(first.type) && startWithComments(first) < first.start)) return edit;

  const text = textOfAll(edit.parts, source);
  const newStart = isLabeled ? loopIn(text, first, edit) : declarationIn(text, first);
  const isKeptNode = (node: SyntaxNode): boolean => edit.parts.some((part) => isKept(part) && contains(part, node));
  if (newStart === undefined && isLabeled && labels.loopJumps.some(isKeptNode)) return { edit, reason: LOSES_LABEL };
  if (!newStart || (isLabeled && codeTokens(text.slice(0, newStart)).length === 0)) return edit;
  if (isLabeled && labels.gotos.length > 0) return { edit, reason: TWO_USES_OF_LABEL };

  const attached = isLabeled ? labels.outermost.start : startWithComments(first);
  const start = startsLine(source, attached) ? lineStart(source, attached) : attached;
  const [before, after] = split(edit.parts, skipBlanksBack(text, newStart), newStart, source);
  const parts = [
    startsLine(source, attached) ? indentationAt(source, first.start) : "",
    ...before,
    // A label or a comment that started a line must still start one.
    startsLine(text, newStart) || !startsLine(source, attached) ? "" : lineEndingAt(source, start),
    keep({ start, end: first.start }),
    ...after,
  ];
  return { ...edit, start, anchor: { start: attached, end: edit.end }, parts };
}

/**
 * Finds a labeled loop or switch in its replacement `text`, so that the label can move with it. Returns its offset,
 * undefined if it is gone, or 0 if the text does not parse.
 */
function loopIn(text: string, old: SyntaxNode, { parts }: Edit): number | undefined {
  const prefix = "func _() {\n";
  const tree = parseAlone(`${prefix}${text}\n}`);
  if (typeof tree === "number") return 0;
  const jump = labelsOf(old).loopJumps[0]!;
  const jumpPart = parts.findIndex((part) => isKept(part) && contains(part, jump));
  const above = textOfAll(parts.slice(0, Math.max(jumpPart, 0)), old.file.source);
  const at = prefix.length + above.length + (jumpPart < 0 ? 0 : jump.start - (parts[jumpPart] as Kept).start);
  const isAlike = ({ type }: SyntaxNode): boolean =>
    BREAKABLE.test(type) && (type === "for_statement") === (old.type === "for_statement");
  const loops = withDescendants(tree).filter(
    (node) => isAlike(node) && (jumpPart < 0 || (node.start <= at && at < node.end)),
  );
  // Loops between the jump and the old statement are still there, and new ones may be around it.
  let inner = 0;
  for (let node = jump.parent!; jumpPart >= 0 && node !== old; node = node.parent!) if (isAlike(node)) inner++;
  const loop = jumpPart < 0 ? loops[0] : loops.at(-1 - inner);
  return loop && loop.start - prefix.length;
}

/** If `text`, which replaces `old`, adds declarations above it, returns the offset where it (or its comment) starts. */
function declarationIn(text: string, old: SyntaxNode): number | undefined {
  const keyword = old.type.endsWith("_spec") ? old.type.slice(0, -"_spec".length) : undefined;
  const prefix = keyword ? `${keyword} (\n` : "";
  const file = new SourceFile(keyword ? `${prefix}${text}\n)` : text);
  const declarations = keyword ? specsOf(file.root.children[0]!) : file.root.children;
  const same = declarations.find((each) => each.type !== "ERROR" && identityOf(each) === identityOf(old));
  return same && same !== declarations[0] ? startWithComments(same) - prefix.length : undefined;
}

/** Cuts the offsets `upTo` to `from` out of a replacement's text, and returns the parts before and after the cut. */
function split(parts: readonly Part[], upTo: number, from: number, source: string): [Part[], Part[]] {
  const before: Part[] = [];
  const after: Part[] = [];
  let at = 0;
  for (const part of parts) {
    const { length } = textOf(part, source);
    const slice = (start: number, end: number): Part => {
      if (!isKept(part)) return typeof part === "string" ? part.slice(start, end) : part;
      const span = { start: part.start + start, end: part.start + Math.min(end, length) };
      const nodes = part.nodes.filter((node) => contains(span, node));
      return keep(span, nodes);
    };
    if (at < upTo) before.push(slice(0, upTo - at));
    if (at + length > from || at >= from) after.push(slice(Math.max(0, from - at), length));
    at += length;
  }
  return [before, after];
}

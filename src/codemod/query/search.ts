// Finds nodes and comments while parsing as little of a file as possible.
import { startsLine } from "../../base/text/text.js";
import { isAttachedDirective } from "../../go/syntax/attachments.js";
import { Scanner } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { walk, type SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Session } from "../session.js";

/** The texts that every node wanted by a search must contain, so that other nodes can be skipped. */
export interface Hint {
  readonly texts: readonly string[];
  /** A token that a top-level declaration must have, outside comments and strings, to be searched at all. */
  readonly word?: string | undefined;
}

/** Visits the nodes below `root` that the hint does not rule out, in source order. */
export function search(root: SyntaxNode, given: Hint, session: Session, visit: (node: SyntaxNode) => void): void {
  const { file, text } = root;
  const hint = session.takesShortcuts ? given : { texts: [] };
  if (!root.parent) session.watchAll(file);
  if (!hint.texts.every((each) => text.includes(each))) return;
  const needle = hint.texts.reduce((longest, each) => (each.length > longest.length ? each : longest), "");
  // The walk goes by start offset, so the next occurrence only ever moves forward.
  let next = -1;
  walk(root, (node) => {
    if (needle !== "" && next < node.start) {
      const index = text.indexOf(needle, node.start - root.start);
      next = index < 0 ? Infinity : root.start + index;
    }
    if (next + needle.length > node.end) return false;
    if (node.parent === file.root && hint.word !== undefined && !hasToken(node.text, hint.word)) return false;
    visit(node);
    return true;
  });
}

/** Returns a node and all its descendants, in source order. */
export function withDescendants(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  walk(root, (node) => {
    nodes.push(node);
    return true;
  });
  return nodes;
}

/** Returns the top-level declarations in which a match of `pattern` starts outside comments and strings. */
export function declarationsContaining(file: SourceFile, pattern: RegExp): SyntaxNode[] {
  const { source } = file;
  const everywhere = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, "")}g`);
  const found: SyntaxNode[] = [];
  let scanner = new Scanner(source);
  let kind: string | undefined;
  for (let match = everywhere.exec(source); match; match = everywhere.exec(source)) {
    everywhere.lastIndex = match.index + 1;
    const declaration = file.declarationAt(match.index);
    if (!declaration) continue;
    if (scanner.end <= declaration.start) scanner = new Scanner(source, declaration.start);
    while (scanner.end <= match.index) kind = scanner.next();
    if (kind === "comment" || (kind === "string" && scanner.start < match.index)) continue;
    found.push(file.nodeOf(declaration));
    everywhere.lastIndex = declaration.end;
  }
  return found;
}

/** Returns the comments directly above a node, on lines of their own, with no blank line between. */
export function commentsAbove(node: SyntaxNode): SyntaxNode[] {
  return commentsBefore(node, (gap) => gap.split("\n").length === 2);
}

/** Returns the comments on their own lines above a node, up to the first white space that `passes` rejects. */
function commentsBefore({ file, start }: SyntaxNode, passes: (gap: string) => boolean): SyntaxNode[] {
  const comments: SyntaxNode[] = [];
  for (;;) {
    let end = start;
    while (end > 0 && file.source.charCodeAt(end - 1) <= 32) end--;
    const comment = passes(file.source.slice(end, start)) ? commentAt(file, end - 1) : undefined;
    if (!comment || !startsLine(file.source, comment.start)) return comments.reverse();
    comments.push(comment);
    start = comment.start;
  }
}

/** Returns the offset where a declaration starts, counting its doc comment and any of its directives further up. */
export function startWithComments(node: SyntaxNode): number {
  const first = directivesAbove(node)[0] ?? node;
  return (commentsAbove(first)[0] ?? first).start;
}

/** Returns the directives, such as `//go:embed`, that apply to a declaration, even across blank lines. */
export function directivesAbove(node: SyntaxNode): SyntaxNode[] {
  const comments = commentsBefore(node, () => true);
  const adjacent = commentsAbove(node);
  // `//go:linkname` names its function, so it can be anywhere in the file.
  return comments.filter(
    (each) => isAttachedDirective(each.text) && (adjacent.includes(each) || !each.text.startsWith("//go:linkname")),
  );
}

function commentAt(file: SourceFile, offset: number): SyntaxNode | undefined {
  // A declaration never ends in a comment, so its last character can be ruled out without parsing it.
  if (file.declarationAt(offset)?.end === offset + 1) return undefined;
  const node = file.root.innermostAt(offset);
  return node.type === "comment" ? node : undefined;
}

function hasToken(source: string, word: string): boolean {
  const scanner = new Scanner(source);
  while (scanner.next()) if (scanner.end - scanner.start === word.length && scanner.text === word) return true;
  return false;
}

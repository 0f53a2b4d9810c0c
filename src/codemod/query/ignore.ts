// Reads `// stringer-migrate:ignore` and `// stringer-migrate:ignore-only CODE` comments. Each marks its own line, and
// if it starts that line, the line of code below. Users keep these comments, so every accepted form must stay accepted.
import { startsLine, type Span } from "../../base/text/text.js";
import { commentsIn, Scanner } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";

/** The prefix of both `ignore` and `ignore-only` comments. */
export const IGNORE_MARKER = "stringer-migrate:ignore";
const DIRECTIVE = /(?:\/\/|^\/\*)\s*stringer-migrate:ignore(-only)?(?![\w-])/g;
const CODE = String.raw`[\p{L}\p{N}_][^\s,*]*`;
const CODE_LIST = new RegExp(String.raw`^[ \t]+(${CODE}(?:[ \t]*,[ \t]*${CODE})*)`, "u");
/** Matches the "only" of `ignore only CODE`, a typo for `ignore-only` that counts as a plain `ignore`. */
const MISSPELT_ONLY = /^[ \t\p{Pd}]+only\b/u;

export interface IgnoreComment {
  readonly line: number;
  /** True for an `ignore-only` comment, which silences only the listed finding codes, and false for `ignore`. */
  readonly isForCodes: boolean;
  /** The finding codes listed after `ignore-only`. After a plain `ignore`, any words that look like such a list. */
  readonly codes: readonly string[];
}

/** Reports whether an `ignore` (not `ignore-only`) comment marks a line of the node, or an ancestor's first line. */
export function isIgnored(node: SyntaxNode): boolean {
  const lines = node.file.memoize(markedLines, undefined);
  return lines.size > 0 && (hasMarkedLine(node.file, node, lines) || isInMarkedNode(node.parent, lines));
}

/** Reports whether `ignore-only CODE` marks one of the span's lines, or the first line of a node around it. */
export function isIgnoredFor(code: string, file: SourceFile, span: Span): boolean {
  const lines = file.memoize(markedLines, code);
  return (
    lines.size > 0 && (hasMarkedLine(file, span, lines) || isInMarkedNode(file.root.innermostAt(span.start), lines))
  );
}

export function ignoreCommentsIn(file: SourceFile): IgnoreComment[] {
  if (!file.source.includes(IGNORE_MARKER)) return [];
  return commentsIn(file.source).flatMap(({ text, start }) =>
    directivesIn(text).map((each) => ({ ...each, line: file.position(start).line })),
  );
}

export function isIgnoreOnlyComment(comment: string): boolean {
  return directivesIn(comment).some(({ isForCodes }) => isForCodes);
}

function directivesIn(comment: string): Omit<IgnoreComment, "line">[] {
  return [...comment.matchAll(DIRECTIVE)].map((found) => {
    const isForCodes = found[1] !== undefined;
    const rest = comment.slice(found.index + found[0].length);
    const list = CODE_LIST.exec(isForCodes ? rest : rest.replace(MISSPELT_ONLY, ""))?.[1];
    // Punctuation may separate the last code from the reason.
    const codes = list?.replace(/[.:;]$/, "").split(",") ?? [];
    return { isForCodes, codes: codes.map((code) => code.trim()) };
  });
}

function hasMarkedLine(file: SourceFile, { start, end }: Span, lines: ReadonlySet<number>): boolean {
  const first = file.position(start).line;
  for (let line = file.position(end).line; line >= first; line--) if (lines.has(line)) return true;
  return false;
}

function isInMarkedNode(innermost: SyntaxNode | undefined, lines: ReadonlySet<number>): boolean {
  for (let node = innermost; node; node = node.parent) {
    // A list starts where its first member does, and a comment there applies to that member alone.
    const isList = node.type === "source_file" || node.type === "statement_list";
    if (!isList && lines.has(node.line)) return true;
  }
  return false;
}

/** Returns the lines that `ignore-only CODE` comments apply to, or plain `ignore` ones if `code` is undefined. */
function markedLines(code: string | undefined, file: SourceFile): Set<number> {
  const isWanted = ({ isForCodes, codes }: Omit<IgnoreComment, "line">): boolean =>
    code === undefined ? !isForCodes : isForCodes && codes.includes(code);
  const lines = new Set<number>();
  if (!file.source.includes(IGNORE_MARKER)) return lines;
  let carriedTo = -1;
  const scanner = new Scanner(file.source);
  for (let kind = scanner.next(); kind; kind = scanner.next()) {
    const { start, end } = scanner;
    if (kind === "terminator") continue;
    const marks = kind === "comment" && directivesIn(scanner.text).some(isWanted);
    if (!marks && carriedTo < 0) continue;
    const { line } = file.position(start);
    if (marks) lines.add(line);
    if (kind === "comment" && (marks ? startsLine(file.source, start) : line <= carriedTo)) {
      carriedTo = file.position(end).line + 1;
    } else {
      if (line <= carriedTo) lines.add(line);
      carriedTo = -1;
    }
  }
  return lines;
}

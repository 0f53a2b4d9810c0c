// `// stringer-migrate:ignore`. Users keep these comments in their repositories, so what is accepted here must stay so.
import { startsLine } from "../../base/text.js";
import { Scanner } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";

const MARKER = "stringer-migrate:ignore";
const DIRECTIVE = /(?:\/\/|^\/\*)\s*stringer-migrate:ignore(?![\w-])/;

/** Whether the comment is on one of the node's lines, or on or above the first line of something that holds the node. */
export function isIgnored(node: SyntaxNode): boolean {
  const { file } = node;
  const lines = file.own(markedLines, file);
  if (lines.size === 0) return false;
  for (let line = file.position(node.end).line; line >= node.line; line--) if (lines.has(line)) return true;
  // These start where their first member does, and a comment there is about that member alone.
  const isList = ({ type }: SyntaxNode): boolean => type === "source_file" || type === "statement_list";
  return node.ancestor((outer) => !isList(outer) && lines.has(outer.line)) !== undefined;
}

/** The lines of code that have the comment, or stand directly below a block of comments that has it. */
function markedLines(file: SourceFile): Set<number> {
  const lines = new Set<number>();
  if (!file.source.includes(MARKER)) return lines;
  let carriedTo = -1;
  const scanner = new Scanner(file.source);
  for (let kind = scanner.next(); kind; kind = scanner.next()) {
    const { start, end } = scanner;
    if (kind === "terminator") continue;
    const marks = kind === "comment" && DIRECTIVE.test(scanner.text);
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

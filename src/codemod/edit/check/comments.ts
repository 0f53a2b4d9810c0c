// Moves a comment that would swallow code to the end of its line: `f(a // why` and `)` become `f(a) // why`.
import { revise, RevisionMap, type Revision, type Splice } from "../../../base/text/revision.js";
import { lineEnd } from "../../../base/text/text.js";
import { Scanner } from "../../../go/syntax/scanner.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import type { Draft, OutputSpan } from "../apply.js";
import type { Edit } from "../edit.js";

export interface DraftWithComments {
  readonly file: SourceFile;
  /** The revisions that turn the original text into `file`, in order. */
  readonly revisions: readonly Revision[];
  readonly edits: readonly OutputSpan<Edit>[];
}

export function withFloatingComments({ revision, edits, floating }: Draft, file: SourceFile): DraftWithComments {
  if (floating.length === 0) return { file, revisions: [revision], edits };
  const insertions = floating.map((comment) => insertionOf(comment, file.source));
  const commented = revise(file.source, insertions);
  const map = new RevisionMap(commented);
  return {
    file: new SourceFile(commented.after, file.path),
    revisions: [revision, commented],
    edits: edits.map(({ of, start, end }) => ({ of, start: map.newOffsetOf(start), end: map.newOffsetOf(end) })),
  };
}

function insertionOf({ of: floated, start }: OutputSpan<string>, text: string): Splice {
  // Put a block comment on one line. It may land after a line comment, which would cover only its first line.
  const comment = floated.replace(/^[ \t]*\/\*[^]*?\*\//, (block) => block.replace(/\s*\n\s*/g, " "));
  const end = endOfLineOfCode(text, start);
  const followsSpace = end === start && /^$|\s/.test(text[start - 1] ?? "");
  return { start: end, end, text: followsSpace ? comment.replace(/^[ \t]+/, "") : comment.replace(/^(?=\S)/, " ") };
}

/** Returns the first line end at or after `offset` that is not inside a token. */
function endOfLineOfCode(text: string, offset: number): number {
  const scanner = new Scanner(text, offset);
  let end = offset;
  while (scanner.next() && !text.slice(end, scanner.start).includes("\n")) {
    // An implied semicolon has no text, and may stand before a comment of several lines.
    if (scanner.end > scanner.start) end = scanner.end;
  }
  return lineEnd(text, end);
}

// The diff package writes the hunks. Its own search is quadratic in the lines that differ, so they are made from
// `lineChanges`. The header is written here, since the package cannot name a file whose name is not UTF-8.
import { formatPatch, OMIT_HEADERS, type StructuredPatchHunk } from "diff";
import { encodeName } from "../files/file-names.js";
import { lineChanges, sameAtEnds, type LineChange } from "./line-diff.js";
import { nextLineStart, splitLines } from "./text.js";

const CONTEXT = 3;

/**
 * Returns the unified diff of a file. `old` is undefined for a new file, and `next` for a deleted one. The diff has no
 * `diff --git` line: with one, `git apply` in a subfolder skips the patch in silence.
 */
export function unifiedDiff(path: string, old: string | undefined, next: string | undefined): string {
  const before = old ?? "";
  const after = next ?? "";
  // Only the part that differs is split into lines, which in a huge file is what takes the memory.
  const { head, tail, linesAbove } = commonEnds(before, after);
  const oldLines = splitLines(before.slice(head, before.length - tail));
  const newLines = splitLines(after.slice(head, after.length - tail));
  const hunks: LineChange[][] = [];
  for (const change of lineChanges(oldLines, newLines)) {
    const last = hunks.at(-1);
    if (last && change.oldStart - last.at(-1)!.oldEnd <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  const body = hunks.map((hunk) => formatHunk(hunkOf(hunk, oldLines, newLines, linesAbove))).join("");
  const oldName = old === undefined ? "/dev/null" : headerName(`a/${path}`);
  const newName = next === undefined ? "/dev/null" : headerName(`b/${path}`);
  return `--- ${oldName}\n+++ ${newName}\n${body}`;
}

/** Returns how many characters to cut from the start and the end of both texts, keeping the lines of context. */
function commonEnds(before: string, after: string): { head: number; tail: number; linesAbove: number } {
  const same = sameAtEnds(before, after);

  // Back over the rest of the line that differs, and then over the context.
  let { head } = same;
  let end = before.length - same.tail;
  for (let line = 0; line <= CONTEXT; line++) {
    head = head > 1 ? before.lastIndexOf("\n", head - 2) + 1 : 0;
    end = nextLineStart(before, end);
  }
  let linesAbove = 0;
  for (let at = 0; at < head; at = nextLineStart(before, at)) linesAbove++;
  return { head, tail: before.length - end, linesAbove };
}

function hunkOf(
  changes: readonly LineChange[],
  oldLines: readonly string[],
  newLines: readonly string[],
  linesAbove: number,
): StructuredPatchHunk {
  const first = changes[0]!;
  const last = changes.at(-1)!;
  const above = Math.min(CONTEXT, first.oldStart);
  const below = Math.min(CONTEXT, oldLines.length - last.oldEnd);
  const lines: string[] = [];
  const add = (sign: string, added: readonly string[]): void => {
    for (const line of added) {
      if (line.endsWith("\n")) lines.push(sign + line.slice(0, -1));
      else lines.push(sign + line, "\\ No newline at end of file");
    }
  };
  let at = first.oldStart - above;
  for (const { oldStart, oldEnd, newStart, newEnd } of changes) {
    add(" ", oldLines.slice(at, oldStart));
    add("-", oldLines.slice(oldStart, oldEnd));
    add("+", newLines.slice(newStart, newEnd));
    at = oldEnd;
  }
  add(" ", oldLines.slice(at, at + below));
  return {
    oldStart: linesAbove + first.oldStart - above + 1,
    oldLines: above + last.oldEnd - first.oldStart + below,
    newStart: linesAbove + first.newStart - above + 1,
    newLines: above + last.newEnd - first.newStart + below,
    lines,
  };
}

function formatHunk(hunk: StructuredPatchHunk): string {
  const unnamed = { oldFileName: undefined, newFileName: undefined, oldHeader: undefined, newHeader: undefined };
  return formatPatch({ ...unnamed, hunks: [hunk] }, OMIT_HEADERS);
}

/** Formats a file name for a diff header as git does: a tab after a name with spaces, C quoting for odd characters. */
function headerName(name: string): string {
  const octal = (character: string): string =>
    [...encodeName(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/["\\]/g, "\\$&").replace(/[\p{Cc}\p{Cs}]/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

import { lineChanges, type LineChange } from "../codemod/line-diff.js";
import { splitLines } from "../go/text.js";

const CONTEXT = 3;

/** A unified diff. It has no `diff --git` line: with one, `git apply` in a subfolder skips the patch in silence. */
export function unifiedDiff(path: string, before: string, after: string): string {
  const [oldLines, newLines] = [splitLines(before), splitLines(after)];
  const hunks: LineChange[][] = [];
  for (const change of lineChanges(oldLines, newLines)) {
    const last = hunks.at(-1);
    if (last && change.oldStart - last.at(-1)!.oldEnd <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  const body = hunks.map((hunk) => formatHunk(hunk, oldLines, newLines)).join("");
  return `--- ${headerName(`a/${path}`)}\n+++ ${headerName(`b/${path}`)}\n${body}`;
}

function formatHunk(changes: readonly LineChange[], oldLines: readonly string[], newLines: readonly string[]): string {
  const [first, last] = [changes[0]!, changes.at(-1)!];
  const [above, below] = [Math.min(CONTEXT, first.oldStart), Math.min(CONTEXT, oldLines.length - last.oldEnd)];
  const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;
  const marked = (sign: string, lines: readonly string[]): string =>
    lines.map((line) => sign + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)).join("");

  let text = `@@ -${range(first.oldStart - above, last.oldEnd + below)} +${range(first.newStart - above, last.newEnd + below)} @@\n`;
  let at = first.oldStart - above;
  for (const { oldStart, oldEnd, newStart, newEnd } of changes) {
    text +=
      marked(" ", oldLines.slice(at, oldStart)) +
      marked("-", oldLines.slice(oldStart, oldEnd)) +
      marked("+", newLines.slice(newStart, newEnd));
    at = oldEnd;
  }
  return text + marked(" ", oldLines.slice(at, at + below));
}

/** As git writes it: a tab ends a name that has spaces, and one with stranger characters is quoted as in C. */
function headerName(name: string): string {
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

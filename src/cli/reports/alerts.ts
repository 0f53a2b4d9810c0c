import { resolve } from "node:path";
import { memoized } from "../../base/cached.js";
import { displayPath, findUpwards } from "../../base/files/files.js";
import { lineChanges } from "../../base/text/line-diff.js";
import { BOM, splitLines } from "../../base/text/text.js";
import type { FindingCode, SpannedFinding } from "../../codemod/findings.js";
import { originalSourceReader } from "../../run/outcome.js";
import type { FileChange } from "../../run/run-api.js";
import type { FinishedRun } from "../../run/result.js";

const PENDING: FindingCode = "pending-rewrite";

/** A finding or a pending change, as SARIF and GitHub show it. Its path starts at the repository's root. */
export interface Alert extends Required<SpannedFinding> {
  /** The text, before the run, of the file that this finding or pending change is about. */
  readonly source: string;
  /** The pending change that the alert is about, or undefined for a finding. */
  readonly change?: FileChange;
}

type UnplacedAlert = SpannedFinding & Pick<Alert, "change">;

/** Returns a run's CI annotations (SARIF or GitHub): one per file with unwritten changes, then one per finding. */
export function alertsOf({ prepared, discovery, planned, gathered, result }: FinishedRun): Alert[] {
  const { files, summary } = result;
  const sourceOf = memoized(originalSourceReader(planned.cwd, discovery.inputs, planned.changes));
  const linesAt = memoized((path: string) => visibleLines(sourceOf(path)));
  const isPending = summary.written === 0 && !prepared?.disabled.has(PENDING);
  const found: UnplacedAlert[] = [...(isPending ? files.map(pendingOf) : []), ...(gathered?.findings ?? [])];
  return found.map((each) => {
    const { path, line, column } = each;
    // An alert with no end position extends to the end of its line.
    const end = each.end ?? { line, column: Math.max(column, widthOf(linesAt(path)[line - 1]) + 1) };
    return { ...each, path: fromRoot(path), end, source: sourceOf(path) };
  });
}

const rootOf = memoized((cwd: string) => findUpwards(cwd, ".git") ?? cwd);

/** Returns a path relative to the repository's root, where code-scanning services look for files. */
export function fromRoot(path: string): string {
  return displayPath(rootOf(process.cwd()), resolve(path));
}

/** Splits a text into lines, without its byte-order mark, which columns do not count. */
export function visibleLines(text: string): string[] {
  return splitLines(text.startsWith(BOM) ? text.slice(BOM.length) : text);
}

/** Returns one CI annotation for all of a file's change, at its first hunk, since half a fix might not compile. */
function pendingOf(change: FileChange): UnplacedAlert {
  const { path, before, after, isNew, isDeleted } = change;
  const pending = { path, line: 1, column: 1, code: PENDING, change };
  if (isNew) return { ...pending, message: "stringer-migrate would create this file; run it with --write" };
  if (isDeleted) return { ...pending, message: "stringer-migrate would delete this file; run it with --write" };
  const lines = visibleLines(before);
  const { oldStart = 0, oldEnd = 0 } = lineChanges(lines, visibleLines(after))[0] ?? {};
  const line = Math.max(1, Math.min(oldStart + 1, lines.length));
  const last = Math.max(line, oldEnd);
  const end = { line: last, column: widthOf(lines[last - 1]) + 1 };
  return { ...pending, line, end, message: "stringer-migrate would rewrite this; run it with --write" };
}

function widthOf(line = ""): number {
  return line.replace(/\r?\n$/, "").length;
}

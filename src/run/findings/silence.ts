import { memoized } from "../../base/cached.js";
import { BOM, type Position } from "../../base/text/text.js";
import type { SpannedFinding } from "../../codemod/findings.js";
import { IGNORE_MARKER, isIgnoredFor } from "../../codemod/query/ignore.js";
import { SourceFile } from "../../go/syntax/source-file.js";

/** Drops the findings that `--disable` or an `ignore-only` comment names. `sourceOf` reads a file's original text. */
export function withoutSilenced(
  findings: readonly SpannedFinding[],
  disabled: ReadonlySet<string>,
  sourceOf: (path: string) => string,
): SpannedFinding[] {
  const fileAt = memoized((path: string) => {
    const source = sourceOf(path);
    return source.includes(`${IGNORE_MARKER}-only`) ? new SourceFile(source) : undefined;
  });
  const lineStartsAt = memoized((path: string) => lineStartsOf(fileAt(path)!.source));
  return findings.filter((finding) => {
    if (disabled.has(finding.code)) return false;
    const file = fileAt(finding.path);
    if (!file) return true;
    const offsetOf = ({ line, column }: Position): number => (lineStartsAt(finding.path)[line - 1] ?? 0) + column - 1;
    return !isIgnoredFor(finding.code, file, { start: offsetOf(finding), end: offsetOf(finding.end ?? finding) });
  });
}

function lineStartsOf(source: string): number[] {
  const lineStarts = [source.startsWith(BOM) ? BOM.length : 0];
  for (const { index } of source.matchAll(/\n/g)) lineStarts.push(index + 1);
  return lineStarts;
}

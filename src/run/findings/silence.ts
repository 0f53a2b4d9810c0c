import { memoized } from "../../base/cached.js";
import { BOM, splitLines, type Position } from "../../base/text/text.js";
import type { SpannedFinding } from "../../codemod/findings.js";
import { IGNORE_MARKER, isIgnoredFor } from "../../codemod/query/ignore.js";
import { SourceFile } from "../../go/syntax/source-file.js";

interface Marked {
  readonly file: SourceFile;
  readonly lineStarts: readonly number[];
}

/** Drops the findings that `--disable` or an `ignore-only` comment names. `sourceOf` reads a file's original text. */
export function withoutSilenced(
  findings: readonly SpannedFinding[],
  disabled: ReadonlySet<string>,
  sourceOf: (path: string) => string,
): SpannedFinding[] {
  const markedAt = memoized((path: string) => markedOf(sourceOf(path)));
  return findings.filter((finding) => {
    if (disabled.has(finding.code)) return false;
    const marked = markedAt(finding.path);
    if (!marked) return true;
    const offsetOf = ({ line, column }: Position): number => (marked.lineStarts[line - 1] ?? 0) + column - 1;
    return !isIgnoredFor(finding.code, marked.file, {
      start: offsetOf(finding),
      end: offsetOf(finding.end ?? finding),
    });
  });
}

function markedOf(source: string): Marked | undefined {
  if (!source.includes(`${IGNORE_MARKER}-only`)) return undefined;
  const lineStarts = [source.startsWith(BOM) ? BOM.length : 0];
  let offset = 0;
  for (const line of splitLines(source)) {
    offset += line.length;
    lineStarts.push(offset);
  }
  return { file: new SourceFile(source), lineStarts };
}

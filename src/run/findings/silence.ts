import { memoized } from "../../base/cached.js";
import { BOM, splitLines, type Position } from "../../base/text/text.js";
import type { SpannedFinding } from "../../codemod/findings.js";
import { IGNORE_MARKER, isIgnoredFor } from "../../codemod/query/ignore.js";
import { SourceFile } from "../../go/syntax/source-file.js";

interface IndexedFile {
  readonly file: SourceFile;
  readonly lineStarts: readonly number[];
}

/** Drops the findings that `--disable` or an `ignore-only` comment names. `sourceOf` reads a file's original text. */
export function withoutSilenced(
  findings: readonly SpannedFinding[],
  disabled: ReadonlySet<string>,
  sourceOf: (path: string) => string,
): SpannedFinding[] {
  const indexedAt = memoized((path: string) => indexIfSilencing(sourceOf(path)));
  return findings.filter((finding) => {
    if (disabled.has(finding.code)) return false;
    const indexed = indexedAt(finding.path);
    if (!indexed) return true;
    const offsetOf = ({ line, column }: Position): number => (indexed.lineStarts[line - 1] ?? 0) + column - 1;
    return !isIgnoredFor(finding.code, indexed.file, {
      start: offsetOf(finding),
      end: offsetOf(finding.end ?? finding),
    });
  });
}

function indexIfSilencing(source: string): IndexedFile | undefined {
  if (!source.includes(`${IGNORE_MARKER}-only`)) return undefined;
  const lineStarts = [source.startsWith(BOM) ? BOM.length : 0];
  let offset = 0;
  for (const line of splitLines(source)) {
    offset += line.length;
    lineStarts.push(offset);
  }
  return { file: new SourceFile(source), lineStarts };
}

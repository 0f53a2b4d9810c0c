import type { Finding, FindingCode, Note } from "../../codemod/findings.js";

/** An audit reports these where another file of the package, or a migration after it, may report them again. */
const ONCE_FOR_A_PLACE: ReadonlySet<string> = new Set<FindingCode>([
  "stale-guard",
  "not-constant",
  "never-fails",
  "fails-on-target",
]);

/** Of those findings the first is kept, but for `not-constant` the last: a migration's says that the assertion stays. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ path, line, column, code }: Finding): string => `${line}:${column} ${code} ${path}`;
  const kept = new Map<string, Finding>();
  for (const finding of findings)
    if (finding.code === "not-constant" || !kept.has(keyOf(finding))) kept.set(keyOf(finding), finding);
  return findings.filter((finding) => !ONCE_FOR_A_PLACE.has(finding.code) || kept.get(keyOf(finding)) === finding);
}

/** A path has one warning at most, and a warning about no path is given once. */
export function withoutRepeatedWarnings(notes: readonly Note[]): Note[] {
  const warned = new Set<string>();
  const kept: Note[] = [];
  for (const note of notes) {
    const subject = note.path ?? note.message;
    if (!note.isWarning || !warned.has(subject)) kept.push(note);
    if (note.isWarning) warned.add(subject);
  }
  return kept;
}

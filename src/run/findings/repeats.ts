import type { Finding, FindingCode, Note } from "../../codemod/findings.js";

/** The codes that may be reported twice at one position: from two files, or by an audit and then the migration. */
const REPORTED_ONCE: ReadonlySet<string> = new Set<FindingCode>([
  "stale-guard",
  "not-constant",
  "never-fails",
  "fails-on-target",
]);

/** Drops an audit's repeated findings. The first stays, or for `not-constant` the last, which is the migration's. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ path, line, column, code }: Finding): string => `${line}:${column} ${code} ${path}`;
  const kept = new Map<string, Finding>();
  for (const finding of findings)
    if (finding.code === "not-constant" || !kept.has(keyOf(finding))) kept.set(keyOf(finding), finding);
  return findings.filter((finding) => !REPORTED_ONCE.has(finding.code) || kept.get(keyOf(finding)) === finding);
}

/** Keeps only the first warning for each path, and for each message that has no path. Other notes all stay. */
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

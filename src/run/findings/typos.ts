import { memoized } from "../../base/cached.js";
import { nearestWord } from "../../base/text/nearest-word.js";
import type { Note } from "../../codemod/findings.js";
import type { Outcome } from "../outcome.js";

const NO_CODE =
  "this ignore-only comment names no code, so it silences nothing; write ignore-only CODE and then the reason";
const NO_FINDING =
  "ignore-only stops no edit, so it cannot silence pending-rewrite; write // stringer-migrate:ignore for that";

/**
 * Returns notes on misspelt or misused codes in `--disable` and in ignore comments. An unknown code that resembles no
 * known one is accepted, since it may belong to a rule or a script of another run.
 */
export function notesOnCodes(
  disabled: Iterable<string>,
  outcomes: readonly Outcome[],
  known: ReadonlySet<string>,
): Note[] {
  const meantBy = memoized((code: string) => (known.has(code) ? undefined : nearestWord(code, known)));
  const typosAmong = (codes: Iterable<string>, subject: string): Note[] =>
    [...codes].filter(meantBy).map((code) => ({
      message: `${subject} ${code} names no known code; did you mean ${meantBy(code)}?`,
      isWarning: true,
    }));

  const notes = typosAmong(disabled, "--disable");
  for (const { input, ignoreComments = [] } of outcomes) {
    for (const { line, isForCodes, codes } of ignoreComments) {
      const place = { path: input.path, line };
      if (isForCodes) {
        if (codes.length === 0) notes.push({ ...place, message: NO_CODE, isWarning: true });
        if (codes.includes("pending-rewrite")) notes.push({ ...place, message: NO_FINDING, isWarning: true });
        for (const typo of typosAmong(codes, "ignore-only")) notes.push({ ...place, ...typo });
      } else if (codes.length > 0 && known.has(codes[0]!)) {
        const list = codes.filter((code) => known.has(code)).join(",");
        const message = `this comment silences every code and stops edits; for ${list} alone, write // stringer-migrate:ignore-only ${list}`;
        notes.push({ ...place, message });
      }
    }
  }
  return notes;
}

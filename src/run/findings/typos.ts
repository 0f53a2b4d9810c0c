import { diffChars } from "diff";
import { memoized } from "../../base/cached.js";
import type { Note } from "../../codemod/findings.js";
import type { Outcome } from "../outcome.js";

/** The length from which a misspelt code may have two wrong characters. A shorter code may have one. */
const LONG_CODE = 8;
const NO_CODE =
  "this ignore-only comment names no code, so it silences nothing; write ignore-only CODE and then the reason";
const NO_FINDING =
  "ignore-only stops no edit, so it cannot silence pending-rewrite; write // stringer-migrate:ignore for that";

/** Returns the known code that a word is probably a typo for, or undefined if none is close. */
export function nearestCode(word: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  const candidates = [...known].map((code) => ({ code, distance: distanceBetween(plain(word), plain(code)) }));
  const near = candidates.filter(({ code, distance }) => distance <= (code.length < LONG_CODE ? 1 : 2));
  return near.sort((a, b) => a.distance - b.distance)[0]?.code;
}

/**
 * Returns notes on misspelt or misused codes in `--disable` and in ignore comments. An unknown code that resembles no
 * known one is accepted, since it may belong to a rule or a script of another run.
 */
export function notesOnCodes(
  disabled: Iterable<string>,
  outcomes: readonly Outcome[],
  known: ReadonlySet<string>,
): Note[] {
  const meantBy = memoized((code: string) => (known.has(code) ? undefined : nearestCode(code, known)));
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

/** Returns the edit distance. A character that is replaced, or swapped with its neighbour, counts once. */
function distanceBetween(word: string, code: string): number {
  const kept = diffChars(word, code).filter(({ added, removed }) => !added && !removed);
  return Math.max(word.length, code.length) - kept.reduce((sum, { value }) => sum + value.length, 0);
}

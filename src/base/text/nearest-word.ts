import { diffChars } from "diff";

/** The length from which a misspelt word may have two wrong characters. A shorter word may have one. */
const LONG_WORD = 8;

/** Returns the known word that `word` is probably a typo for, or undefined if none is close. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  const candidates = [...known].map((each) => ({ each, distance: distanceBetween(plain(word), plain(each)) }));
  const near = candidates.filter(({ each, distance }) => distance <= (each.length < LONG_WORD ? 1 : 2));
  return near.sort((a, b) => a.distance - b.distance)[0]?.each;
}

/** Counts the characters of the longer word that the other lacks. A replaced or swapped character counts once. */
function distanceBetween(one: string, other: string): number {
  const kept = diffChars(one, other).filter(({ added, removed }) => !added && !removed);
  return Math.max(one.length, other.length) - kept.reduce((sum, { value }) => sum + value.length, 0);
}

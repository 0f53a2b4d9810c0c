// Recovers the changes between two texts where only the result is known, as with the output of gofmt or a script.
import { lineChanges, withoutSpace } from "./line-diff.js";
import type { Splice } from "./revision.js";
import { splitLines } from "./text.js";

interface Pair {
  readonly old: string;
  readonly now: string;
}

/** Matches a word or a punctuation character, with the white space after it. */
const WORD = /^\s+|(?:\w+|\S)\s*/g;

/** Returns word-by-word replacements that turn `before` into `after`, so that offsets can be mapped between the two. */
export function splicesBetween(before: string, after: string): Splice[] {
  const splices: Splice[] = [];
  let end = 0;
  for (const { old, now } of respacedPairs(before, after) ?? diffedPairs(before, after)) {
    end += old.length;
    if (old === now) continue;
    const kept = old.trimEnd() === now.trimEnd() ? old.trimEnd().length : 0;
    splices.push({ start: end - old.length + kept, end, text: now.slice(kept) });
  }
  return splices;
}

/**
 * Pairs the words of texts that differ only in spacing and in the punctuation that gofmt drops, and otherwise returns
 * undefined. A diff of lines could pair the wrong closing braces, and so lose track of the code between them.
 */
function respacedPairs(before: string, after: string): Pair[] | undefined {
  const news = after.match(WORD) ?? [];
  const pairs: Pair[] = [];
  let at = 0;
  for (const old of before.match(WORD) ?? []) {
    if (old.trimEnd() === news[at]?.trimEnd()) pairs.push({ old, now: news[at++]! });
    else if (/^[;,()]/.test(old)) pairs.push({ old, now: "" });
    else return undefined;
  }
  return at === news.length ? pairs : undefined;
}

function diffedPairs(before: string, after: string): Pair[] {
  return [...pairsOf(splitLines(before), splitLines(after))].flatMap((lines) =>
    lines.old === lines.now ? lines : [...pairsOf(lines.old.match(WORD) ?? [], lines.now.match(WORD) ?? [])],
  );
}

/** Pairs each old line or word with its new version. A diff hunk that changes their number is paired as a whole. */
function* pairsOf(olds: readonly string[], news: readonly string[]): Generator<Pair> {
  let oldAt = 0;
  let newAt = 0;
  for (const { oldStart, oldEnd, newStart, newEnd } of lineChanges(olds.map(withoutSpace), news.map(withoutSpace))) {
    if (oldEnd - oldStart === newEnd - newStart) continue;
    while (oldAt < oldStart) yield { old: olds[oldAt++]!, now: news[newAt++]! };
    yield { old: olds.slice(oldStart, oldEnd).join(""), now: news.slice(newStart, newEnd).join("") };
    oldAt = oldEnd;
    newAt = newEnd;
  }
  while (oldAt < olds.length) yield { old: olds[oldAt++]!, now: news[newAt++]! };
}

// The splices that turn a text into another which came whole: from gofmt, or from a script.
import { lineChanges, withoutSpace } from "./line-diff.js";
import type { Splice } from "./revision.js";
import { splitLines } from "./text.js";

/** A stretch of the old text, and what stands for it in the new one. */
interface Pair {
  readonly old: string;
  readonly now: string;
}

/** A word or a sign, with the space after it. */
const WORD = /^\s+|(?:\w+|\S)\s*/g;

/** They are as small as the two texts' words allow, so that what stays can be traced. */
export function splicesBetween(before: string, after: string): Splice[] {
  const splices: Splice[] = [];
  let end = 0;
  for (const lines of pairsOf(splitLines(before), splitLines(after))) {
    const words = lines.old === lines.now ? [lines] : pairsOf(lines.old.match(WORD) ?? [], lines.now.match(WORD) ?? []);
    for (const { old, now } of words) {
      end += old.length;
      if (old === now) continue;
      const kept = old.trimEnd() === now.trimEnd() ? old.trimEnd().length : 0;
      splices.push({ start: end - old.length + kept, end, text: now.slice(kept) });
    }
  }
  return splices;
}

/** One beside one where they line up, and otherwise several beside several. */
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

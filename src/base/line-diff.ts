import { diffArrays } from "diff";

/** Lines `[oldStart, oldEnd)` become lines `[newStart, newEnd)`. They count from 0. */
export interface LineChange {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

type Pair = readonly [number, number];

/** The search is quadratic in the lines that differ. Past this many, a longer diff is taken over a slower one. */
const MAX_EDIT_LENGTH = 600;

export function lineChanges(before: readonly string[], after: readonly string[]): LineChange[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [oldLines, newLines] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];

  const changes: LineChange[] = [];
  let [oldStart, newStart] = [head, head];
  for (const [oldAt, newAt] of [...commonLines(oldLines, newLines), [oldLines.length, newLines.length] as const]) {
    const [oldAnchor, newAnchor] = [head + oldAt, head + newAt];
    // The search may have passed over equal lines at either end of a stretch.
    let [oldEnd, newEnd] = [oldAnchor, newAnchor];
    const bothLeft = (): boolean => oldStart < oldEnd && newStart < newEnd;
    for (; bothLeft() && before[oldStart] === after[newStart]; oldStart++) newStart++;
    for (; bothLeft() && before[oldEnd - 1] === after[newEnd - 1]; oldEnd--) newEnd--;
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldAnchor + 1, newAnchor + 1];
  }
  return changes;
}

/** The index in `before` of the line that became `after[index]`, or of the nearest one. */
export function originalLine(
  before: readonly string[],
  after: readonly string[],
  changes: readonly LineChange[],
  index: number,
): number {
  const change = changes.findLast(({ newStart }) => newStart <= index);
  if (!change) return index;
  const { oldStart, oldEnd, newStart, newEnd } = change;
  if (index >= newEnd) return oldEnd + index - newEnd;
  const realigned = before.slice(oldStart, oldEnd).map(withoutSpace).indexOf(withoutSpace(after[index]!));
  return Math.max(0, realigned >= 0 ? oldStart + realigned : Math.min(oldStart + index - newStart, oldEnd - 1));
}

export function withoutSpace(line: string): string {
  return line.replace(/\s+/g, "");
}

/** Pairs of indexes of equal lines, in order. */
function commonLines(before: readonly string[], after: readonly string[]): Pair[] {
  const [oldCounts, newCounts] = [tally(before), tally(after)];
  const among = (wanted: (line: string) => boolean): Pair[] | undefined => {
    const indexes = (lines: readonly string[]): number[] => [...lines.keys()].filter((at) => wanted(lines[at]!));
    return align(indexes(before), indexes(after), (a, b) => before[a] === after[b]);
  };
  // A line that only one side has cannot be common, and in a codemod that is nearly every changed line.
  // If too many others differ, they are lines such as `}`, which the edits made more or fewer.
  return (
    among((line) => oldCounts.has(line) && newCounts.has(line)) ??
    among((line) => oldCounts.get(line) === newCounts.get(line)) ??
    []
  );
}

function align(olds: number[], news: number[], comparator: (a: number, b: number) => boolean): Pair[] | undefined {
  const runs = diffArrays(olds, news, { comparator, maxEditLength: MAX_EDIT_LENGTH });
  if (!runs) return undefined;
  const pairs: Pair[] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let left = count; left > 0; left--) pairs.push([olds[oldAt++]!, news[newAt++]!]);
  }
  return pairs;
}

function tally(lines: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

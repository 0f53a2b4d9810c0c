import { diffArrays } from "diff";

/** Lines `[oldStart, oldEnd)` become lines `[newStart, newEnd)`. They count from 0. */
export interface LineChange {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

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
  for (const [oldIndex, newIndex] of [
    ...commonLines(oldLines, newLines),
    [oldLines.length, newLines.length] as const,
  ]) {
    const [oldEnd, newEnd] = [head + oldIndex, head + newIndex];
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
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
function commonLines(before: readonly string[], after: readonly string[]): (readonly [number, number])[] {
  // A line that only one side has cannot be common. In a codemod that is nearly every changed line.
  const shared = (lines: readonly string[], other: ReadonlySet<string>): number[] =>
    [...lines.keys()].filter((index) => other.has(lines[index]!));
  const [oldShared, newShared] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const comparator = (a: number, b: number): boolean => before[a] === after[b];
  const runs = diffArrays(oldShared, newShared, { comparator, maxEditLength: MAX_EDIT_LENGTH });
  if (!runs)
    return before.length === after.length ? oldShared.filter((at) => comparator(at, at)).map((at) => [at, at]) : [];

  const pairs: [number, number][] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let left = count; left > 0; left--) pairs.push([oldShared[oldAt++]!, newShared[newAt++]!]);
  }
  return pairs;
}

import { diffArrays } from "diff";
import { cached } from "../cached.js";

/** One changed block: old lines `[oldStart, oldEnd)` become new lines `[newStart, newEnd)`, counted from 0. */
export interface LineChange {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

interface CommonLines {
  readonly oldAt: number;
  readonly newAt: number;
  length: number;
}

/** The search for a minimal diff gives up past this many differing lines, because its time is quadratic in them. */
const MAX_EDIT_LENGTH = 600;

export function lineChanges(before: readonly string[], after: readonly string[]): LineChange[] {
  const { head, tail } = sameAtEnds(before, after);
  const oldLines = before.slice(head, before.length - tail);
  const newLines = after.slice(head, after.length - tail);

  const changes: LineChange[] = [];
  let oldStart = head;
  let newStart = head;
  const last = { oldAt: oldLines.length, newAt: newLines.length, length: 0 };
  for (const { oldAt, newAt, length } of [...commonLines(oldLines, newLines), last]) {
    const oldAnchor = head + oldAt;
    const newAnchor = head + newAt;
    // The search may have skipped equal lines at either end of a changed block.
    let oldEnd = oldAnchor;
    let newEnd = newAnchor;
    const bothLeft = (): boolean => oldStart < oldEnd && newStart < newEnd;
    while (bothLeft() && before[oldStart] === after[newStart]) {
      oldStart++;
      newStart++;
    }
    while (bothLeft() && before[oldEnd - 1] === after[newEnd - 1]) {
      oldEnd--;
      newEnd--;
    }
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    oldStart = oldAnchor + length;
    newStart = newAnchor + length;
  }
  return changes;
}

/** Returns the lengths of the common prefix and the common suffix of two sequences. The two never overlap. */
export function sameAtEnds(before: ArrayLike<string>, after: ArrayLike<string>): { head: number; tail: number } {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { head, tail };
}

export function withoutSpace(line: string): string {
  return line.replace(/\s+/g, "");
}

function commonLines(before: readonly string[], after: readonly string[]): CommonLines[] {
  const ids = new Map<string, number>();
  const idOf = (line: string): number => cached(ids, line, () => ids.size);
  const olds = Int32Array.from(before, idOf);
  const news = Int32Array.from(after, idOf);
  const oldCounts = countIds(olds, ids.size);
  const newCounts = countIds(news, ids.size);
  ids.clear();
  const among = (wanted: (id: number) => boolean): CommonLines[] | undefined => {
    const indexes = (lines: Int32Array): number[] => [...lines.keys()].filter((at) => wanted(lines[at]!));
    return align(indexes(olds), indexes(news), (a, b) => olds[a] === news[b]);
  };
  // A line that only one side has cannot be common, and in a codemod that is nearly every changed line.
  // If too many others differ, they are lines such as `}`, which the edits made more or fewer.
  return (
    among((id) => oldCounts[id]! > 0 && newCounts[id]! > 0) ?? among((id) => oldCounts[id] === newCounts[id]) ?? []
  );
}

function align(
  olds: number[],
  news: number[],
  comparator: (a: number, b: number) => boolean,
): CommonLines[] | undefined {
  const hunks = diffArrays(olds, news, { comparator, maxEditLength: MAX_EDIT_LENGTH });
  if (!hunks) return undefined;
  const blocks: CommonLines[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  for (const { added, removed, count } of hunks) {
    if (added) newIndex += count;
    else if (removed) oldIndex += count;
    for (let left = added || removed ? 0 : count; left > 0; left--) {
      const oldAt = olds[oldIndex++]!;
      const newAt = news[newIndex++]!;
      const last = blocks.at(-1);
      if (last && last.oldAt + last.length === oldAt && last.newAt + last.length === newAt) last.length++;
      else blocks.push({ oldAt, newAt, length: 1 });
    }
  }
  return blocks;
}

function countIds(ids: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size);
  for (const id of ids) counts[id]!++;
  return counts;
}

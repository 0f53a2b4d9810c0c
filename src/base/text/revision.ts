// A text that is made from another. magic-string makes the changes, and its map leads from one text to the other.
import MagicString, { type SourceMapSegment } from "magic-string";
import { firstIndex, type Span } from "./text.js";

/** The span becomes the text. An empty span is an insertion. */
export interface Splice extends Span {
  readonly text: string;
}

/** The span, with any splices in it, goes in front of the character at `to`. */
export interface Move extends Span {
  readonly to: number;
}

export type TextChange = Splice | Move;

/** It is plain data, so that it can come from a worker thread. */
export interface Revision {
  readonly before: string;
  readonly after: string;
  /** At the offsets of `before`, with any moves last. */
  readonly changes: readonly TextChange[];
  /** Only if edits made it. Unlike the changes, they tell a repeated stretch from new text. */
  readonly pieces?: readonly Piece[];
}

/** A stretch of the text after a revision. */
export interface Piece extends Span {
  readonly isKept: boolean;
  /** The stretch that it keeps, or else the start of the code whose edit wrote it. */
  readonly from: Span;
}

/** In the order of the new text. Of a revision that only splices, they are the stretches that it keeps. */
export function piecesOfRevision({ before, changes, pieces }: Revision): readonly Piece[] {
  if (pieces) return pieces;
  const splices = changes.filter((change) => "text" in change).sort((a, b) => a.start - b.start || a.end - b.end);
  const kept: Piece[] = [];
  let reached = 0;
  let shift = 0;
  for (const { start, end, text } of [...splices, { start: before.length, end: before.length, text: "" }]) {
    const from = { start: reached, end: start };
    if (start > reached) kept.push({ start: reached + shift, end: start + shift, isKept: true, from });
    shift += text.length - (end - start);
    reached = end;
  }
  return kept;
}

export function revise(before: string, changes: readonly TextChange[]): Revision {
  const after = applyChanges(before, changes).toString();
  return { before, after, changes };
}

function applyChanges(text: string, changes: readonly TextChange[]): MagicString {
  const magic = new MagicString(text);
  for (const change of changes) {
    if ("to" in change) magic.move(change.start, change.end, change.to);
    else if (change.start === change.end) magic.appendLeft(change.start, change.text);
    else magic.update(change.start, change.end, change.text);
  }
  return magic;
}

/** Where the characters of a revision came from, and where they went. */
export class RevisionMap {
  /** Each has an offset after the revision first, and the one before it last. */
  private readonly segments: readonly SourceMapSegment[];
  private readonly spliced = new Set<number>();

  constructor({ before, changes }: Revision) {
    // The map of a text has an entry for every line. That of a blank of the same length has one for each change,
    // and its columns are the offsets that are wanted.
    const blank = (text: string): string => " ".repeat(text.length);
    const blanks = changes.map((change) => ("to" in change ? change : { ...change, text: blank(change.text) }));
    const magic = applyChanges(blank(before), blanks);
    magic.addSourcemapLocation(Math.max(0, before.length - 1));
    for (const change of changes) {
      magic.addSourcemapLocation(Math.max(0, ("to" in change ? change.end : change.start) - 1));
      if ("text" in change && change.end > change.start) this.spliced.add(change.start);
    }
    this.segments = magic.generateDecodedMap().mappings[0]!;
  }

  /** Where a character was before. For new text, that is the place which it took. */
  originOf(offset: number): number {
    const index = firstIndex(this.segments, ([generated]) => generated > offset) - 1;
    if (index < 0) return 0;
    const [generated, , , original = 0] = this.segments[index]!;
    if (this.spliced.has(original)) return original;
    // A stretch that is kept has an entry for its last character too. What lies beyond that one is new.
    const next = this.segments[index + 1];
    const isKept = next !== undefined && next[0] - generated === next[3]! - original;
    return original + (isKept ? offset - generated : Math.min(offset - generated, 1));
  }

  /** Where a character went, in a revision that only inserts. */
  placeOf(offset: number): number {
    const index = firstIndex(this.segments, ([, , , original]) => original! > offset) - 1;
    const [generated = 0, , , original = 0] = this.segments[index] ?? [];
    return generated + offset - original;
  }
}

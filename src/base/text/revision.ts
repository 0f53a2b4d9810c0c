// A revision is a text together with the changes that made it from an earlier text. magic-string applies the changes,
// and its source map translates offsets between the two.
import MagicString, { type SourceMapSegment } from "magic-string";
import { firstIndex, type Span } from "./text.js";

/** A change that replaces the span with `text`. An empty span is an insertion. */
export interface Splice extends Span {
  readonly text: string;
}

/** A change that moves the span, with any splices in it, in front of the character at offset `to`. */
export interface Move extends Span {
  readonly to: number;
}

export type TextChange = Splice | Move;

/** A text before and after some changes. It is plain data, so that a worker thread can send it. */
export interface Revision {
  readonly before: string;
  readonly after: string;
  /** The changes, with offsets into `before`. Those that move text come after those that replace it. */
  readonly changes: readonly TextChange[];
  /** Where each part of `after` came from. Only edits record this; it tells copied text from newly written text. */
  readonly segments?: readonly RevisionSegment[];
}

/** A span of the text after an edit, which was either copied from the old text or newly written. */
export interface RevisionSegment extends Span {
  readonly isKept: boolean;
  /** Where this segment came from in the old text: the span it copies or, for new text, the node that was edited. */
  readonly from: Span;
}

/**
 * Returns the new text's spans in order, each with the old span that it came from. If the revision recorded no spans,
 * returns just the unchanged ones.
 */
export function segmentsOfRevision({ before, changes, segments }: Revision): readonly RevisionSegment[] {
  if (segments) return segments;
  const splices = changes.filter((change) => "text" in change).sort((a, b) => a.start - b.start || a.end - b.end);
  const kept: RevisionSegment[] = [];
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

/** Translates offsets between the old and the new text of a revision. */
export class RevisionMap {
  /** The source map's segments. Each starts with an offset in the new text and ends with one in the old text. */
  private readonly segments: readonly SourceMapSegment[];
  private readonly spliced = new Set<number>();

  constructor({ before, changes }: Revision) {
    // Map a single line of spaces of the same length in place of the text. The map then has one segment for each
    // change, not for each line, and its columns are offsets.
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

  /**
   * Returns the old offset of a character of the new text. Newly written text maps to the start of what it replaced.
   */
  originOf(offset: number): number {
    const index = firstIndex(this.segments, ([generated]) => generated > offset) - 1;
    if (index < 0) return 0;
    const [generated, , , original = 0] = this.segments[index]!;
    if (this.spliced.has(original)) return original;
    // A kept span has a segment for its last character too. Any text after that character is new.
    const next = this.segments[index + 1];
    const isKept = next !== undefined && next[0] - generated === next[3]! - original;
    return original + (isKept ? offset - generated : Math.min(offset - generated, 1));
  }

  /** Maps an offset in the old text to the edited text. Valid only if all the edits were insertions. */
  newOffsetOf(offset: number): number {
    const index = firstIndex(this.segments, ([, , , original]) => original! > offset) - 1;
    const [generated = 0, , , original = 0] = this.segments[index] ?? [];
    return generated + offset - original;
  }
}

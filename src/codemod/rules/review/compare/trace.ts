// Traces each character of an edited text back to the original, through all the revisions between them. If `f(a)`
// became `g(a, 0)`, the `a` leads to the old `a`, and the `0` to the span that its edit replaced.
import { addTo } from "../../../../base/lists.js";
import { segmentsOfRevision, type RevisionSegment, type Revision } from "../../../../base/text/revision.js";
import { contains, firstIndex, type Span } from "../../../../base/text/text.js";

/** The source of an edited text's character: its old position if `isKept`, or else the span that an edit replaced. */
export interface Origin extends Span {
  readonly isKept: boolean;
}

export class Trace {
  /** The final text's spans in order, each with its origin. Text added by formatting or for imports is left out. */
  private readonly segments: readonly RevisionSegment[];

  /** Takes the revisions in order: the first holds the rule's edits, and the rest format the text and fix imports. */
  constructor([first, ...rest]: readonly Revision[]) {
    let segments = first ? segmentsOfRevision(first) : [];
    for (const revision of rest)
      segments = segmentsOfRevision(revision).flatMap((segment) => tracedBack(segment, segments));
    this.segments = segments;
  }

  originOf(offset: number): Origin | undefined {
    const segment = this.segmentAt(offset);
    if (!segment) return undefined;
    if (!segment.isKept) return { ...segment.from, isKept: false };
    const start = segment.from.start + offset - segment.start;
    return { start, end: start + 1, isKept: true };
  }

  isUntouched(span: Span): boolean {
    const segment = this.segmentAt(span.start);
    return segment !== undefined && segment.isKept && contains(segment, span);
  }

  /** Maps old offsets to new ones. A dropped character has no entry, and a repeated one has several offsets. */
  newOffsetsOf(offsets: readonly number[]): ReadonlyMap<number, readonly number[]> {
    const sorted = [...new Set(offsets)].sort((a, b) => a - b);
    const places = new Map<number, number[]>();
    for (const { start, from, isKept } of this.segments) {
      if (!isKept) continue;
      const first = firstIndex(sorted, (offset) => offset >= from.start);
      const last = firstIndex(sorted, (offset) => offset >= from.end);
      for (const offset of sorted.slice(first, last)) addTo(places, offset, start + offset - from.start);
    }
    return places;
  }

  private segmentAt(offset: number): RevisionSegment | undefined {
    const segment = this.segments[firstIndex(this.segments, ({ end }) => end > offset)];
    return segment && segment.start <= offset ? segment : undefined;
  }
}

/** Maps a span that a later edit pass kept back to the original text, through the `earlier` passes' segments. */
function tracedBack({ start, from, isKept }: RevisionSegment, earlier: readonly RevisionSegment[]): RevisionSegment[] {
  if (!isKept) return [];
  const first = firstIndex(earlier, ({ end }) => end > from.start);
  const last = firstIndex(earlier, (each) => each.start >= from.end);
  return earlier.slice(first, last).map((each) => {
    const shared = { start: Math.max(each.start, from.start), end: Math.min(each.end, from.end) };
    const source = each.isKept ? shifted(shared, each.from.start - each.start) : each.from;
    return { ...shifted(shared, start - from.start), from: source, isKept: each.isKept };
  });
}

function shifted({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}

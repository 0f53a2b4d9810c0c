// Traces each character of an edited text back to the original, through all the revisions between them. If `f(a)`
// became `g(a, 0)`, the `a` leads to the old `a`, and the `0` to the span that its edit replaced.
import { addTo } from "../../../../base/lists.js";
import { piecesOfRevision, type Piece, type Revision } from "../../../../base/text/revision.js";
import { contains, firstIndex, type Span } from "../../../../base/text/text.js";

/** The source of a new character in the old text: the same character if kept, else the span that its edit replaced. */
export interface Origin extends Span {
  readonly isKept: boolean;
}

export class Trace {
  /** The kept and rewritten segments of the final text, in order. Text added by formatting or for imports has none. */
  private readonly pieces: readonly Piece[];

  /** Takes the revisions in order: the first holds the rule's edits, and the rest format the text and fix imports. */
  constructor([first, ...rest]: readonly Revision[]) {
    let pieces = first ? piecesOfRevision(first) : [];
    for (const revision of rest) pieces = piecesOfRevision(revision).flatMap((piece) => tracedBack(piece, pieces));
    this.pieces = pieces;
  }

  originOf(offset: number): Origin | undefined {
    const piece = this.pieceAt(offset);
    if (!piece) return undefined;
    if (!piece.isKept) return { ...piece.from, isKept: false };
    const start = piece.from.start + offset - piece.start;
    return { start, end: start + 1, isKept: true };
  }

  isUntouched(span: Span): boolean {
    const piece = this.pieceAt(span.start);
    return piece !== undefined && piece.isKept && contains(piece, span);
  }

  /** Maps old offsets to new ones. A dropped character has no entry, and a repeated one has several offsets. */
  newOffsetsOf(offsets: readonly number[]): ReadonlyMap<number, readonly number[]> {
    const sorted = [...new Set(offsets)].sort((a, b) => a - b);
    const places = new Map<number, number[]>();
    for (const { start, from, isKept } of this.pieces) {
      if (!isKept) continue;
      const first = firstIndex(sorted, (offset) => offset >= from.start);
      const last = firstIndex(sorted, (offset) => offset >= from.end);
      for (const offset of sorted.slice(first, last)) addTo(places, offset, start + offset - from.start);
    }
    return places;
  }

  private pieceAt(offset: number): Piece | undefined {
    const piece = this.pieces[firstIndex(this.pieces, ({ end }) => end > offset)];
    return piece && piece.start <= offset ? piece : undefined;
  }
}

/** Maps a segment of a later revision through the `earlier` segments, so that it refers to the original text. */
function tracedBack({ start, from, isKept }: Piece, earlier: readonly Piece[]): Piece[] {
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

// Where each character of an edited text comes from, through all the revisions that made it.
import { addTo } from "../../../../base/lists.js";
import { piecesOfRevision, type Piece, type Revision } from "../../../../base/text/revision.js";
import { contains, firstIndex, type Span } from "../../../../base/text/text.js";

/** A character that was kept, or the old code whose edit wrote it. What only formats or imports has none. */
export interface Origin extends Span {
  readonly isKept: boolean;
}

export class Trace {
  /** In the order of the last text. */
  private readonly pieces: readonly Piece[];

  /** The first revision has the rule's edits, and the rest tidy up after them. */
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

  /** Where some characters of the first text went. One that is dropped has no place, and one that is repeated has several. */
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

/** A piece of one revision, as pieces of the text before the earlier ones. */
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

// Applies nested edits in one pass. The result is printed as chunks of the original, each followed by new text, and
// magic-string then drops, moves and joins the chunks at the original's offsets. For example, an edit that turns
// `f(a, b)` into `g(b, a)` prints "g(", the chunk `b`, ", ", the chunk `a` and ")".
import { revise, type RevisionSegment, type Revision, type TextChange } from "../../base/text/revision.js";
import { contains, firstIndex, outerFirst, type Span } from "../../base/text/text.js";
import type { Watched, Watches } from "./check/watches.js";
import { keep, type Edit, type Kept } from "./edit.js";
import type { Nested } from "./nest.js";

/** Where an edit, a tracked node or a comment ends up in the edited text. Repeated code has one for each copy. */
export interface OutputSpan<T> {
  readonly of: T;
  start: number;
  end: number;
}

/** The edited text before its syntax is checked, with lists of spans in it, sorted by position, outer ones first. */
export interface Draft {
  readonly revision: Revision;
  readonly edits: OutputSpan<Edit>[];
  readonly watched: OutputSpan<Watched>[];
  readonly floating: OutputSpan<string>[];
}

/** A span of the original text that is copied to the edited text, and the new text that follows it there. */
interface Chunk {
  readonly start: number;
  end: number;
  following: string;
  /** Where the next kept span starts in the original. Undefined if this span repeats text that another one keeps. */
  limit?: number;
}

/** A point where copying the original text pauses: a nested edit, or an end of a node whose new span is tracked. */
interface Event extends Span {
  readonly rank: number;
  readonly subject: Nested | OutputSpan<Watched>;
}

/** The order in which things at one offset are printed: a node's end, an insertion, the next node's start, its edit. */
const RANKS = { close: 0, insert: 1, open: 2, replace: 3, remove: 3 };

/** A printing task. It yields its nested tasks, and the caller finishes each before resuming it. */
type PrintTask = Generator<PrintTask, void>;

export function apply(source: string, edits: readonly Nested[], watches: Watches): Draft {
  const printer = new DraftPrinter(source, watches);
  // A stack in place of recursion, since edits nest as deep as a chain of calls is long.
  const stack = [printer.kept(keep({ start: 0, end: source.length }), undefined, edits)];
  while (stack.length > 0) {
    const nested = stack.at(-1)!.next().value;
    if (nested) stack.push(nested);
    else stack.pop();
  }
  const revision: Revision = { ...revise(source, changesOf(source, printer.chunks)), segments: printer.segments };
  return { revision, edits: printer.edits, watched: printer.watched, floating: printer.floating };
}

class DraftPrinter {
  readonly chunks: Chunk[] = [{ start: 0, end: 0, following: "" }];
  readonly edits: OutputSpan<Edit>[] = [];
  readonly watched: OutputSpan<Watched>[] = [];
  readonly floating: OutputSpan<string>[] = [];
  readonly segments: RevisionSegment[] = [];
  private length = 0;
  private endsInSlash = false;

  constructor(
    private readonly source: string,
    private readonly watches: Watches,
  ) {}

  *kept(kept: Kept, outer: Edit | undefined, inner: readonly Nested[]): PrintTask {
    // Keep a division and a dereference apart, since `/*` would start a comment.
    if (this.endsInSlash && this.source[kept.start] === "*") this.write(" ");
    let reached = kept.start;
    for (const { start, end, rank, subject } of eventsOf(inner, this.watches.in(kept, outer, inner))) {
      // Edits may reach into the space around their anchors, and so into each other or out of the kept text.
      this.copy(reached, Math.min(start, kept.end));
      reached = Math.max(reached, end);
      if ("edit" in subject) yield this.edit(subject);
      else if (rank === RANKS.open) this.open(subject);
      else this.close(subject);
    }
    this.copy(reached, kept.end);
  }

  private *edit({ edit, inner }: Nested): PrintTask {
    const placed = { of: edit, start: this.length, end: this.length };
    this.edits.push(placed);
    // An empty chunk makes the new text map back to this edit, and not to the text before it.
    if (edit.kind === "replace") this.chunks.push({ start: edit.start, end: edit.start, following: "" });
    for (const part of edit.parts) {
      if (typeof part === "string") this.writeFor(edit, part);
      else if (part.kind === "floating") this.floating.push({ of: part.text, start: this.length, end: this.length });
      else yield this.kept(part, edit, within(part, inner));
    }
    placed.end = this.length;
  }

  private open(placed: OutputSpan<Watched>): void {
    placed.start = this.length;
    this.watched.push(placed);
    if (placed.of.isInParentheses) this.write("(");
  }

  private close(placed: OutputSpan<Watched>): void {
    if (placed.of.isInParentheses) this.write(")");
    placed.end = this.length;
  }

  private copy(start: number, end: number): void {
    if (end <= start) return;
    const last = this.chunks.at(-1)!;
    if (last.end === start && last.start < start && last.following === "") last.end = end;
    else this.chunks.push({ start, end, following: "" });
    this.addSegment(end - start, { start, end }, true);
    this.length += end - start;
    this.endsInSlash = this.source[end - 1] === "/";
  }

  private writeFor({ node }: Edit, text: string): void {
    const { start, end } = node.type === "run" ? (node.children[0] ?? node) : node;
    this.addSegment(text.length, { start, end }, false);
    this.write(text);
  }

  private addSegment(length: number, from: Span, isKept: boolean): void {
    if (length > 0) this.segments.push({ start: this.length, end: this.length + length, from, isKept });
  }

  private write(text: string): void {
    this.chunks.at(-1)!.following += text;
    this.length += text.length;
    this.endsInSlash = text.endsWith("/");
  }
}

function eventsOf(inner: readonly Nested[], watches: readonly Watched[]): Event[] {
  const sorted = watches.toSorted((a, b) => outerFirst(a.node, b.node));
  const outputSpans = sorted.map((of) => ({ of, start: 0, end: 0 }));
  const events: Event[] = inner.map((subject) => {
    const { start, end, kind } = subject.edit;
    return { start, end, rank: RANKS[kind], subject };
  });
  const mark = (at: number, rank: number, subject: OutputSpan<Watched>): number =>
    events.push({ start: at, end: at, rank, subject });
  for (const placed of outputSpans) mark(placed.of.node.start, RANKS.open, placed);
  for (const placed of outputSpans.toReversed()) mark(placed.of.node.end, RANKS.close, placed);
  return events.sort((a, b) => a.start - b.start || a.rank - b.rank);
}

/** Returns the edits that lie inside a span that an outer edit keeps. `edits` must be sorted by `anchor.start`. */
function within(kept: Kept, edits: readonly Nested[]): readonly Nested[] {
  const first = firstIndex(edits, ({ edit }) => edit.anchor.start >= kept.start);
  const last = firstIndex(edits, ({ edit }) => edit.anchor.start > kept.end);
  return edits.slice(first, last).filter(({ edit }) => contains(kept, edit.anchor));
}

/** Returns the replacements and moves that turn the source into the given chunks, in their order. */
function changesOf(source: string, chunks: readonly Chunk[]): TextChange[] {
  const staying = withoutCopies(source, chunks);
  const changes: TextChange[] = [];
  const blocks: { start: number; end: number }[] = [];
  for (const { start, end, limit, following } of staying) {
    if (end < limit! || following !== "") changes.push({ start: end, end: limit!, text: following });
    const block = blocks.at(-1);
    if (block?.end === start) block.end = limit!;
    else blocks.push({ start, end: limit! });
  }
  for (let index = blocks.length - 2; index >= 0; index--)
    changes.push({ ...blocks[index]!, to: blocks[index + 1]!.start });
  return changes;
}

/** Turns each repeated use of a source span into inserted text, since magic-string can move text but not copy it. */
function withoutCopies(source: string, [head, ...rest]: readonly Chunk[]): Chunk[] {
  let last = head!;
  for (const chunk of rest.toSorted(outerFirst)) {
    const isTaken = chunk.start < last.end || (chunk.end === last.end && chunk.start === last.start);
    if (isTaken) continue;
    last.limit = chunk.start;
    last = chunk;
  }
  last.limit = source.length;
  const staying = [head!];
  for (const chunk of rest) {
    if (chunk.limit !== undefined) staying.push(chunk);
    else staying.at(-1)!.following += source.slice(chunk.start, chunk.end) + chunk.following;
  }
  return staying;
}

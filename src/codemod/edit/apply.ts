// Makes nested edits in one go. They are spelt out as a row of the original's stretches, each with the new text that
// follows it, and magic-string then drops, moves and joins those at the original's offsets.
import { revise, type TextChange, type Revision } from "../../base/revision.js";
import { contains, firstIndex, type Span } from "../../base/text.js";
import { keep, type Edit, type Kept } from "./edit.js";
import type { Nested } from "./nest.js";

/** Code of the original that is to be found again in the result. */
export interface Watch {
  readonly node: Span;
  isInParentheses: boolean;
}

/** What to watch in some kept text, given the edit that keeps it and those directly in it. */
export type Watcher<W> = (kept: Kept, owner: Edit | undefined, inner: readonly Edit[]) => readonly W[];

/** Something with its span in the result. What an edit repeats has several. */
export interface Placed<T> {
  readonly of: T;
  start: number;
  end: number;
}

/** Each list is in the order of the result, outer before inner. */
export interface Draft<W> {
  readonly revision: Revision;
  readonly edits: Placed<Edit>[];
  readonly watched: Placed<W>[];
  readonly floating: Placed<string>[];
}

interface Stretch {
  readonly start: number;
  end: number;
  following: string;
  /** For one that stays, as against a copy: where the next such stretch of the original starts. */
  limit?: number;
}

/** An edit in kept text, or one end of something watched there. */
interface Event<W> extends Span {
  readonly rank: number;
  readonly subject: Nested | Placed<W>;
}

/** The order of events at one offset. An insertion is outside the nodes on either side of it. */
const RANKS = { close: 0, insert: 1, open: 2, replace: 3, remove: 3 };

export function apply<W extends Watch>(source: string, edits: readonly Nested[], watcher: Watcher<W>): Draft<W> {
  const row = new Row(source, watcher);
  row.spell(edits);
  const revision = revise(source, changesOf(source, row.stretches));
  return { revision, edits: row.edits, watched: row.watched, floating: row.floating };
}

class Row<W extends Watch> {
  readonly stretches: Stretch[] = [{ start: 0, end: 0, following: "" }];
  readonly edits: Placed<Edit>[] = [];
  readonly watched: Placed<W>[] = [];
  readonly floating: Placed<string>[] = [];
  private length = 0;
  private endsInSlash = false;
  /** A stack in place of recursion, since edits nest as deep as a chain of calls is long. */
  private readonly tasks: (() => void)[] = [];

  constructor(
    private readonly source: string,
    private readonly watcher: Watcher<W>,
  ) {}

  spell(edits: readonly Nested[]): void {
    this.kept(keep({ start: 0, end: this.source.length }), undefined, edits);
    while (this.tasks.length > 0) this.tasks.pop()!();
  }

  private kept(kept: Kept, owner: Edit | undefined, inner: readonly Nested[]): void {
    // A division and a dereference must not start a comment.
    if (this.endsInSlash && this.source[kept.start] === "*") this.write(" ");
    const watches = this.watcher(
      kept,
      owner,
      inner.map(({ edit }) => edit),
    );
    if (inner.length === 0 && watches.length === 0) return this.copy(kept.start, kept.end);
    const events = eventsOf(inner, watches);
    let reached = kept.start;
    let next = 0;
    const step = (): void => {
      while (next < events.length) {
        const { start, end, rank, subject } = events[next++]!;
        // Edits may reach into the space around their anchors, and so into each other or out of the kept text.
        this.copy(reached, Math.min(start, kept.end));
        reached = Math.max(reached, end);
        if ("edit" in subject) {
          this.tasks.push(step);
          return this.edit(subject);
        }
        if (rank === RANKS.open) this.open(subject);
        else this.close(subject);
      }
      this.copy(reached, kept.end);
    };
    this.tasks.push(step);
  }

  private edit({ edit, inner }: Nested): void {
    const placed = { of: edit, start: this.length, end: this.length };
    this.edits.push(placed);
    // With a stretch of its own, the new text is traced to this edit and not to the one before.
    if (edit.kind === "replace") this.stretches.push({ start: edit.start, end: edit.start, following: "" });
    let next = 0;
    const step = (): void => {
      const part = edit.parts[next++];
      placed.end = this.length;
      if (part === undefined) return;
      this.tasks.push(step);
      if (typeof part === "string") this.write(part);
      else if (part.kind === "floating") this.floating.push({ of: part.text, start: this.length, end: this.length });
      else this.kept(part, edit, within(part, inner));
    };
    step();
  }

  private open(placed: Placed<W>): void {
    placed.start = this.length;
    this.watched.push(placed);
    if (placed.of.isInParentheses) this.write("(");
  }

  private close(placed: Placed<W>): void {
    if (placed.of.isInParentheses) this.write(")");
    placed.end = this.length;
  }

  private copy(start: number, end: number): void {
    if (end <= start) return;
    const last = this.stretches.at(-1)!;
    if (last.end === start && last.start < start && last.following === "") last.end = end;
    else this.stretches.push({ start, end, following: "" });
    this.length += end - start;
    this.endsInSlash = this.source[end - 1] === "/";
  }

  private write(text: string): void {
    this.stretches.at(-1)!.following += text;
    this.length += text.length;
    this.endsInSlash = text.endsWith("/");
  }
}

function eventsOf<W extends Watch>(inner: readonly Nested[], watches: readonly W[]): Event<W>[] {
  const outerFirst = watches.toSorted((a, b) => a.node.start - b.node.start || b.node.end - a.node.end);
  const places = outerFirst.map((of) => ({ of, start: 0, end: 0 }));
  const at = (offset: number, rank: number, subject: Placed<W>): Event<W> => ({
    start: offset,
    end: offset,
    rank,
    subject,
  });
  const events: Event<W>[] = inner.map((subject) => {
    const { start, end, kind } = subject.edit;
    return { start, end, rank: RANKS[kind], subject };
  });
  for (const placed of places) events.push(at(placed.of.node.start, RANKS.open, placed));
  for (const placed of places.toReversed()) events.push(at(placed.of.node.end, RANKS.close, placed));
  return events.sort((a, b) => a.start - b.start || a.rank - b.rank);
}

function within(kept: Kept, edits: readonly Nested[]): readonly Nested[] {
  if (edits.length === 0) return edits;
  const first = firstIndex(edits, ({ edit }) => edit.anchor.start >= kept.start);
  const last = firstIndex(edits, ({ edit }) => edit.anchor.start > kept.end);
  return edits.slice(first, last).filter(({ edit }) => contains(kept, edit.anchor));
}

/** Each stretch that stays takes along the text up to the next one, which becomes what follows it. */
function changesOf(source: string, row: readonly Stretch[]): TextChange[] {
  const staying = withoutCopies(source, row);
  const changes: TextChange[] = [];
  const runs: { start: number; end: number }[] = [];
  for (const { start, end, limit, following } of staying) {
    if (end < limit! || following !== "") changes.push({ start: end, end: limit!, text: following });
    const run = runs.at(-1);
    if (run?.end === start) run.end = limit!;
    else runs.push({ start, end: limit! });
  }
  for (let index = runs.length - 2; index >= 0; index--) changes.push({ ...runs[index]!, to: runs[index + 1]!.start });
  return changes;
}

/** A character can stay in only one place. Where else it is wanted, it is new text. */
function withoutCopies(source: string, [head, ...rest]: readonly Stretch[]): Stretch[] {
  let last = head!;
  for (const stretch of rest.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const isTaken = stretch.start < last.end || (stretch.end === last.end && stretch.start === last.start);
    if (isTaken) continue;
    last.limit = stretch.start;
    last = stretch;
  }
  last.limit = source.length;
  const staying = [head!];
  for (const stretch of rest) {
    if (stretch.limit !== undefined) staying.push(stretch);
    else staying.at(-1)!.following += source.slice(stretch.start, stretch.end) + stretch.following;
  }
  return staying;
}

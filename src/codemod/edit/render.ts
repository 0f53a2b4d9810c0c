// Resolves nested edits. magic-string alone would drop, in silence, an edit inside text that is overwritten.
import MagicString from "magic-string";
import { MigrateError } from "../../base/errors.js";
import { contains, indentationAt, lineEndingAt, sameSpan, startsLine, type Span } from "../../base/text.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { isKept, type Edit, type Kept, type Splice } from "./parts.js";
import { fitInto } from "./precedence.js";

interface Nested {
  readonly edit: Edit;
  readonly inner: Nested[];
  text: string;
}

/** The outermost edits, in order and apart, with the inner ones worked into their text. */
export function render(file: SourceFile, edits: readonly Edit[]): Splice[] {
  const { outermost, all } = nest(file, edits);
  // Inner edits come later in the list, so going backwards needs no recursion.
  for (const nested of all.reverse()) {
    nested.text = nested.edit.parts
      .map((part) => (isKept(part) ? renderKept(file.source, part, nested.inner) : part))
      .join("");
  }
  return toSplices(file.source, outermost, file.root);
}

/** A span of the source with splices applied. */
export function applySplices(
  source: string,
  splices: readonly Splice[],
  span: Span = { start: 0, end: source.length },
): string {
  const text = new MagicString(source.slice(span.start, span.end));
  for (const splice of splices) {
    const [start, end] = [splice.start - span.start, splice.end - span.start];
    if (start === end) text.appendLeft(start, splice.text);
    else if (splice.text === "") text.remove(start, end);
    else text.update(start, end, splice.text);
  }
  return text.toString();
}

function nest(file: SourceFile, edits: readonly Edit[]): { outermost: Nested[]; all: Nested[] } {
  const isInsert = (edit: Edit): number => Number(edit.kind === "insert");
  const sorted = edits.toSorted(
    (a, b) => a.anchor.start - b.anchor.start || b.anchor.end - a.anchor.end || isInsert(b) - isInsert(a),
  );
  const [outermost, all, open]: [Nested[], Nested[], Nested[]] = [[], [], []];
  for (const edit of sorted) {
    while (open.length > 0 && open.at(-1)!.edit.anchor.end <= edit.anchor.start) open.pop();
    const outer = open.at(-1);
    if (
      outer &&
      sameSpan(outer.edit.anchor, edit.anchor) &&
      JSON.stringify(outer.edit.parts) === JSON.stringify(edit.parts)
    )
      continue;
    if (outer && !outer.edit.parts.some((part) => isKept(part) && contains(part, edit.anchor)))
      throw overlap(file, outer.edit, edit);
    const nested = { edit, inner: [], text: "" };
    (outer?.inner ?? outermost).push(nested);
    all.push(nested);
    if (edit.kind !== "insert") open.push(nested);
  }
  return { outermost, all };
}

function renderKept(source: string, kept: Kept, candidates: readonly Nested[]): string {
  const inner = candidates.filter(({ edit }) => contains(kept, edit.anchor));
  const [only] = inner;
  if (!only) return fitInto(kept.slot, source.slice(kept.start, kept.end));
  // A capture that is replaced whole has left its old place, so only the new one can call for parentheses.
  const isWhole = inner.length === 1 && only.edit.kind === "replace" && sameSpan(only.edit, kept) && kept.slot;
  return fitInto(kept.slot, isWhole ? only.text : applySplices(source, toSplices(source, inner, kept), kept));
}

/** Edits may reach into the space around their anchors, so each is cut to the bounds and to its predecessor. */
function toSplices(source: string, siblings: readonly Nested[], bounds: Span): Splice[] {
  const removals = new Map(siblings.flatMap(({ edit }) => (edit.kind === "remove" ? [[edit.anchor, edit]] : [])));
  const splices = siblings.map(({ edit, text }): Splice => {
    const { start, end, formatted } = edit;
    const removal = edit.kind === "insert" ? removals.get(edit.anchor) : undefined;
    if (!removal || !startsLine(source, edit.anchor.start) || source[removal.end - 1] !== "\n") {
      return { start, end, formatted, text: fitInto(edit.slot, text) };
    }
    // The line that the insertion was to go beside is going, so it takes a line of its own.
    const blank = /\n\s*\n$/.test(source.slice(edit.anchor.end, removal.end)) ? 2 : 1;
    const line = indentationAt(source, edit.anchor.start) + text.trim() + lineEndingAt(source, start).repeat(blank);
    return { start: removal.start, end: removal.start, formatted, text: line };
  });
  let reached = bounds.start;
  return splices
    .sort((a, b) => a.start - b.start || a.end - b.end)
    .map((splice) => {
      const start = Math.min(Math.max(splice.start, reached), bounds.end);
      reached = Math.min(Math.max(splice.end, start), bounds.end);
      return { ...splice, start, end: reached };
    });
}

function overlap(file: SourceFile, outer: Edit, inner: Edit): MigrateError {
  const describe = ({ kind, anchor }: Edit): string => {
    const { line, column } = file.position(anchor.start);
    return `the ${{ replace: "replacement", insert: "insertion", remove: "removal" }[kind]} at ${line}:${column}`;
  };
  return new MigrateError(`${describe(outer)} overlaps ${describe(inner)}, and would discard it`);
}

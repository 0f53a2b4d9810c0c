// Works nested edits into one text, and notes what must be true of that text.
import { contains, indentationAt, lineEndingAt, sameSpan, startsLine, type Span } from "../../base/text.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { shifted, type Expectation } from "./check/expectations.js";
import { isKept, keep, textOf, type Edit, type Kept, type Refusal, type Splice } from "./edit.js";
import { expectationsFor } from "./check/surroundings.js";

export interface Rendered {
  text: string;
  readonly expectations: Expectation[];
  readonly floating: { offset: number; readonly text: string }[];
}

/** An edit's text, with the stretch of the original that it takes and its offset in the result. */
export interface Placed extends Splice {
  readonly edit: Edit;
  readonly offset: number;
}

interface Nested {
  readonly edit: Edit;
  readonly inner: Nested[];
  rendered?: Rendered;
}

/** The edits that clash with another are left out, and returned. */
export function render(
  file: SourceFile,
  edits: readonly Edit[],
): Rendered & { splices: Placed[]; refusals: Refusal[] } {
  const { outermost, all, refusals } = nest(file, edits);
  // Inner edits come later in the list, so going backwards needs no recursion.
  for (const nested of all.reverse()) nested.rendered = renderEdit(file, nested);
  const result: Rendered = { text: "", expectations: [], floating: [] };
  const splices = appendKept(result, file, keep(file.root), outermost);
  return { ...result, splices, refusals };
}

/** A span of the source with splices applied. They must be in order and apart. */
export function applySplices(
  source: string,
  splices: readonly Splice[],
  span: Span = { start: 0, end: source.length },
): string {
  const pieces = splices.map(
    ({ start, text }, index) => source.slice(splices[index - 1]?.end ?? span.start, start) + text,
  );
  return pieces.join("") + source.slice(splices.at(-1)?.end ?? span.start, span.end);
}

function nest(file: SourceFile, edits: readonly Edit[]): { outermost: Nested[]; all: Nested[]; refusals: Refusal[] } {
  const isInsert = (edit: Edit): number => Number(edit.kind === "insert");
  const sorted = edits.toSorted(
    (a, b) => a.anchor.start - b.anchor.start || b.anchor.end - a.anchor.end || isInsert(b) - isInsert(a),
  );
  const [outermost, all, open]: [Nested[], Nested[], Nested[]] = [[], [], []];
  const refusals: Refusal[] = [];
  const spelling = ({ parts }: Edit): string => parts.map((part) => textOf(part, file.source)).join("");
  for (const edit of sorted) {
    while (open.length > 0 && open.at(-1)!.edit.anchor.end <= edit.anchor.start) open.pop();
    const outer = open.at(-1);
    if (outer && sameSpan(outer.edit.anchor, edit.anchor) && spelling(outer.edit) === spelling(edit)) continue;
    if (outer && !outer.edit.parts.some((part) => isKept(part) && contains(part, edit.anchor))) {
      refusals.push({ edit, reason: `${describe(outer.edit)} overlaps ${describe(edit)}, and would discard it` });
      continue;
    }
    const nested = { edit, inner: [] };
    (outer?.inner ?? outermost).push(nested);
    all.push(nested);
    if (edit.kind !== "insert") open.push(nested);
  }
  return { outermost, all, refusals };
}

function describe({ kind, node }: Edit): string {
  return `the ${{ replace: "replacement", insert: "insertion", remove: "removal" }[kind]} at ${node.line}:${node.column}`;
}

function renderEdit(file: SourceFile, { edit, inner }: Nested): Rendered {
  const result: Rendered = { text: "", expectations: [], floating: [] };
  for (const part of edit.parts) {
    // A division and a dereference must not start a comment.
    if (result.text.endsWith("/") && isKept(part) && file.source[part.start] === "*") result.text += " ";
    if (typeof part === "string") result.text += part;
    else if (part.kind === "floating") result.floating.push({ offset: result.text.length, text: part.text });
    else
      appendKept(
        result,
        file,
        part,
        inner.filter((each) => contains(part, each.edit.anchor)),
        edit,
      );
  }
  return result;
}

function appendKept(result: Rendered, file: SourceFile, kept: Kept, inner: readonly Nested[], owner?: Edit): Placed[] {
  const base = result.text.length;
  const splices: Placed[] = [];
  let [reached, offset] = [kept.start, base];
  for (const wanted of inPlaceOrder(file.source, inner)) {
    const { edit, rendered } = wanted;
    // Edits may reach into the space around their anchors, so each is cut to the bounds and to its predecessor.
    const start = Math.min(Math.max(wanted.start, reached), kept.end);
    offset += start - reached;
    reached = Math.min(Math.max(wanted.end, start), kept.end);
    splices.push({ edit, start, end: reached, offset, text: wanted.text, layout: edit.layout });
    const shift = offset + wanted.shift;
    for (const each of rendered.expectations) result.expectations.push(shifted(each, shift));
    for (const each of rendered.floating)
      result.floating.push({ ...each, offset: Math.min(each.offset + shift, offset + wanted.text.trimEnd().length) });
    offset += wanted.text.length;
  }
  result.text += applySplices(file.source, splices, kept);
  for (const each of expectationsFor(kept, base, splices, owner)) result.expectations.push(each);
  return splices;
}

function inPlaceOrder(
  source: string,
  siblings: readonly Nested[],
): (Splice & { edit: Edit; rendered: Rendered; shift: number })[] {
  const removals = new Map(siblings.flatMap(({ edit }) => (edit.kind === "remove" ? [[edit.anchor, edit]] : [])));
  const splices = siblings.map(({ edit, rendered }) => {
    const { text } = rendered!;
    const removal = edit.kind === "insert" ? removals.get(edit.anchor) : undefined;
    if (!removal || !startsLine(source, edit.anchor.start) || source[removal.end - 1] !== "\n")
      return { edit, rendered: rendered!, start: edit.start, end: edit.end, text, shift: 0 };
    // The line that the insertion was to go beside is going, so it takes a line of its own.
    const blank = /\n\s*\n$/.test(source.slice(edit.anchor.end, removal.end)) ? 2 : 1;
    const indentation = indentationAt(source, edit.anchor.start);
    const line = indentation + text.trim() + lineEndingAt(source, edit.start).repeat(blank);
    return {
      edit,
      rendered: rendered!,
      start: removal.start,
      end: removal.start,
      text: line,
      shift: indentation.length - (text.length - text.trimStart().length),
    };
  });
  return splices.sort((a, b) => a.start - b.start || a.end - b.end);
}

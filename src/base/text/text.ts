/** A range of source text, as offsets into the string. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A line and a column, both counted from 1. The column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const BOM = "\uFEFF";

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

export function byStart(a: Span, b: Span): number {
  return a.start - b.start;
}

/** Compares two spans for sorting in source order, with a span before the shorter ones that start where it does. */
export function outerFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

/** Returns, by binary search, the index of the first item that passes, or the length. Failing items must come first. */
export function firstIndex<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the span that covers an offset, if any. The list must be sorted, and its spans must not overlap. */
export function spanAt<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  const span = spans[firstIndex(spans, ({ end }) => end > offset)];
  return span && span.start <= offset ? span : undefined;
}

/** Returns the spans that lie within `outer`. The list must be sorted, and its spans must not overlap. */
export function spansWithin<T extends Span>(spans: readonly T[], outer: Span): T[] {
  return spans.slice(
    firstIndex(spans, (span) => span.start >= outer.start),
    firstIndex(spans, (span) => span.end > outer.end),
  );
}

/** Splits a text into lines, each of which keeps its line ending. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The bounds of a line longer than this are cached, since generated code can have thousands of edits in one line. */
const LONG_LINE = 2000;
let lastLongLine = { text: "", start: 0, end: -1 };

/** Returns the span of the line that contains `offset`, without its newline. */
function lineAround(text: string, offset: number): Span {
  const last = lastLongLine;
  if (last.start <= offset && offset <= last.end && last.text === text) return last;
  const start = offset <= 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const newline = text.indexOf("\n", offset);
  const end = newline < 0 ? text.length : newline;
  if (end - start > LONG_LINE) lastLongLine = { text, start, end };
  return { start, end };
}

export function lineStart(text: string, offset: number): number {
  const { start } = lineAround(text, offset);
  return start === 0 && offset > 0 && text.startsWith(BOM) ? 1 : start;
}

/** Returns the offset at which the line containing `offset` ends, before its LF or CRLF. */
export function lineEnd(text: string, offset: number): number {
  const { end } = lineAround(text, offset);
  return end > offset && end < text.length && text[end - 1] === "\r" ? end - 1 : end;
}

export function nextLineStart(text: string, offset: number): number {
  return Math.min(lineAround(text, offset).end + 1, text.length);
}

/** Returns the LF or CRLF that ends the line at `offset`. For a last line with none, that of the line before. */
export function lineEndingAt(text: string, offset: number): string {
  const { start, end } = lineAround(text, offset);
  const newline = end < text.length ? end : start - 1;
  return text[newline - 1] === "\r" ? "\r\n" : "\n";
}

export function indentationAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return text.slice(start, skipBlanks(text, start));
}

export function skipBlanks(text: string, offset: number): number {
  while (text[offset] === " " || text[offset] === "\t") offset++;
  return offset;
}

export function skipBlanksBack(text: string, offset: number): number {
  while (text[offset - 1] === " " || text[offset - 1] === "\t") offset--;
  return offset;
}

export function startsLine(text: string, offset: number): boolean {
  const start = skipBlanksBack(text, offset);
  return start === 0 || text[start - 1] === "\n" || text[start - 1] === BOM;
}

/** Splits a text at its spaces into a set. It is a short way to write a set of names. */
export function words(text: string): ReadonlySet<string> {
  return new Set(text.split(" "));
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** Quotes a text, if need be, so that a POSIX shell reads it unchanged as one word. */
export function asShellWord(text: string): string {
  return /^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

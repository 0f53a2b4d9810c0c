// Keeps a formatted file formatted, and leaves an unformatted one as it is outside the edits. The bundled gofmt may not
// be the user's version, so it sees only the edited paragraphs: top-level code between blank lines. For example,
// renaming `a` to `abc` in a formatted `const` group realigns the `=` of the other lines in that group.
import { diffArrays } from "diff";
import { lineChanges, withoutSpace } from "../../base/text/line-diff.js";
import { revise, type Revision, type Splice } from "../../base/text/revision.js";
import { splicesBetween } from "../../base/text/splices.js";
import {
  BOM,
  byStart,
  firstIndex,
  lineEnd,
  lineEndingAt,
  lineStart,
  splitLines,
  type Span,
} from "../../base/text/text.js";
import { readHeader } from "../../go/syntax/outline.js";
import { commentsIn, tokenize, type Token } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { gofmt } from "../../go/toolchain/gofmt.js";
import type { OutputSpan } from "./apply.js";
import type { Edit } from "./edit.js";
import { indentationUnit } from "./indentation.js";

export interface Formatted {
  readonly revision: Revision;
  /** True if all the changed text is known to parse: gofmt accepted it, or the edit was marked as needing no check. */
  readonly wellFormed: boolean;
}

/** Top-level code to reformat as one piece: neighbouring edits, widened to the blank lines around them. */
interface Region {
  before: Span;
  after: Span;
  readonly edits: OutputSpan<Edit>[];
}

const PREAMBLE = "package p\n\n";

export function format(original: SourceFile, edited: SourceFile, edits: readonly OutputSpan<Edit>[]): Formatted {
  const { source } = original;
  const splices: Splice[] = [];
  let wellFormed = true;
  let isClean: boolean | undefined;
  const fileIsClean = (): boolean =>
    (isClean ??= sameButForIndentation(normalized(source), gofmtFragment(source) ?? normalized(source)));
  for (const region of regionsOf(original, edited, edits)) {
    const { before, after } = region;
    const text = edited.source.slice(after.start, after.end);
    const formatted = formatRegion(source, region, text, fileIsClean);
    // A region is parsed apart from the file, so it can hide a package clause or an import that is out of place.
    const hasHeader = /^\s*(?:package|import)\b/m.test(`${source.slice(before.start, before.end)}\n${text}`);
    if (formatted === undefined || hasHeader) wellFormed = false;
    if (formatted === undefined || formatted === text) continue;
    for (const { start, end, text: spacing } of splicesBetween(text, formatted))
      splices.push({ start: after.start + start, end: after.start + end, text: spacing });
  }
  return { revision: revise(edited.source, splices), wellFormed };
}

function regionsOf(original: SourceFile, edited: SourceFile, edits: readonly OutputSpan<Edit>[]): Region[] {
  const needsFormat = ({ of }: OutputSpan<Edit>): boolean => of.layout !== "final";
  if (!edits.some(needsFormat)) return [];
  const paragraphsBefore = paragraphsOf(original);
  const paragraphsAfter = paragraphsOf(edited);
  const regions: Region[] = [];
  let reached = 0;
  for (const placed of edits) {
    const isInner = placed.start < reached;
    if (isInner) continue;
    reached = placed.end;
    const before = widened(placed.of, paragraphsBefore);
    const after = widened(placed, paragraphsAfter);
    const last = regions.at(-1);
    if (last && (before.start <= last.before.end || after.start <= last.after.end)) {
      last.before = { start: last.before.start, end: Math.max(last.before.end, before.end) };
      last.after = { start: last.after.start, end: Math.max(last.after.end, after.end) };
      last.edits.push(placed);
    } else regions.push({ before, after, edits: [placed] });
  }
  return regions.filter((region) => region.edits.some(needsFormat));
}

/** Returns the groups of top-level declarations and comments between blank lines. gofmt aligns each as a whole. */
function paragraphsOf({ source, outline }: SourceFile): Span[] {
  const paragraphs: { start: number; end: number }[] = [];
  for (const { start, end } of [...outline.declarations, ...outline.comments].sort(byStart)) {
    const last = paragraphs.at(-1);
    if (last && !/\n\s*\n/.test(source.slice(last.end, start))) last.end = lineEnd(source, end);
    else paragraphs.push({ start: lineStart(source, start), end: lineEnd(source, end) });
  }
  return paragraphs;
}

/** Returns the span extended to cover every paragraph that it touches. */
function widened({ start, end }: Span, paragraphs: readonly Span[]): Span {
  const first = paragraphs[firstIndex(paragraphs, (each) => each.end >= start)];
  const last = paragraphs[firstIndex(paragraphs, (each) => each.start > end) - 1];
  return { start: Math.min(start, first?.start ?? start), end: Math.max(end, last?.end ?? end) };
}

/**
 * Returns edited code formatted by gofmt, or undefined if gofmt fails. If the file was not formatted before, only the
 * spacing within the edits changes.
 */
function formatRegion(source: string, region: Region, edited: string, fileIsClean: () => boolean): string | undefined {
  const wanted = gofmtFragment(edited);
  if (wanted === undefined) return undefined;
  if (wanted === normalized(edited)) return edited;
  const original = source.slice(region.before.start, region.before.end);
  const wantedBefore = gofmtFragment(original) ?? normalized(original);
  const wasClean = sameButForIndentation(normalized(original), wantedBefore);
  const offset = region.after.start;
  const open = region.edits.filter(({ of }) => wasClean || of.layout !== "kept");
  const spans = open.map(({ start, end }) => ({ start: start - offset, end: end - offset }));
  const respaced = respace(edited, wanted, spans);
  if (wanted === normalized(respaced) || !wasClean || !fileIsClean()) return respaced;
  const unit = indentationUnit(source);
  const hasOwnIndentation = normalized(original) !== wantedBefore || unit !== "\t";
  // gofmt takes a comment in the first column for documentation, and rewrites it.
  if (hasOwnIndentation && commentTextOf(wanted) !== commentTextOf(edited)) return respaced;
  return relayout(edited, wanted, lineEndingAt(source, region.before.start), hasOwnIndentation ? unit : undefined);
}

/** Runs gofmt on declarations that may lack a `package` clause. Returns undefined if gofmt fails. */
function gofmtFragment(text: string): string | undefined {
  const preamble = readHeader(text).packageName === undefined ? PREAMBLE : "";
  const input = `${preamble}${normalized(text)}\n`;
  let result = gofmt(input);
  if (result.kind === "formatted" && mayNeedSecondPass(input, result.text)) result = gofmt(result.text);
  return result.kind === "formatted" && result.text.startsWith(preamble.trim())
    ? normalized(result.text.slice(preamble.length))
    : undefined;
}

/** Reports whether gofmt may change its own output, as after it drops a last comma or splits a one-line function. */
function mayNeedSecondPass(input: string, output: string): boolean {
  const openedBlocks = (text: string): number => text.split("{\n").length;
  return /[)}]\/\//.test(output) || openedBlocks(output) > openedBlocks(input);
}

/** Returns the text without a byte-order mark, carriage returns or outer blank lines, all of which gofmt drops. */
function normalized(text: string): string {
  const { start, end } = normalizedSpan(text);
  return text.slice(start, end).replaceAll("\r\n", "\n");
}

function normalizedSpan(text: string): Span {
  const first = text.length - text.trimStart().length;
  const start = Math.max(lineStart(text, first), text.startsWith(BOM) ? 1 : 0);
  return { start, end: Math.max(start, text.trimEnd().length) };
}

function commentTextOf(text: string): string {
  const comments = commentsIn(text);
  return comments.map((comment) => comment.text.replace(/\s*\n\s*/g, "\n").trimEnd()).join("\n");
}

function sameButForIndentation(a: string, b: string): boolean {
  return a === b || a.replace(/^[ \t]+/gm, "") === b.replace(/^[ \t]+/gm, "");
}

/** Copies the spacing of `wanted` into `edited`, but only between tokens that share a line and are inside `spans`. */
function respace(edited: string, wanted: string, spans: readonly Span[]): string {
  const tokensOf = (text: string): Token[] => tokenize(text).filter(({ start, end }) => end > start);
  const have = tokensOf(edited);
  const want = tokensOf(wanted);
  const comparator = (a: Token, b: Token): boolean => a.kind === b.kind && (a.kind !== "operator" || a.text === b.text);
  const splices: Splice[] = [];
  let haveAt = 0;
  let wantAt = 0;
  for (const { added, removed, count } of diffArrays(have, want, { comparator, maxEditLength: 1000 }) ?? []) {
    for (let at = 1; at < count && !added && !removed; at++) {
      const start = have[haveAt + at - 1]!.end;
      const end = have[haveAt + at]!.start;
      const gap = edited.slice(start, end);
      const wantedGap = wanted.slice(want[wantAt + at - 1]!.end, want[wantAt + at]!.start);
      const span = spans[firstIndex(spans, (each) => each.end > end)];
      if (gap === wantedGap || !span || span.start >= start || /\n/.test(gap + wantedGap)) continue;
      if (gap === "" || wantedGap.length < 2) splices.push({ start, end, text: wantedGap.slice(0, 1) });
    }
    if (!added) haveAt += count;
    if (!removed) wantAt += count;
  }
  return revise(edited, splices).after;
}

/** Returns gofmt's output `wanted` with the line endings of `edited` restored, and its indentation if `unit` is set. */
function relayout(edited: string, wanted: string, defaultEnding: string, unit: string | undefined): string {
  const { start, end } = normalizedSpan(edited);
  const have = splitLines(edited.slice(start, end));
  const want = wanted.split("\n");
  const changes = have.length === want.length ? [] : lineChanges(have.map(withoutSpace), want.map(withoutSpace));
  const lines = want.map((line, index) => {
    const change = changes[firstIndex(changes, ({ newStart }) => newStart > index) - 1];
    const isNew = change !== undefined && index < change.newEnd;
    const old = have[!change ? index : isNew ? change.oldStart : change.oldEnd + index - change.newEnd] ?? "";
    const ending = index === want.length - 1 ? "" : (/\r?\n$/.exec(old)?.[0] ?? defaultEnding);
    if (unit === undefined) return line + ending;
    const indented = isNew
      ? line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))
      : /^[ \t]*/.exec(old)![0] + line.replace(/^[ \t]+/, "");
    return indented + ending;
  });
  return edited.slice(0, start) + lines.join("") + edited.slice(end);
}

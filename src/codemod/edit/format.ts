// Keeps a formatted file formatted, and an unformatted one as it is outside the edits.
// The bundled gofmt may not be the user's version, so it is applied only to paragraphs that were edited.
import { diffArrays } from "diff";
import { lineChanges, withoutSpace } from "../../base/line-diff.js";
import { BOM, firstIndex, lineEnd, lineEndingAt, lineStart, splitLines, type Span } from "../../base/text.js";
import { readHeader } from "../../go/syntax/outline.js";
import { tokenize, type Token } from "../../go/syntax/scanner.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { gofmt } from "../../go/toolchain/gofmt.js";
import { indentationUnit } from "./indentation.js";
import type { Splice } from "./edit.js";
import { applySplices } from "./render.js";

export interface Edited {
  readonly text: string;
  /** Whether gofmt parsed, or the transform vouched for, everything that changed. */
  readonly wellFormed: boolean;
}

interface Region {
  start: number;
  end: number;
  readonly splices: Splice[];
}

const PREAMBLE = "package p\n\n";

export function applyAndFormat(file: SourceFile, splices: readonly Splice[]): Edited {
  const { source } = file;
  let wellFormed = true;
  let clean: boolean | undefined;
  const fileIsClean = (): boolean => (clean ??= sameButForIndentation(body(source), tidy(source) ?? body(source)));
  const regions = regionsOf(file, splices).flatMap((region): Splice[] => {
    if (region.splices.every((splice) => splice.layout === "final")) return region.splices;
    const edited = applySplices(source, region.splices, region);
    const text = formatRegion(source, region, edited, fileIsClean);
    // A region is parsed apart from the file, so it can hide a package clause or an import that is out of place.
    if (text === undefined || /^\s*(?:package|import)\b/m.test(source.slice(region.start, region.end) + "\n" + edited))
      wellFormed = false;
    return [{ start: region.start, end: region.end, text: text ?? edited }];
  });
  return { text: applySplices(source, regions), wellFormed };
}

/** gofmt aligns across top-level declarations, up to a blank line. */
function regionsOf({ source, outline }: SourceFile, splices: readonly Splice[]): Region[] {
  const paragraphs: { start: number; end: number }[] = [];
  for (const { start, end } of [...outline.declarations, ...outline.comments].sort((a, b) => a.start - b.start)) {
    const last = paragraphs.at(-1);
    if (last && !/\n\s*\n/.test(source.slice(last.end, start))) last.end = lineEnd(source, end);
    else paragraphs.push({ start: lineStart(source, start), end: lineEnd(source, end) });
  }
  const regions: Region[] = [];
  for (const splice of splices) {
    const first = paragraphs[firstIndex(paragraphs, ({ end }) => end >= splice.start)];
    const last = paragraphs[firstIndex(paragraphs, ({ start }) => start > splice.end) - 1];
    const [start, end] = [Math.min(splice.start, first?.start ?? Infinity), Math.max(splice.end, last?.end ?? 0)];
    const previous = regions.at(-1);
    if (!previous || previous.end < start) regions.push({ start, end, splices: [splice] });
    else {
      previous.end = Math.max(previous.end, end);
      previous.splices.push(splice);
    }
  }
  return regions;
}

function formatRegion(source: string, region: Region, edited: string, fileIsClean: () => boolean): string | undefined {
  const wanted = tidy(edited);
  if (wanted === undefined) return undefined;
  if (wanted === body(edited)) return edited;
  const original = source.slice(region.start, region.end);
  const wantedBefore = tidy(original) ?? body(original);
  const wasClean = sameButForIndentation(body(original), wantedBefore);
  const respaced = respace(edited, wanted, editedSpans(region, wasClean));
  if (wanted === body(respaced) || !wasClean || !fileIsClean()) return respaced;
  const unit = indentationUnit(source);
  const ownIndentation = body(original) !== wantedBefore || unit !== "\t";
  return relayout(edited, wanted, lineEndingAt(source, region.start), ownIndentation ? unit : undefined);
}

/** What gofmt makes of some top-level text, in the form that `body` gives. Nothing if gofmt cannot say. */
function tidy(text: string): string | undefined {
  const preamble = readHeader(text).packageName === undefined ? PREAMBLE : "";
  let result = gofmt(`${preamble}${body(text)}\n`);
  // Where it drops a last comma before a comment, gofmt needs a second pass to settle.
  if (result.kind === "formatted" && /[)}]\/\//.test(result.text)) result = gofmt(result.text);
  return result.kind === "formatted" && result.text.startsWith(preamble.trim())
    ? body(result.text.slice(preamble.length))
    : undefined;
}

/** A text without what gofmt would drop and this module keeps: byte-order mark, carriage returns, outer blank lines. */
function body(text: string): string {
  const { start, end } = bodySpan(text);
  return text.slice(start, end).replaceAll("\r\n", "\n");
}

function bodySpan(text: string): Span {
  const first = text.length - text.trimStart().length;
  const start = Math.max(lineStart(text, first), text.startsWith(BOM) ? 1 : 0);
  return { start, end: Math.max(start, text.trimEnd().length) };
}

function sameButForIndentation(a: string, b: string): boolean {
  return a === b || a.replace(/^[ \t]+/gm, "") === b.replace(/^[ \t]+/gm, "");
}

/** Where the splices' texts stand in the edited region. */
function editedSpans({ start, splices }: Region, withKeptLayouts: boolean): Span[] {
  let shift = -start;
  return splices.flatMap((splice) => {
    const from = splice.start + shift;
    shift += splice.text.length - (splice.end - splice.start);
    return splice.layout === "kept" && !withKeptLayouts ? [] : { start: from, end: from + splice.text.length };
  });
}

/** Takes from `wanted` only whether two tokens on one line of an edit have a space between them. */
function respace(edited: string, wanted: string, spans: readonly Span[]): string {
  const tokensOf = (text: string): Token[] => tokenize(text).filter(({ start, end }) => end > start);
  const [have, want] = [tokensOf(edited), tokensOf(wanted)];
  const comparator = (a: Token, b: Token): boolean => a.kind === b.kind && (a.kind !== "operator" || a.text === b.text);
  const splices: Splice[] = [];
  let [haveAt, wantAt] = [0, 0];
  for (const { added, removed, count } of diffArrays(have, want, { comparator, maxEditLength: 1000 }) ?? []) {
    for (let at = 1; at < count && !added && !removed; at++) {
      const [start, end] = [have[haveAt + at - 1]!.end, have[haveAt + at]!.start];
      const [gap, wantedGap] = [
        edited.slice(start, end),
        wanted.slice(want[wantAt + at - 1]!.end, want[wantAt + at]!.start),
      ];
      const span = spans[firstIndex(spans, (each) => each.end > end)];
      if (gap === wantedGap || !span || span.start >= start || /\n/.test(gap + wantedGap)) continue;
      if (gap === "" || wantedGap.length < 2) splices.push({ start, end, text: wantedGap.slice(0, 1) });
    }
    if (!added) haveAt += count;
    if (!removed) wantAt += count;
  }
  return applySplices(edited, splices);
}

/** Takes the lines of `wanted`, each with the line end of the line it replaces, and its indentation if `unit` is given. */
function relayout(edited: string, wanted: string, defaultEnding: string, unit: string | undefined): string {
  const { start, end } = bodySpan(edited);
  const [have, want] = [splitLines(edited.slice(start, end)), wanted.split("\n")];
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

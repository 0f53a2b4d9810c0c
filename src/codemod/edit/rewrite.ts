// Puts a replacement in place of what a pattern matched. The two are aligned word by word, and wherever they agree
// the original text stays, with the gaps between its words. Comments follow the words that they are about.
import { indentationAt, lineEnd, lineEndingAt, sameSpan, startsLine, type Span } from "../../base/text.js";
import { commentsIn, endsLine } from "../../go/syntax/scanner.js";
import { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Match, MatchedItem } from "../query/match.js";
import { commentsAbove } from "../query/search.js";
import { align } from "./alignment.js";
import { kindOfGap, readGap, type Gap, type GapKind, type Remark } from "./gaps.js";
import { REST_OF_LINE } from "./insertion.js";
import { indentationUnit, newLineAt } from "./layout.js";
import { keep, type Part, type Qualifier } from "./parts.js";
import { membersOf, type Template, type Word } from "./template.js";

/** A word of the original text. */
interface Old {
  readonly item: MatchedItem;
  readonly span: Span;
  /** The gap before it, unless it is the first. */
  readonly gap: Gap | undefined;
}

/** A word of the result. */
interface New extends Word {
  /** The old word that it keeps in place. */
  old: number | undefined;
  /** Whether nothing differs between it and the word before. */
  readonly continues: boolean;
  readonly leading: Remark[];
  readonly trailing: Remark[];
}

type Pieces = (Part | Qualifier)[];

export function rewrite(match: Match, template: Template): Span & { parts: Pieces } {
  const { node } = match;
  const { source } = node.file;
  const { olds, news } = pairUp(match, template);
  const stray = handOverComments(olds, news, template.written);
  const span = withOwnComments(match, olds.length, news);

  const parts: Pieces = [];
  let lastKept = -1;
  for (const [index, word] of news.entries()) {
    const previous = news[index - 1];
    if (previous) {
      const nextKept = news.find((each, at) => at >= index && each.old !== undefined)?.old ?? olds.length;
      parts.push(...gapBetween(previous, word, gapsAt(previous, word, olds.slice(lastKept + 1, nextKept + 1)), node));
    } else
      parts.push(
        word.gap,
        ...commentsBefore(word.leading, startsLine(source, node.start), newLineAt(source, node.start)),
      );
    parts.push(word.old === undefined ? word.part : keptInPlace(word, olds[word.old]!));
    lastKept = word.old ?? lastKept;
  }
  const after = commentsAfter([...(news.at(-1)?.trailing ?? []), ...stray], newLineAt(source, node.start));
  return { ...span, parts: [...parts, ...after, ...template.end] };
}

/**
 * The span that the edit takes. Where statements are added before or after one that is kept, that includes the
 * comments above it or beside it, so that they stay with it.
 */
function withOwnComments(match: Match, oldCount: number, news: readonly New[]): Span {
  const { node } = match;
  const { source } = node.file;
  let { start, end } = matchedSpan(match);
  const isStatement = [node, node.parent].some(
    (each) => each?.parent?.type === "statement_list" && sameSpan(each, node),
  );
  if (!isStatement || node.type.endsWith("_declaration")) return { start, end };
  const startsStatement = (word: New | undefined): boolean => word?.separator === ";" && !word.isInHeader;

  const first = news.find(({ old }) => old === 0);
  const above = startsStatement(first) && first !== news[0] ? commentsAbove(node) : [];
  first?.leading.unshift(...above.map((span) => ({ span, text: span.text, isOnOwnLine: true })));
  start = above[0]?.start ?? start;

  const last = news.findIndex(({ old }) => old === oldCount - 1);
  const rest = { start: end, end: lineEnd(source, end) };
  const isFollowed =
    last >= 0 && startsStatement(news[last + 1]) && REST_OF_LINE.test(source.slice(rest.start, rest.end));
  for (const span of isFollowed ? commentsIn(source, rest) : []) {
    news[last]!.trailing.push({ span, text: span.text, isOnOwnLine: false });
    end = span.end;
  }
  return { start, end };
}

/** The span that a pattern's words take, which may stop short of its node's end. */
function matchedSpan({ node, items }: Match): Span {
  return {
    start: node.start,
    end: items?.findLast(({ span }) => span && span.end > span.start)?.span!.end ?? node.end,
  };
}

function pairUp({ node, items: all }: Match, { words }: Template): { olds: Old[]; news: New[] } {
  const items: MatchedItem[] = [];
  const separators: string[] = [""];
  for (const item of all!) {
    if (item.key === "," || item.key === ";") separators[items.length] += item.key;
    else separators[items.push(item)] = "";
  }
  const isThere = (span: Span | undefined): span is Span => span !== undefined && span.end > span.start;
  const olds: Old[] = [];
  const oldIndexes = new Map<number, number>();
  let separator = "";
  for (const [index, item] of items.entries()) {
    separator ||= separators[index]!;
    if (!isThere(item.span)) continue;
    const last = olds.at(-1);
    const between = last && { start: last.span.end, end: item.span.start };
    const gap = between && readGap(node.file.source, between, last.item.key, separator, item.key);
    oldIndexes.set(index, olds.push({ item, span: item.span, gap }) - 1);
    separator = "";
  }

  // A callback may spell out a capture of one token.
  const keyOf = ({ key, capture }: MatchedItem | Word): string => {
    const isSpeltOut = capture?.parts.length === 0 && capture.type !== "run" && !words.some((word) => word.key === key);
    return isSpeltOut ? capture.text : key;
  };
  const pairs = align(items.map(keyOf), words.map(keyOf));
  const news: New[] = [];
  let [skipped, continues]: [Word | undefined, boolean] = [undefined, true];
  for (const [index, word] of words.entries()) {
    const pair = pairs[index];
    const before = pairs[index - 1];
    const hasSameSeparator = pair !== undefined && (word.separator === separators[pair] || /^[)\]}]$/.test(word.key));
    continues &&= before !== undefined && pair === before + 1 && hasSameSeparator && !word.gap.includes("/");
    const joined: Word = skipped ? joinGaps(skipped, word, news.at(-1)) : word;
    const isAbsent = word.capture ? !isThere(word.capture) : pair !== undefined && !isThere(items[pair]!.span);
    skipped = isAbsent ? joined : undefined;
    if (isAbsent) continue;
    news.push({
      ...joined,
      old: pair === undefined ? undefined : oldIndexes.get(pair),
      continues,
      leading: [],
      trailing: [],
    });
    continues = true;
  }
  return { olds, news };
}

/** One gap in place of the two around an empty run. A separator stays only if it has something on each side. */
function joinGaps(empty: Word, word: Word, previous: Word | undefined): Word {
  const bare = (gap: string): string => gap.replace(/^(\s*)[,;]/, "$1");
  if (!previous) return { ...word, gap: "", separator: "" };
  if (empty.separator && word.separator) return empty.gap.includes("/") ? { ...word, gap: empty.gap } : word;
  if (/^[([{]$/.test(previous.key)) return { ...word, gap: empty.gap, separator: "" };
  // `a, $$$B)` and `$$$A, b` lose their comma, but `return $$$A; b` keeps its semicolon.
  if (word.separator === ";") return word;
  return { ...word, gap: bare(word.gap) || (/^[)\]}([]$/.test(word.key) ? "" : bare(empty.gap)), separator: "" };
}

function keptInPlace({ part, capture }: New, { item, span }: Old): Part | Qualifier {
  const kept = keep(span, capture && item.capture && membersOf(item.capture));
  return typeof part === "object" && part.kind === "qualifier" ? { ...part, otherwise: kept } : kept;
}

/** Gives each comment to the word that keeps or replaces the one it is about. Returns those that have no word. */
function handOverComments(olds: readonly Old[], news: readonly New[], written: string): Remark[] {
  const stray: Remark[] = [];
  if (!olds.some(({ gap }) => gap && gap.leading.length + gap.trailing.length > 0)) return stray;
  const heirs = olds.map((_, index) => news.find(({ old }) => old === index));
  const isKeptInPlace = heirs.map((heir) => heir !== undefined);
  for (const [index, { item }] of olds.entries()) {
    const isMoved = (word: New): boolean => word.old === undefined && word.key === item.key && !heirs.includes(word);
    if (/^[$\w]/.test(item.key)) heirs[index] ??= news.find(isMoved);
  }
  for (const [index, { item, gap }] of olds.entries()) {
    const unwritten = (remarks: readonly Remark[] = []): Remark[] =>
      remarks.filter(({ text }) => !written.includes(text));
    const [leading, trailing] = [unwritten(gap?.leading), unwritten(olds[index + 1]?.gap!.trailing)];
    let [first, last] = [heirs[index], heirs[index]];
    if (!first) {
      const from = isKeptInPlace.lastIndexOf(true, index);
      const to = [...isKeptInPlace, true].indexOf(true, index);
      const [before, after] = [heirs[from], heirs[to]];
      const substitutes = news.slice(before ? news.indexOf(before) + 1 : 0, after && news.indexOf(after));
      const isInside = index > from + 1 && index < to - 1;
      if ((substitutes.length === 0 || isInside) && (item.capture || areWholeElements(olds, from + 1, to))) continue;
      [first, last] = [substitutes[0] ?? after, substitutes.at(-1) ?? before];
    }
    (first?.leading ?? last?.trailing ?? stray).push(...leading);
    (last?.trailing ?? first?.leading ?? stray).push(...trailing);
  }
  return stray;
}

function areWholeElements(olds: readonly Old[], from: number, to: number): boolean {
  let depth = 0;
  for (const { item } of olds.slice(from, to)) {
    depth += Number(/^[([{]$/.test(item.key)) - Number(/^[)\]}]$/.test(item.key));
    if (depth < 0) return false;
  }
  return depth === 0 && [olds[from]!.gap, olds[to]?.gap].every((gap) => gap?.kind !== "inner");
}

/** The gaps of the original that could serve between two words, best first. `stretch` ends at the next word kept. */
function gapsAt(left: New, right: New, stretch: readonly Old[]): Gap[] {
  const gaps = stretch.map(({ gap }) => gap);
  // The layout inside a bracket that is kept is not for a new pair of brackets.
  const isNewBracket =
    (/^[([{]$/.test(left.key) && left.old === undefined) || (/^[)\]}]$/.test(right.key) && right.old === undefined);
  if (isNewBracket && stretch.length === 1) return [];
  const edges = [right.old === undefined ? undefined : gaps.at(-1), left.old === undefined ? undefined : gaps[0]];
  const between = right.separator === "," ? gaps.slice(1, -1).filter((gap) => gap?.kind === ",") : [];
  return [...edges, ...between].filter((gap) => gap !== undefined);
}

/** `edges` are the gaps of the original that stood where this one does. */
function gapBetween(left: New, right: New, edges: readonly Gap[], matched: SyntaxNode): Pieces {
  if (right.continues && edges[0]) return [keep(edges[0])];
  const { source } = matched.file;
  const afterColon = left.key === ":" && edges.some((gap) => gap.kind === "open");
  const kind = afterColon
    ? "open"
    : kindOfGap(left.key, right.isInHeader && right.separator === ";" ? "" : right.separator, right.key);
  const mayBreakInside = kind !== "inner" || /^[^\w$"'`)\]}\u0080-\uffff]+$/.test(left.key);
  const same = edges.find(
    (gap) =>
      gap.kind === kind && mayBreakInside && (kind !== "inner" || left.old !== undefined || right.old !== undefined),
  );
  const isSame = (a: readonly Remark[], b: readonly Remark[]): boolean =>
    a.length === b.length && a.every((each, at) => each === b[at]);
  const remarks = [...left.trailing, ...right.leading];
  const hasOwnComments = right.gap.includes("/");
  if (
    same &&
    (same.isBroken || remarks.length > 0) &&
    !hasOwnComments &&
    isSame(same.trailing, left.trailing) &&
    isSame(same.leading, right.leading)
  )
    return [keep(same)];

  // In a list with an element to a line, a new element gets a line too.
  const model =
    same ??
    (kind === "," || kind === "open"
      ? edges.find((gap) => gap.kind !== "inner" && (kind === "," || gap.kind === "empty"))
      : undefined);
  const wasBroken = right.gap.includes("\n") || model?.isBroken === true;
  const wantsBreak =
    remarks.some(({ text }) => endsLine(text)) && (kind === "," || kind === ";" || kind === "open" || kind === "empty");
  const indentation =
    model?.isBroken && !right.gap.includes("\n")
      ? indentationIn(model, kind, source)
      : (/\n([ \t]*)$/.exec(right.gap)?.[1] ?? indentationAt(source, matched.start));
  const newLine = lineEndingAt(source, matched.start) + indentation;
  if (!(wasBroken || wantsBreak) || (remarks.length === 0 && right.gap.includes("\n")))
    return [...commentsAfter(left.trailing, newLine), right.gap, ...commentsBefore(right.leading, false, newLine)];

  const hasComma =
    kind === "," || right.separator === "," || (kind === "close" && !right.gap.includes("\n") && model!.hasComma);
  const own = right.gap.replace(/^\s*[,;]/, "").trimEnd();
  const trailing = left.trailing.flatMap(({ span, isOnOwnLine }) => [isOnOwnLine ? newLine : " ", keep(span)]);
  const opening = right.old !== undefined && edges[0]?.leading.length === right.leading.length ? edges[0] : undefined;
  const hadBlankLine =
    opening?.kind === kind &&
    /\n[ \t\r]*\n/.test(
      source.slice(opening.trailing.at(-1)?.span.end ?? opening.start, opening.leading[0]?.span.start ?? opening.end),
    );
  return [
    hasComma ? "," : "",
    ...trailing,
    own,
    hadBlankLine ? lineEndingAt(source, matched.start) : "",
    newLine,
    ...commentsBefore(right.leading, true, newLine),
  ];
}

function indentationIn(model: Gap, kind: GapKind, source: string): string {
  const isBeforeCloser = (each: GapKind): boolean => each === "close" || each === "empty";
  return (
    indentationAt(source, model.end) +
    (isBeforeCloser(model.kind) && !isBeforeCloser(kind) ? indentationUnit(source) : "")
  );
}

function commentsBefore(remarks: readonly Remark[], isAtLineStart: boolean, newLine: string): Part[] {
  return remarks.flatMap(({ span, text, isOnOwnLine }): Part[] => {
    if (!endsLine(text)) return [keep(span), isOnOwnLine && isAtLineStart ? newLine : " "];
    return isAtLineStart ? [keep(span), newLine] : [{ kind: "floating", text: ` ${text}` }];
  });
}

function commentsAfter(remarks: readonly Remark[], newLine: string): Part[] {
  return remarks.flatMap(({ span, text, isOnOwnLine }): Part[] =>
    endsLine(text) || isOnOwnLine
      ? [{ kind: "floating", text: (isOnOwnLine ? newLine : " ") + text }]
      : [" ", keep(span)],
  );
}

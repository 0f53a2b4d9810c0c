// Pairs the words of a replacement with those of the matched code. In `f($A) -> g($A)`, all but `g` are paired.
import type { Span } from "../../../base/text/text.js";
import type { Match, MatchedItem } from "../../query/match.js";
import { align } from "./align.js";
import { readGap, type Gap, type GapComment } from "./read-gap.js";
import { statementPositionsOf, type StatementPosition } from "./statements.js";
import type { Template, Word } from "./words.js";

/** A token of the code that a pattern matched, or all the code that one placeholder matched. */
export interface OldWord {
  readonly item: MatchedItem;
  readonly span: Span;
  /** The white space, separator and comments between the previous token and this one. Undefined for the first token. */
  readonly gap: Gap | undefined;
  /** The name, as `$ARGS`, of a `$$$ARGS` that comes right after this token and matched nothing. */
  emptySequence?: string;
}

/** A token or placeholder of the replacement, with the comments that it takes over from the matched code. */
export interface NewWord extends Word, StatementPosition {
  /** This token's index among the matched code's tokens, or undefined if the replacement adds or moves it. */
  old: number | undefined;
  /** True if this token also followed the previous one in the old code, and any `,` or `;` between them is the same. */
  readonly continues: boolean;
  readonly leading: GapComment[];
  readonly trailing: GapComment[];
  /** The placeholder, such as `$ARGS` for `$$$ARGS`, that comes right after this token and matched nothing. */
  emptySequence?: string;
}

export function pairUp({ node, items: all }: Match, { words }: Template): { olds: OldWord[]; news: NewWord[] } {
  const items: MatchedItem[] = [];
  const separators: string[] = [""];
  for (const item of all!) {
    if (item.key === "," || item.key === ";") separators[items.length] += item.key;
    else separators[items.push(item)] = "";
  }
  const isThere = (span: Span | undefined): span is Span => span !== undefined && span.end > span.start;
  const olds: OldWord[] = [];
  const oldIndexes = new Map<number, number>();
  let separator = "";
  for (const [index, item] of items.entries()) {
    separator ||= separators[index]!;
    const last = olds.at(-1);
    if (last && item.capture && !isThere(item.span)) last.emptySequence = item.key;
    if (!isThere(item.span)) continue;
    const between = last && { start: last.span.end, end: item.span.start };
    const gap = between && readGap(node, between, last.item.key, separator, item.key);
    oldIndexes.set(index, olds.push({ item, span: item.span, gap }) - 1);
    separator = "";
  }

  // A callback may write out the text of a one-token capture in place of its placeholder.
  const keyOf = ({ key, capture }: MatchedItem | Word): string => {
    const isWrittenOut =
      capture?.parts.length === 0 && capture.type !== "run" && !words.some((word) => word.key === key);
    return isWrittenOut ? capture.text : key;
  };
  const pairs = align(items.map(keyOf), words.map(keyOf));
  const news: Omit<NewWord, keyof StatementPosition>[] = [];
  let skipped: Word | undefined = undefined;
  let continues: boolean = true;
  for (const [index, word] of words.entries()) {
    const pair = pairs[index];
    const before = pairs[index - 1];
    const hasSameSeparator = pair !== undefined && (word.separator === separators[pair] || /^[)\]}]$/.test(word.key));
    continues &&= before !== undefined && pair === before + 1 && hasSameSeparator && !word.gap.includes("/");
    const joined: Word = skipped ? joinGaps(skipped, word, news.at(-1)) : word;
    const isAbsent = word.capture ? !isThere(word.capture) : pair !== undefined && !isThere(items[pair]!.span);
    skipped = isAbsent ? joined : undefined;
    if (isAbsent && word.capture && news.length > 0) news.at(-1)!.emptySequence = word.key;
    if (isAbsent) continue;
    const old = pair === undefined ? undefined : oldIndexes.get(pair);
    news.push({ ...joined, old, continues, leading: [], trailing: [] });
    continues = true;
  }
  const positions = statementPositionsOf(news);
  return { olds, news: news.map((word, index) => ({ ...word, ...positions[index]! })) };
}

/** Returns the token after an empty `$$$NAME` with its spacing repaired, so that `f(a, $$$B)` gives `f(a)`. */
function joinGaps(empty: Word, word: Word, previous: Word | undefined): Word {
  const bare = (gap: string): string => gap.replace(/^(\s*)[,;]/, "$1");
  if (!previous) return { ...word, gap: "", separator: "" };
  if (empty.separator && word.separator) return empty.gap.includes("/") ? { ...word, gap: empty.gap } : word;
  if (/^[([{]$/.test(previous.key)) return { ...word, gap: empty.gap, separator: "" };
  // `a, $$$B)` and `$$$A, b` lose their comma, but `return $$$A; b` keeps its semicolon.
  if (word.separator === ";") return word;
  return { ...word, gap: bare(word.gap) || (/^[)\]}([]$/.test(word.key) ? "" : bare(empty.gap)), separator: "" };
}

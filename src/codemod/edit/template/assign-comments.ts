// Assigns each comment of the matched code to a word of the replacement. With the rule `f($A, $B) -> g($B, $A)`, the
// comment in `f(a /* why */, b)` follows `a`, and the result is `g(b, a /* why */)`.
import { depthChangeAt } from "../../query/matching/sequence-ends.js";
import type { NewWord, OldWord } from "./pairs.js";
import type { GapComment } from "./read-gap.js";

/** The new tokens that inherit an old token's comments: `first` gets those before it, and `last` those after it. */
interface ReplacementRange {
  readonly first: NewWord | undefined;
  readonly last: NewWord | undefined;
}

/** Attaches the matched code's comments to the corresponding replacement tokens. Returns any that found no token. */
export function assignComments(olds: readonly OldWord[], news: readonly NewWord[], written: string): GapComment[] {
  const unassigned: GapComment[] = [];
  if (!olds.some(({ gap }) => gap && gap.leading.length + gap.trailing.length > 0)) return unassigned;
  const unwritten = (comments: readonly GapComment[] = []): GapComment[] =>
    comments.filter(({ text }) => !written.includes(text));
  const mapping = new WordMapping(olds, news);
  for (const [index, { gap }] of olds.entries()) {
    const leading = unwritten(gap?.leading);
    let trailing = unwritten(olds[index + 1]?.gap!.trailing);
    const brace = mapping.braceOfMovedBody(index);
    if (brace) {
      brace.trailing.push(...trailing.filter(({ isOnOwnLine }) => isOnOwnLine));
      trailing = trailing.filter(({ isOnOwnLine }) => !isOnOwnLine);
    }
    const range = mapping.replacementRangeOf(index);
    if (range) {
      const { first, last } = range;
      const before = first?.leading ?? last?.trailing ?? unassigned;
      const after = last?.trailing ?? first?.leading ?? unassigned;
      before.push(...leading);
      after.push(...trailing);
    } else {
      // A comment at the end of a line describes the whole line, so it stays if part of the line does.
      const ofLine = trailing.filter(({ text, isOnOwnLine }) => text.startsWith("//") && !isOnOwnLine);
      mapping.lastKeptOnLine(index)?.trailing.push(...ofLine);
    }
  }
  for (const word of news) hoistComments(word, news[word.statement]!);
  // A brace's own comment comes before the comment lines of a body that has moved there.
  for (const { key, trailing } of news)
    if (key === "{") trailing.sort((a, b) => Number(a.isOnOwnLine) - Number(b.isOnOwnLine));
  return unassigned;
}

/** Moves a statement's leading comments from `word`, its old first token, to `first`, its new first token. */
function hoistComments(word: NewWord, first: NewWord): void {
  if (word === first) return;
  for (const comment of word.leading.splice(0)) (comment.isOfStatement ? first : word).leading.push(comment);
}

/** Finds where each token or capture of the matched code ends up in the replacement, so that its comments follow. */
class WordMapping {
  private readonly counterparts: (NewWord | undefined)[];
  private readonly isKeptInPlace: readonly boolean[];

  constructor(
    private readonly olds: readonly OldWord[],
    private readonly news: readonly NewWord[],
  ) {
    this.counterparts = olds.map((_, index) => news.find(({ old }) => old === index));
    this.isKeptInPlace = this.counterparts.map((counterpart) => counterpart !== undefined);
    for (const [index, { item }] of olds.entries()) this.counterparts[index] ??= this.movedWord(item.key);
  }

  /** Returns the new tokens that take over the comments of old token `index`, or undefined to drop the comments. */
  replacementRangeOf(index: number): ReplacementRange | undefined {
    const { olds, news, counterparts, isKeptInPlace } = this;
    const counterpart = counterparts[index];
    if (counterpart) return { first: counterpart, last: counterpart };

    // The word is replaced by the new words between the nearest kept words on each side.
    const from = isKeptInPlace.lastIndexOf(true, index);
    const to = [...isKeptInPlace, true].indexOf(true, index);
    const before = counterparts[from];
    const after = counterparts[to];
    const substitutes = news.slice(before ? news.indexOf(before) + 1 : 0, after && news.indexOf(after));
    const isAtEdge = index === from + 1 || index === to - 1;
    const isReplaced = substitutes.length > 0 && isAtEdge;
    const isWhole = olds[index]!.item.capture !== undefined || areWholeElements(olds, from + 1, to);
    if (isWhole && !isReplaced) return undefined;
    return { first: substitutes[0] ?? after, last: substitutes.at(-1) ?? before };
  }

  /** Returns the replacement's `{` that should get the comments of a comment-only `{ $$$BODY }`, if the body moved. */
  braceOfMovedBody(index: number): NewWord | undefined {
    const { item, emptySequence } = this.olds[index]!;
    if (item.key !== "{" || emptySequence === undefined || this.olds[index + 1]?.gap!.kind !== "empty")
      return undefined;
    const brace = this.news.find((word) => word.key === "{" && word.emptySequence === emptySequence);
    return brace === this.counterparts[index] ? undefined : brace;
  }

  /** Finds the token to inherit a removed list element's `//` comment: the last that survives earlier on its line. */
  lastKeptOnLine(index: number): NewWord | undefined {
    const { olds, counterparts } = this;
    let isEarlierElement = false;
    for (let at = index; at > 0; at--) {
      const { kind, isBroken } = olds[at]!.gap!;
      if (isBroken) break;
      isEarlierElement ||= kind === "," || kind === ";";
      const { key } = olds[at - 1]!.item;
      if (isEarlierElement && counterparts[at - 1]) return /^[([{]$/.test(key) ? undefined : counterparts[at - 1];
    }
    return undefined;
  }

  /** Finds where an old name or placeholder moved to: the first equal token of the replacement that is unpaired. */
  private movedWord(key: string): NewWord | undefined {
    if (!/^[$\w]/.test(key)) return undefined;
    return this.news.find((word) => word.old === undefined && word.key === key && !this.counterparts.includes(word));
  }
}

function areWholeElements(olds: readonly OldWord[], from: number, to: number): boolean {
  let depth = 0;
  for (const { item } of olds.slice(from, to)) {
    depth += depthChangeAt(item.key);
    if (depth < 0) return false;
  }
  return depth === 0 && [olds[from]!.gap, olds[to]?.gap].every((gap) => gap?.kind !== "inner");
}

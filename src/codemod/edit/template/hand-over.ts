// Which word of a replacement gets each comment of the original.
import { depthChangeAt } from "../../query/matching/sequence-ends.js";
import type { New, Old } from "./pairs.js";
import type { Remark } from "./read-gap.js";

/** The words that get the comments before an old word, and those after it. */
interface Takers {
  readonly first: New | undefined;
  readonly last: New | undefined;
}

/** Gives each comment to the word that keeps or replaces the one it is about. Returns those that have no word. */
export function handOverComments(olds: readonly Old[], news: readonly New[], written: string): Remark[] {
  const stray: Remark[] = [];
  if (!olds.some(({ gap }) => gap && gap.leading.length + gap.trailing.length > 0)) return stray;
  const unwritten = (remarks: readonly Remark[] = []): Remark[] =>
    remarks.filter(({ text }) => !written.includes(text));
  const succession = new Succession(olds, news);
  for (const [index, { gap }] of olds.entries()) {
    const leading = unwritten(gap?.leading);
    let trailing = unwritten(olds[index + 1]?.gap!.trailing);
    const brace = succession.braceOfMovedBody(index);
    if (brace) {
      brace.trailing.push(...trailing.filter(({ isOnOwnLine }) => isOnOwnLine));
      trailing = trailing.filter(({ isOnOwnLine }) => !isOnOwnLine);
    }
    const takers = succession.takersOf(index);
    if (takers) {
      const { first, last } = takers;
      const before = first?.leading ?? last?.trailing ?? stray;
      const after = last?.trailing ?? first?.leading ?? stray;
      before.push(...leading);
      after.push(...trailing);
    } else {
      // A line's comment is about all of the line, so it stays if some of that does.
      const ofLine = trailing.filter(({ text, isOnOwnLine }) => text.startsWith("//") && !isOnOwnLine);
      succession.heirOnLine(index)?.trailing.push(...ofLine);
    }
  }
  for (const word of news) hoistComments(word, news[word.statement]!);
  // What was said beside a brace comes before the lines of a body that has moved there.
  for (const { key, trailing } of news)
    if (key === "{") trailing.sort((a, b) => Number(a.isOnOwnLine) - Number(b.isOnOwnLine));
  return stray;
}

/** What stood above a statement goes above the statement that it has become part of. */
function hoistComments(word: New, first: New): void {
  if (word === first) return;
  for (const remark of word.leading.splice(0)) (remark.isOfStatement ? first : word).leading.push(remark);
}

/** What became of each old word, by its index. Its heir is the new word that keeps it, in its place or in another. */
class Succession {
  private readonly heirs: (New | undefined)[];
  private readonly isKeptInPlace: readonly boolean[];

  constructor(
    private readonly olds: readonly Old[],
    private readonly news: readonly New[],
  ) {
    this.heirs = olds.map((_, index) => news.find(({ old }) => old === index));
    this.isKeptInPlace = this.heirs.map((heir) => heir !== undefined);
    for (const [index, { item }] of olds.entries()) this.heirs[index] ??= this.movedWord(item.key);
  }

  /** Nothing if the word is dropped, and its comments with it. */
  takersOf(index: number): Takers | undefined {
    const { olds, news, heirs, isKeptInPlace } = this;
    const heir = heirs[index];
    if (heir) return { first: heir, last: heir };

    // What stands between the kept words on each side takes its place.
    const from = isKeptInPlace.lastIndexOf(true, index);
    const to = [...isKeptInPlace, true].indexOf(true, index);
    const before = heirs[from];
    const after = heirs[to];
    const substitutes = news.slice(before ? news.indexOf(before) + 1 : 0, after && news.indexOf(after));
    const isAtEdge = index === from + 1 || index === to - 1;
    const isReplaced = substitutes.length > 0 && isAtEdge;
    const isWhole = olds[index]!.item.capture !== undefined || areWholeElements(olds, from + 1, to);
    if (isWhole && !isReplaced) return undefined;
    return { first: substitutes[0] ?? after, last: substitutes.at(-1) ?? before };
  }

  /** For a brace whose body is only comments: another brace that the body's run now follows. */
  braceOfMovedBody(index: number): New | undefined {
    const { item, emptyRun } = this.olds[index]!;
    if (item.key !== "{" || emptyRun === undefined || this.olds[index + 1]?.gap!.kind !== "empty") return undefined;
    const brace = this.news.find((word) => word.key === "{" && word.emptyRun === emptyRun);
    return brace === this.heirs[index] ? undefined : brace;
  }

  /** The last word that stays of the elements before an old word on its line. */
  heirOnLine(index: number): New | undefined {
    const { olds, heirs } = this;
    let isEarlierElement = false;
    for (let at = index; at > 0; at--) {
      const { kind, isBroken } = olds[at]!.gap!;
      if (isBroken) break;
      isEarlierElement ||= kind === "," || kind === ";";
      const { key } = olds[at - 1]!.item;
      if (isEarlierElement && heirs[at - 1]) return /^[([{]$/.test(key) ? undefined : heirs[at - 1];
    }
    return undefined;
  }

  /** The same name or capture in another place, unless it is another word's heir. Punctuation does not move. */
  private movedWord(key: string): New | undefined {
    if (!/^[$\w]/.test(key)) return undefined;
    return this.news.find((word) => word.old === undefined && word.key === key && !this.heirs.includes(word));
  }
}

function areWholeElements(olds: readonly Old[], from: number, to: number): boolean {
  let depth = 0;
  for (const { item } of olds.slice(from, to)) {
    depth += depthChangeAt(item.key);
    if (depth < 0) return false;
  }
  return depth === 0 && [olds[from]!.gap, olds[to]?.gap].every((gap) => gap?.kind !== "inner");
}

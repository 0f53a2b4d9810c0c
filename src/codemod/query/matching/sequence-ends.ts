// A shortcut that skips the ends at which a sequence cannot match, since trying each end from each start is quadratic.
// In `$$$A; unlock()`, `$$$A` need end only before a statement that contains `unlock`, or at the end of the list.
import { cached } from "../../../base/cached.js";
import { firstIndex } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { isSeparator, isWord, type Item, type Pattern, type Placeholder } from "../pattern.js";
import { Tokens } from "./tokens.js";

type BoundCaptures = ReadonlyMap<string, SyntaxNode>;

/** A range of indexes into a list, which includes `from` and excludes `to`. */
interface IndexRange {
  from: number;
  to: number;
}

/** With fewer list elements left than this, trying each as the end of a `$$$NAME` is cheaper than filtering them. */
const SHORT = 4;
const OPENER = /^[([{]$/;
const CLOSER = /^[)\]}]$/;

export class RunEnds {
  /** For each list, the elements where a `$$$NAME` was ended and the match then failed, so that none is tried twice. */
  private readonly failures = new Map<SyntaxNode, Map<string, IndexRange>>();

  constructor(
    private readonly pattern: Pattern,
    private readonly isOn: boolean,
  ) {}

  /**
   * Yields each list element that could be the last one matched by the pattern's `$$$NAME` at index `item`, starting at
   * `first`. Resuming the generator marks the yielded element as a failure, so that it is not tried again.
   */
  *after(item: number, first: SyntaxNode, scope: SyntaxNode, captures: BoundCaptures): Generator<SyntaxNode> {
    const siblings = first.parent!.children;
    const from = firstIndex(siblings, ({ start }) => start >= first.start);
    const last = firstIndex(siblings, ({ start, role }) => start > first.start && role !== first.role) - 1;
    if (!this.isOn || last - from < SHORT) return yield* siblings.slice(from, last + 1);

    // Only a separator can stand between two elements, and anything after the last.
    if (isSeparator(this.pattern.items[item + 1])) {
      const tokens = Tokens.around(first);
      const needed = this.wordsOfElement(item + 2, captures, tokens);
      const failed = this.failuresOf(item, first, scope, captures);
      if (from < failed.from || from > failed.to) Object.assign(failed, { from, to: from });
      while (failed.to < last) {
        const possible = firstWithAll(needed, siblings, failed.to + 1, tokens) - 1;
        if (possible === failed.to) yield siblings[possible]!;
        failed.to = Math.min(Math.max(possible, failed.to + 1), last);
      }
    } else if (typeof this.pattern.items[item + 1] === "object") yield* siblings.slice(from, last);
    yield siblings[last]!;
  }

  /** Returns tokens that code must contain to match one element of a list in the pattern, starting at index `first`. */
  private wordsOfElement(first: number, captures: BoundCaptures, tokens: Tokens): string[] {
    const { items, qualifiers } = this.pattern;
    const texts: string[] = [];
    let depth = 0;
    for (let index = first; index < items.length; index++) {
      const item = items[index]!;
      depth += depthChangeAt(item);
      if (depth < 0 || (depth === 0 && (isSeparator(item) || item === ":"))) break;
      if (typeof item === "object" && captures.has(item.name))
        for (const text of tokens.textsIn(captures.get(item.name)!)) texts.push(text);
      // A package may have another name in the code.
      else if (typeof item === "string" && !qualifiers.has(index) && (isWord(item) || /^["'`]/.test(item)))
        texts.push(item);
    }
    return texts;
  }

  private failuresOf(item: number, first: SyntaxNode, scope: SyntaxNode, captures: BoundCaptures): IndexRange {
    const { items } = this.pattern;
    const later = items.slice(item + 1).flatMap((each) => (typeof each === "object" ? [each.name] : []));
    const { name } = items[item] as Placeholder;
    // If the placeholder is used again, failure depends on where the sequence starts, and cannot be cached.
    if (name !== "_" && later.includes(name)) return { from: 0, to: 0 };
    const tokens = Tokens.around(first);
    const bound = later.map((each) => captures.has(each) && tokens.textsIn(captures.get(each)!));
    const key = JSON.stringify([item, first.parent!.start, first.parent!.type, first.role, bound]);
    const known = cached(this.failures, scope, () => new Map());
    return cached(known, key, () => ({ from: 0, to: 0 }));
  }
}

/** Returns the index of the sibling by which, reading on from `index`, every token in `texts` has appeared. */
function firstWithAll(texts: string[], siblings: readonly SyntaxNode[], index: number, tokens: Tokens): number {
  let furthest = siblings[index]!.start;
  for (const text of texts) furthest = Math.max(furthest, tokens.next(text, siblings[index]!.start) ?? Infinity);
  return firstIndex(siblings, ({ end }) => end > furthest);
}

export function depthChangeAt(item: Item): number {
  if (typeof item === "object") return 0;
  return Number(OPENER.test(item)) - Number(CLOSER.test(item));
}

// Lets a rule edit `x, y int` although `$A, $$$R` would split it. If the replacement keeps the two placeholders side by
// side, as `func f($A, $$$R) {} -> func g($A, $$$R) {}` does, it does not matter where they divide.
import type { Span } from "../../../base/text/text.js";
import { codeTokens } from "../../../go/syntax/scanner.js";
import type { Match } from "../../query/match.js";
import { isSeparator, placeholderOf, type Item, type Pattern } from "../../query/pattern.js";
import type { Fragment } from "../read/fragment.js";
import type { ExpandedFile } from "../match/shared-types.js";

export class AdjacentPlaceholders {
  /** A looser pattern, in which each placeholder that stays beside its neighbour is a sequence. */
  readonly pattern: Pattern;
  /** The indexes, in the pattern's items, of the separators between placeholders that stay side by side. */
  private readonly separators = new Set<number>();

  constructor(pattern: Pattern, replacement: Fragment) {
    const { items } = pattern;
    const written = codeTokens(replacement.text).map((token) => placeholderOf(token) ?? token.text);
    const pairsAfter = neighboursIn(written);
    for (const [index, [left, right]] of neighboursIn(items)) {
      const kept = [...pairsAfter.values()].filter(([first, second]) => first === left && second === right);
      const isOnlyThere = (name: string): boolean =>
        items.filter((item) => nameOf(item) === name).length === 1 && replacement.count(name) === kept.length;
      if (isOnlyThere(left) && isOnlyThere(right)) this.separators.add(index);
    }
    const loosened = items.map((item, index) =>
      typeof item === "object" && this.isPaired(index) ? { ...item, isRun: true } : item,
    );
    this.pattern = { ...pattern, items: loosened };
  }

  /** Reports whether a match of the looser pattern has the same spans as `exact`, apart from paired placeholders. */
  agree(spans: readonly (Span | undefined)[], exact: Match, expansion: ExpandedFile): boolean {
    return exact.items!.every(({ key, span: code, capture }, index) => {
      if (isSeparator(key) || this.isPaired(index)) return true;
      const own = spans[index];
      const span = capture ?? code;
      if (!span || span.start === span.end) return !own || own.start === own.end;
      return own?.start === expansion.originalOffset(span.start) && own.end === expansion.originalOffset(span.end);
    });
  }

  private isPaired(index: number): boolean {
    return this.separators.has(index - 1) || this.separators.has(index + 1);
  }
}

/** Returns the names of each two placeholders that are adjacent in a list, keyed by their separator's index. */
function neighboursIn(items: readonly Item[]): Map<number, [string, string]> {
  const isOneOf = (marks: string, item: Item | undefined): boolean => typeof item === "string" && marks.includes(item);
  const pairs = new Map<number, [string, string]>();
  for (const [index, item] of items.entries()) {
    const left = nameOf(items[index - 1]);
    const right = nameOf(items[index + 1]);
    const areElements = isOneOf("([{,;", items[index - 2]) && isOneOf(")]},;", items[index + 2]);
    if (isSeparator(item) && left && right && areElements) pairs.set(index, [left, right]);
  }
  return pairs;
}

function nameOf(item: Item | undefined): string | undefined {
  return typeof item === "object" ? item.name : undefined;
}

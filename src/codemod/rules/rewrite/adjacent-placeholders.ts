// Lets a rule edit `x, y int` although `$A, $$$R` would split it. If the replacement keeps the two placeholders side by
// side, as `func f($A, $$$R) {} -> func g($A, $$$R) {}` does, it does not matter where they divide.
import type { Span } from "../../../base/text/text.js";
import { codeTokens } from "../../../go/syntax/scanner.js";
import type { Match } from "../../query/match.js";
import { isSeparator, placeholderOf, type Item, type Pattern } from "../../query/pattern.js";
import type { Fragment } from "../read/fragment.js";
import type { ExpandedFile } from "../match/shared-types.js";

export class AdjacentPlaceholders {
  /** The pattern, loosened: in a pair like `$A, $B` that the replacement keeps together, each becomes a `$$$` list. */
  readonly pattern: Pattern;
  /** The index in the pattern of each separator in a pair like `$A, $$$R` that the replacement keeps together. */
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

  /**
   * Reports whether `spans`, a match in the real file, covers the same code per pattern token as `exact`, a match in a
   * copy with `x, y int` spelled `x int, y int`. Where `$A` ends in `$A, $$$R` is not compared.
   */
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

/** Finds neighbouring placeholders in a list, as in `f($A, $B)`. Maps the separator's index to their two names. */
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

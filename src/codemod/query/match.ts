import type { Span } from "../../base/text/text.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Omissible } from "./pattern.js";

/** A token or placeholder of a pattern, with the code that it matched. */
export interface MatchedItem {
  /** The token's text, or `$` followed by the placeholder's name. */
  readonly key: string;
  /** The matched code. Undefined for a token that the code omits, such as the comma beside an empty sequence. */
  readonly span: Span | undefined;
  readonly capture?: SyntaxNode;
}

/** A matched node and what its placeholders captured. Several adjacent nodes are held in one node of type `run`. */
export interface Match {
  readonly node: SyntaxNode;
  readonly captures: Readonly<Record<string, SyntaxNode>>;
  /** The code that each token or placeholder of the pattern matched. Undefined if no pattern found the node. */
  readonly items?: readonly MatchedItem[];
  readonly isFromQuery?: true;
  /** The match in parts: `a()` and `c()` for `a(); $$$B; c()`. Set only if it overlaps another match. */
  readonly segments?: Segments;
  /** The parts of the pattern whose brackets or `:=` the code omits, as when `($$$R, error)` matches `error`. */
  readonly bare?: readonly Omissible[];
  /** Set if the match is a literal that omits its type, like the inner one in `[]T{{x}}`. */
  readonly elided?: Elision;
  /** Set if the match was found by a rewrite rule, and not by a user's TypeScript transform. */
  readonly isForRule?: true;
}

export interface Elision {
  /** How many leading pattern tokens the code omits, such as 1 for the `T` when `T{…}` matches a bare `{…}`. */
  readonly count: number;
  /** True if the literal has an implicit `&` that the pattern lacks, as the `{1}` of `[]*T{{1}}` has for `T{…}`. */
  readonly needsAddress: boolean;
}

/** Reports whether `$NAME` in a replacement stands for a capture, as it does if a pattern or query found the match. */
export function takesPlaceholders({ items, isFromQuery }: Match): boolean {
  return items !== undefined || isFromQuery === true;
}

export const NO_CAPTURES: Match["captures"] = Object.freeze({});

/** A match of several nodes, split at each outermost `$$$NAME`: `a(); $$$B; c()` has the segments `a()` and `c()`. */
export interface Segments {
  /** The names of the list placeholders at which the match is split, such as `$$$B` in `a(); $$$B; c()`. */
  readonly sequences: readonly string[];
  /** The parts of the match before, between and after its `$$$NAME` placeholders, each as a match of its own. */
  readonly matches: readonly Match[];
}

import type { Span } from "../../base/text/text.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Omissible } from "./pattern.js";

/** One token or placeholder of a pattern, with what it matched. */
export interface MatchedItem {
  /** The token, or `$` and the placeholder's name. */
  readonly key: string;
  /** Nothing for a token that the code may lack and does, such as the separator beside an empty run. */
  readonly span: Span | undefined;
  readonly capture?: SyntaxNode;
}

/** A node of a collection. A pattern of several statements or elements gives a `run`. */
export interface Match {
  readonly node: SyntaxNode;
  readonly captures: Readonly<Record<string, SyntaxNode>>;
  /** Only if a pattern found it. */
  readonly items?: readonly MatchedItem[];
  /** Only if a tree-sitter query found it. */
  readonly isFromQuery?: true;
  /** Only if it is a sequence that overlaps another match of the same pattern. */
  readonly segments?: Segments;
  /** The stretches of `items` that the code writes with no punctuation, as `error` for `($$$R, error)`. */
  readonly bare?: readonly Omissible[];
  /** Only for a literal that leaves out its type. */
  readonly elided?: Elision;
  /** Only if a rule found it. */
  readonly isForRule?: true;
}

export interface Elision {
  /** How many items stand before the brace. */
  readonly count: number;
  /** Whether the code also leaves out an `&` that the pattern does not have. */
  readonly needsAddress: boolean;
}

/** Whether `$NAME` in its replacement stands for a capture. */
export function takesPlaceholders({ items, isFromQuery }: Match): boolean {
  return items !== undefined || isFromQuery === true;
}

/** The captures of a node that no pattern found. */
export const NO_CAPTURES: Match["captures"] = Object.freeze({});

/** A sequence, cut at the runs between its other elements. */
export interface Segments {
  /** The keys of those runs. */
  readonly runs: readonly string[];
  /** What stands before, between and after them. */
  readonly matches: readonly Match[];
}

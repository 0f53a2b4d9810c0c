// `--inside` and `--not-inside`, in one sweep over the matches and what may enclose them.
import { contains, sameSpan, type Span } from "../../base/text.js";
import { codeTokens } from "../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Match } from "../query/match.js";
import { Tokens } from "../query/matching/tokens.js";

/** For each match that has one, the nearest of `outers` around it whose captures agree with its own. */
export function nearestAround(matches: readonly Match[], outers: readonly Match[]): Map<Match, Match> {
  const nearest = new Map<Match, Match>();
  const waiting = outers.toSorted((a, b) => outerFirst(b.node, a.node));
  const open: Match[] = [];
  for (const match of matches.toSorted((a, b) => outerFirst(a.node, b.node))) {
    const { node } = match;
    while (waiting.length > 0 && outerFirst(waiting.at(-1)!.node, node) < 0) open.push(waiting.pop()!);
    while (open.length > 0 && open.at(-1)!.node.end <= node.start) open.pop();
    const found = open.findLast(
      (outer) => contains(outer.node, node) && !sameSpan(outer.node, node) && agree(outer, match),
    );
    if (found) nearest.set(match, found);
  }
  return nearest;
}

function outerFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

/** As within one pattern, a name that is used twice must match equal code. */
function agree(outer: Match, inner: Match): boolean {
  const shared = Object.keys(outer.captures).filter((name) => Object.hasOwn(inner.captures, name));
  return shared.every((name) => areEqual(outer.captures[name]!, inner.captures[name]!, outer.node));
}

/** A capture may be from the text with shared types written out. */
function areEqual(a: SyntaxNode, b: SyntaxNode, around: SyntaxNode): boolean {
  if (a.file === around.file && b.file === around.file) return Tokens.around(around).areEqual(a, b);
  const spelling = ({ text }: SyntaxNode): string =>
    codeTokens(text)
      .map((token) => token.text)
      .join(" ");
  return spelling(a) === spelling(b);
}

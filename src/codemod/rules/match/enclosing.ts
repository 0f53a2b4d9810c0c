// Finds the enclosing matches for `--inside` and `--not-inside`, in one sweep over the file.
import { addTo } from "../../../base/lists.js";
import { contains, sameSpan, type Span } from "../../../base/text/text.js";
import { codeTokens } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match } from "../../query/match.js";

/** Maps each match to the innermost of `outers` around it in which same-named placeholders captured the same code. */
export function nearestAround(matches: readonly Match[], outers: readonly Match[]): Map<Match, Match> {
  // Matches can agree only if a shared capture has the same code, so group by that code and sweep each group.
  const all = [...matches, ...outers];
  const isShared = (name: string): boolean => all.every(({ captures }) => Object.hasOwn(captures, name));
  const name = Object.keys(all[0]?.captures ?? {}).find(isShared);
  const outerGroups = byCapture(outers, name);
  const groups = [...byCapture(matches, name)];
  return new Map(groups.flatMap(([code, group]) => [...sweep(group, outerGroups.get(code) ?? [])]));
}

function byCapture(matches: readonly Match[], name: string | undefined): Map<string, Match[]> {
  const groups = new Map<string, Match[]>();
  for (const match of matches) addTo(groups, name === undefined ? "" : tokensOfCapture(match, name), match);
  return groups;
}

function sweep(matches: readonly Match[], outers: readonly Match[]): Map<Match, Match> {
  const nearest = new Map<Match, Match>();
  const waiting = outers.toSorted((a, b) => outerFirst(b.node, a.node));
  const open: Match[] = [];
  for (const match of matches.toSorted((a, b) => outerFirst(a.node, b.node))) {
    const { node } = match;
    while (waiting.length > 0 && outerFirst(waiting.at(-1)!.node, node) < 0) open.push(waiting.pop()!);
    while (open.length > 0 && open.at(-1)!.node.end <= node.start) open.pop();
    const found = open.findLast(
      (outer) => contains(outer.node, node) && !sameSpan(outer.node, node) && capturesAgree(outer, match),
    );
    if (found) nearest.set(match, found);
  }
  return nearest;
}

function outerFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

export function capturesAgree(outer: Pick<Match, "captures">, inner: Match): boolean {
  const shared = Object.keys(outer.captures).filter((name) => Object.hasOwn(inner.captures, name));
  return shared.every((name) => tokensOfCapture(outer, name) === tokensOfCapture(inner, name));
}

function tokensOfCapture({ captures }: Pick<Match, "captures">, name: string): string {
  const capture = captures[name]!;
  return capture.file.memoize(joinedTokens, capture);
}

function joinedTokens({ text }: SyntaxNode): string {
  const tokens = codeTokens(text);
  return tokens.map((token) => token.text).join(" ");
}

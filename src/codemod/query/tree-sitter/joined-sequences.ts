// In tree-sitter a comma or a line end stops a repetition, so `(argument_list (_)* @all) @match` matches `(a, b)`
// twice. Here a node matches only once and would lose `b`, so such matches are joined, and `@all` is `a, b`.
import { byStart, firstIndex } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";

export type CapturedNodes = ReadonlyMap<string, readonly SyntaxNode[]>;

/** Merges tree-sitter's several matches of one node, so that a `*` or `+` capture holds its whole run of nodes. */
export function joinSequences(matches: readonly CapturedNodes[], repeated: readonly string[]): CapturedNodes {
  const first = matches[0]!;
  const singles = [...first.keys()].filter((name) => !repeated.includes(name));
  const alike = matches.filter((match) => singles.every((name) => match.get(name)?.[0] === first.get(name)![0]));
  const taken = new Set([...first.values()].flat());
  const joined = new Map(first);
  for (const name of repeated.filter((each) => first.has(each))) {
    const sequence = [...first.get(name)!];
    const others = alike.flatMap((match) => match.get(name)!).sort(byStart);
    for (const node of others) {
      const last = sequence.at(-1);
      if (taken.has(node) || (last && !follows(node, last))) continue;
      sequence.push(node);
      taken.add(node);
    }
    joined.set(name, sequence);
  }
  return joined;
}

function follows(node: SyntaxNode, previous: SyntaxNode): boolean {
  if (node.parent !== previous.parent) return false;
  const { parts } = node.parent!;
  let index = firstIndex(parts, ({ start }) => start >= previous.end);
  while (parts[index] !== node && parts[index]?.type === "comment") index++;
  return parts[index] === node;
}

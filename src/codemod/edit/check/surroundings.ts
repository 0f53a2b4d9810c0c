// The expectations that come from keeping a stretch of the original text, with some edits in it.
import { contains, firstIndex, sameSpan, type Span } from "../../../base/text.js";
import { TERMS } from "../../../go/syntax/node-types.js";
import { Scanner } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { containerOf, goKindOf, isFixedShape, membersWithin, type Expectation } from "./expectations.js";
import type { Edit, Kept } from "../edit.js";
import type { Placed } from "../render.js";

/** `base` is where the kept text starts in the result, and `owner` the edit that keeps it. */
export function expectationsFor(kept: Kept, base: number, splices: readonly Placed[], owner?: Edit): Expectation[] {
  const captures = owner?.layout === "final" ? [] : (kept.nodes?.filter(canComeApart) ?? []);
  if (captures.length === 0 && splices.length === 0) return [];
  const expectations: Expectation[] = [];
  const codes = new Map(splices.map((splice) => [splice, codeSpan(splice)]));
  /** Where a node's first or last character is now. Only a term's can be taken over by new code. */
  const boundary = (node: SyntaxNode, side: "start" | "end"): number | undefined => {
    const character = side === "start" ? node.start : node.end - 1;
    const splice = splices[firstIndex(splices, ({ start }) => start > character) - 1];
    if (!splice) return base + node[side] - kept.start;
    if (splice.end <= character) return splice.offset + splice.text.length + node[side] - splice.end;
    const isInherited = TERMS.has(node.type) && splice.edit.kind === "replace" && splice[side] === node[side];
    return isInherited ? codes.get(splice)?.[side] : undefined;
  };
  const isReplaced = (node: SyntaxNode): boolean =>
    (splices[firstIndex(splices, ({ end }) => end >= node.end)]?.start ?? Infinity) <= node.start;
  const expect = (node: SyntaxNode, edit: Edit, of: Expectation["of"], container?: string): void => {
    const [start, end] = [boundary(node, "start"), boundary(node, "end")];
    const kind = of === "surroundings" && node.parts.length > 0 ? goKindOf(node) : undefined;
    if (start !== undefined && end !== undefined && !isReplaced(node))
      expectations.push({ start, end, edit, of, kind, container, isTerm: TERMS.has(node.type) });
  };
  for (const node of captures) expect(node, owner!, "capture");

  const seen = new Set<SyntaxNode>();
  const around = (node: SyntaxNode, edit: Edit): void => {
    if (node.type === "ERROR" || !contains(kept, node) || !isFixedShape(node)) return;
    expect(
      node,
      edit,
      "surroundings",
      contains(kept, node.parent!) && !sameSpan(kept, node) ? containerOf(node.file, node) : undefined,
    );
  };
  for (const splice of splices.filter(({ layout }) => layout !== "final")) {
    const { edit } = splice;
    const { node, anchor } = edit;
    const code = codes.get(splice);
    const place = /_content$|^(?:escape_sequence|comment|source_file)$/.test(node.type)
      ? undefined
      : containerOf(node.file, { start: node.start, end: Math.min(node.end, anchor.end) });
    if (code && place !== undefined) {
      // A capture that is replaced whole has left its old place.
      const isInPlace = !node.parent || (contains(kept, node.parent) && !sameSpan(kept, anchor)) || !owner;
      const isTerm = edit.kind === "replace" && TERMS.has(node.type);
      const container = isInPlace ? place : undefined;
      expectations.push({ start: code.start, end: code.end, edit, of: "new code", kind: undefined, container, isTerm });
    }
    for (let inner = node; inner.parent && !seen.has(inner); inner = inner.parent) {
      seen.add(inner);
      const { parent } = inner;
      if (inner !== node) around(inner, edit);
      if (!parent.parent || seen.has(parent)) continue;
      for (const sibling of membersWithin(parent)) if (!contains(sibling, node)) around(sibling, edit);
    }
  }
  return expectations;
}

/** One token cannot, and a script may mean to join it to another. */
function canComeApart(node: SyntaxNode): boolean {
  return node.parts.length > 0 && isFixedShape(node);
}

/** Where an edit's tokens are in the result, without the comments and separators around them. */
function codeSpan({ text, offset, layout }: Placed): Span | undefined {
  const scanner = new Scanner(text);
  let [start, end] = [-1, -1];
  for (let kind = layout === "final" ? undefined : scanner.nextCode(); kind; kind = scanner.nextCode()) {
    if (kind === "terminator" || scanner.text === ",") continue;
    if (start < 0) start = scanner.start;
    end = scanner.end;
  }
  return start < 0 ? undefined : { start: offset + start, end: offset + end };
}

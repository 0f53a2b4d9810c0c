// The text of a site's index, as pieces for an edit. It keeps its comments and line breaks in either form.
import type { Node, Span } from "stringer-migrate";
import type { Site } from "../sites.js";

export type Piece = string | Span;

const ADDITIVE = new Set(["+", "-", "|", "^"]);

/** All that stands between the site's brackets, with the index spelt by `spell`. */
export function inBrackets(
  { access, index }: Site,
  source: string,
  spell: (index: Node, source: string) => Piece[],
): Piece[] {
  const { end } = access.field("operand");
  const opener = /^(?:\s|\/\*[^]*?\*\/)*\[/.exec(source.slice(end, index.start))![0];
  const unlessBlank = (span: Span): Piece[] => (/[^ \t]/.test(source.slice(span.start, span.end)) ? [span] : []);
  const before = unlessBlank({ start: end + opener.length, end: index.start });
  const after = { start: index.end, end: access.end - 1 };
  // An index may have a comma after it, and neither form may. The edit finds a place for any comments there.
  const hasComma = /^(?:\s|\/\*[^]*?\*\/)*,/.test(source.slice(after.start, after.end));
  return [...before, ...spell(index, source), ...(hasComma ? [] : unlessBlank(after))];
}

/** gofmt packs `x[a-b]` and spreads `[a - b]T`. Doing it here also serves sums too long for the bundled gofmt. */
export function spacedOut(index: Node, source: string): Piece[] {
  const chain: Node<"binary_expression">[] = [];
  let first = index;
  while (isInChainOf(index, first)) {
    chain.push(first);
    first = first.field("left");
  }
  const pieces = asOperand(first, source);
  for (const link of chain.reverse()) {
    pieces.push(...operatorAs(link.field("operator").text, link, source));
    for (const piece of asOperand(link.field("right"), source)) pieces.push(piece);
  }
  return pieces;
}

/** Whether both are operations that gofmt spaces alike: both additive, or neither. */
function isInChainOf(outer: Node, node: Node): node is Node<"binary_expression"> {
  const isAdditive = (operation: Node<"binary_expression">): boolean => ADDITIVE.has(operation.field("operator").text);
  return node.is("binary_expression") && outer.is("binary_expression") && isAdditive(node) === isAdditive(outer);
}

/** Beside an operator that has spaces around it, gofmt also spreads what is in parentheses: `a - (b + c)`. */
export function asOperand(node: Node, source: string): Piece[] {
  const inner = node.is("parenthesized_expression") ? node.children[0] : undefined;
  if (!inner?.is("binary_expression")) return [node];
  const opening = { start: node.start, end: inner.start };
  const closing = { start: inner.end, end: node.end };
  return [opening, ...spacedOut(inner, source), closing];
}

/** What stands between two operands: the operator with a space on each side, and any comments or line break. */
export function operatorAs(text: string, binary: Node<"binary_expression">, source: string): Piece[] {
  const { start, end } = binary.field("operator");
  const gap = (span: Span): Piece => (/[^ \t]/.test(source.slice(span.start, span.end)) ? span : " ");
  return [
    gap({ start: binary.field("left").end, end: start }),
    text,
    gap({ start: end, end: binary.field("right").start }),
  ];
}

export function joinPieces(pieces: readonly Piece[], source: string): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : source.slice(piece.start, piece.end))).join("");
}

// The text of a site's index, as pieces for an edit. It keeps its comments and line breaks in either form.
import type { Node, Span } from "stringer-migrate";
import type { Assertion } from "./form.js";

export type CodePiece = string | Span;

const ADDITIVE = new Set(["+", "-", "|", "^"]);

/** What stands between an index and its brackets, the first of which is after `from`, and the second before `to`. */
export function marginsOf(index: Node, from: number, to: number, source: string): Assertion["margins"] {
  const opener = /^(?:\s|\/\*[^]*?\*\/)*\[/.exec(source.slice(from, index.start))![0];
  const before = { start: from + opener.length, end: index.start };
  const [rest, closer] = /^(?:\s|\/\*[^]*?\*\/)*([^]?)/.exec(source.slice(index.end, to))!;
  // An index may have a comma after it, and neither form may. The edit finds a place for any comments there.
  return closer === "]" ? [before, { start: index.end, end: index.end + rest.length - 1 }] : [before];
}

export function withMargins(
  pieces: readonly CodePiece[],
  [before, after]: Assertion["margins"],
  source: string,
): CodePiece[] {
  const unlessBlank = (span?: Span): CodePiece[] =>
    span && /[^ \t]/.test(source.slice(span.start, span.end)) ? [span] : [];
  return [...unlessBlank(before), ...pieces, ...unlessBlank(after)];
}

/** The operands of a binary expression around another operator. */
export function operation(binary: Node<"binary_expression">, operator: string, source: string): CodePiece[] {
  const left = asOperand(binary.field("left"), source);
  const right = asOperand(binary.field("right"), source);
  return [...left, ...operatorAs(operator, binary, source), ...right];
}

export function isAdditive(node: Node): boolean {
  return node.is("binary_expression") && ADDITIVE.has(node.field("operator").text);
}

/** gofmt packs `x[a-b]` and spreads `[a - b]T`. Doing it here also serves sums too long for the bundled gofmt. */
export function spacedOut(index: Node, source: string): CodePiece[] {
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
  return node.is("binary_expression") && outer.is("binary_expression") && isAdditive(node) === isAdditive(outer);
}

/** Beside an operator that has spaces around it, gofmt also spreads what is in parentheses: `a - (b + c)`. */
export function asOperand(node: Node, source: string): CodePiece[] {
  const inner = node.is("parenthesized_expression") ? node.children[0] : undefined;
  if (!inner?.is("binary_expression")) return [node];
  const opening = { start: node.start, end: inner.start };
  const closing = { start: inner.end, end: node.end };
  return [opening, ...spacedOut(inner, source), closing];
}

/** What stands between two operands: the operator with a space on each side, and any comments or line break. */
export function operatorAs(text: string, binary: Node<"binary_expression">, source: string): CodePiece[] {
  const { start, end } = binary.field("operator");
  const gap = (span: Span): CodePiece => (/[^ \t]/.test(source.slice(span.start, span.end)) ? span : " ");
  return [
    gap({ start: binary.field("left").end, end: start }),
    text,
    gap({ start: end, end: binary.field("right").start }),
  ];
}

export function joinPieces(pieces: readonly CodePiece[], source: string): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : source.slice(piece.start, piece.end))).join("");
}

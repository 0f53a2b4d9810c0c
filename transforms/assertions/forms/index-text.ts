// Prints an index such as `a-b` for use in either form, spaced as gofmt would, with its comments and line breaks.
import type { Node, Span } from "stringer-migrate";

/** A part of some new code: either new text, or a span of the original source that is kept. */
export type CodePiece = string | Span;
export type Margins = readonly [before?: Span, after?: Span];

const ADDITIVE = new Set(["+", "-", "|", "^"]);

/** Returns the spans of space and comments on each side of `i` in `[ i ]`. The brackets lie between `from` and `to`. */
export function marginsOf(index: Node, from: number, to: number, source: string): Margins {
  const opener = /^(?:\s|\/\*[^]*?\*\/)*\[/.exec(source.slice(from, index.start))![0];
  const before = { start: from + opener.length, end: index.start };
  const [rest, closer] = /^(?:\s|\/\*[^]*?\*\/)*([^]?)/.exec(source.slice(index.end, to))!;
  // An index may have a comma after it, and neither form may. The edit finds a place for any comments there.
  return closer === "]" ? [before, { start: index.end, end: index.end + rest.length - 1 }] : [before];
}

export function withMargins(pieces: readonly CodePiece[], [before, after]: Margins, source: string): CodePiece[] {
  const unlessBlank = (span?: Span): CodePiece[] =>
    span && /[^ \t]/.test(source.slice(span.start, span.end)) ? [span] : [];
  return [...unlessBlank(before), ...pieces, ...unlessBlank(after)];
}

/** Returns the code of a binary expression with its operator replaced by `operator`. */
export function operation(binary: Node<"binary_expression">, operator: string, source: string): CodePiece[] {
  const left = asOperand(binary.field("left"), source);
  const right = asOperand(binary.field("right"), source);
  return [...left, ...operatorAs(operator, binary, source), ...right];
}

export function isAdditive(node: Node): boolean {
  return node.is("binary_expression") && ADDITIVE.has(node.field("operator").text);
}

/** Returns `a-b` as `a - b`, gofmt's spacing in `[a - b]T`. Unlike gofmt, it copes with a sum of any length. */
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

/** Reports whether `node` continues the operator chain of `outer`: both are binary, and both or neither additive. */
function isInChainOf(outer: Node, node: Node): node is Node<"binary_expression"> {
  return node.is("binary_expression") && outer.is("binary_expression") && isAdditive(node) === isAdditive(outer);
}

/** Returns an operand's code, with spaces added inside its parentheses as gofmt does in `a - (b + c)`. */
export function asOperand(node: Node, source: string): CodePiece[] {
  const inner = node.is("parenthesized_expression") ? node.children[0] : undefined;
  if (!inner?.is("binary_expression")) return [node];
  const opening = { start: node.start, end: inner.start };
  const closing = { start: inner.end, end: node.end };
  return [opening, ...spacedOut(inner, source), closing];
}

/** Returns the code between a binary's operands with `text` as the operator, keeping comments and line breaks. */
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

// The text of a site's index, as pieces for an edit. It keeps its comments and line breaks in either form.
import type { Node, Span } from "stringer-migrate";
import type { Site } from "../sites.js";

export type Piece = string | Span;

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

export function textOf(pieces: readonly Piece[], source: string): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : source.slice(piece.start, piece.end))).join("");
}

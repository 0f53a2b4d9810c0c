// Parses the code that a transform passes to an edit into a template: words and the gaps between them. A word is a
// token, a capture or a span of the file. `f($A, 1)` has the words `f`, `(`, `$A`, `1` and `)`; its comma is in a gap.
import { MigrateError } from "../../../base/errors.js";
import { sameSpan, type Span } from "../../../base/text/text.js";
import { commentsIn, endsLine, tokenize } from "../../../go/syntax/scanner.js";
import { codeEnd, SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { takesPlaceholders, type Match } from "../../query/match.js";
import { placeholderOf } from "../../query/pattern.js";
import { layOut, newLineAt } from "../indentation.js";
import { isKept, keep, textOf, type Kept, type Part, type Qualifier, type RequestedPart } from "../edit.js";
import { lexemesOf, type Lexeme } from "./lexemes.js";

/** One unit of a replacement (a token, a capture or a span of the file), with the space and comments before it. */
export interface Word extends Pick<Lexeme, "gap" | "separator" | "isInHeader"> {
  /** The token's text, or `$NAME` for a placeholder. It is compared to align the replacement with the pattern. */
  readonly key: string;
  readonly part: string | Kept | Qualifier;
  readonly capture?: SyntaxNode | undefined;
}

export interface Template {
  readonly words: readonly Word[];
  /** The white space, separators and comments after the replacement's last token. */
  readonly end: readonly Part[];
  /** True if the transform built the replacement partly from the file's nodes or spans, not only text and `$NAME`. */
  readonly hasPieces: boolean;
  /** The replacement's text as the script wrote it, without the parts that are copied from the Go file. */
  readonly written: string;
}

type WordValue = Pick<Word, "key" | "part" | "capture">;

export function templateOf(code: unknown, match: Match): Template {
  const { node } = match;
  const { source } = node.file;
  const pieces = piecesOf(code, node);
  const spans = pieces.filter((piece) => typeof piece !== "string");
  const written = pieces.filter((piece) => typeof piece === "string").join("");
  // Mark each span of the file with a private-use character that the script's text does not contain.
  let marker = "\uE000";
  while (written.includes(marker)) marker = String.fromCharCode(marker.charCodeAt(0) + 1);
  const text = layOut(pieces.map((piece) => (typeof piece === "string" ? piece : marker)).join(""), source, node.start);
  const { lexemes, end } = lexemesOf(text, marker);
  let used = 0;
  const quoted = (text: string): string =>
    text.includes(marker) ? text.replaceAll(marker, () => textOf(keep(spans[used++]!), source)) : text;

  const words: Word[] = [];
  const anonymous = match.items?.filter(({ key }) => key === "$_").map(({ capture }) => capture!) ?? [];
  let hasPieces = false;
  for (const lexeme of lexemes) {
    const gap = gapAfter(words.at(-1), quoted(lexeme.gap), node);
    const name = takesPlaceholders(match) ? placeholderOf(lexeme)?.name : undefined;
    let value: WordValue;
    if (lexeme.text === marker) value = spanValue(spans[used++]!, marker, match);
    else if (name !== undefined) value = captureValue(lexeme.text, name, match, anonymous);
    else value = textValue(quoted(lexeme.text), lexeme, match);
    const { key, part, capture } = value;
    hasPieces ||= isKept(part) && (!capture || !match.items);
    words.push({ key, part, capture, gap, separator: lexeme.separator, isInHeader: lexeme.isInHeader });
  }
  return { words, end: endOf(quoted(end)), hasPieces, written };
}

function spanValue(span: Span, marker: string, { items }: Match): WordValue {
  const item = items?.find(({ capture }) => capture && sameSpan(capture, span));
  const nodes = span instanceof SyntaxNode ? membersOf(span) : undefined;
  return { key: item?.key ?? marker, part: keep(item?.span ?? span, nodes), capture: item?.capture };
}

function captureValue(text: string, name: string, match: Match, anonymous: SyntaxNode[]): WordValue {
  const { captures, items, node } = match;
  const named = Object.hasOwn(captures, name) ? captures[name] : undefined;
  const capture = name === "_" ? anonymous.shift() : named;
  if (!capture && match.isFromQuery) {
    const cause = `the replacement uses ${text}, which the query did not capture on line ${node.line}`;
    throw new MigrateError(`${cause}; if it is optional, use a callback`);
  }
  if (!capture) throw new MigrateError(`the replacement uses ${text}, which the pattern does not capture`);
  // For a pattern's match, the last comment of a case clause belongs to the gap after the clause.
  const end = items ? codeEnd(capture) : capture.end;
  return { key: `$${name}`, part: keep({ start: capture.start, end }, membersOf(capture)), capture };
}

function textValue(text: string, { member }: Lexeme, { captures }: Match): WordValue {
  if (member === undefined) return { key: text, part: text };
  const selected = captures[member.slice(1)]?.text ?? member;
  return { key: text, part: { kind: "qualifier", name: text, member: selected, otherwise: text } };
}

/** Adjusts `gap`, the replacement's text after copied code, in case that code ends in `;` or a `//` comment. */
function gapAfter(previous: Word | undefined, gap: string, matched: SyntaxNode): string {
  const kept = previous?.part;
  const last = isKept(kept) ? kept.nodes.at(-1) : undefined;
  if (!isKept(kept) || !last || codeEnd(last) >= kept.end) return gap;
  const rest = gap.replace(/^[ \t]*;/, "");
  const { source } = matched.file;
  const tail = tokenize(source, { start: codeEnd(last), end: kept.end });
  const endsInComment = tail.some(({ text }) => text.startsWith("//"));
  if (!endsInComment) return source[kept.end - 1] === ";" ? rest : gap;
  return /^[ \t]*\r?\n/.test(rest) ? rest : newLineAt(source, matched.start) + rest.trimStart();
}

/** Returns a replacement's tokens and spacing as written, without reusing the layout of the code it replaces. */
export function partsOf({ words, end }: Template): RequestedPart[] {
  return [...words.flatMap(({ gap, part }) => [gap, part]), ...end];
}

/** Returns the nodes of a sequence, or any other node alone. */
export function membersOf(node: SyntaxNode): readonly SyntaxNode[] {
  return node.type === "run" ? node.children : [node];
}

/** Normalizes the new code that a user's script gave an edit to strings and spans of the file, or else throws. */
export function piecesOf(code: unknown, node: SyntaxNode): (string | Span)[] {
  const pieces: unknown[] = Array.isArray(code) ? code : [typeof code === "string" ? trimBlankLines(code) : code];
  return pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    if (piece instanceof SyntaxNode && piece.file !== node.file) return piece.text;
    const { start, end } = (piece ?? {}) as Partial<Span>;
    if (start !== undefined && end !== undefined && 0 <= start && start <= end && end <= node.file.source.length)
      return piece as Span;
    throw new MigrateError(`an edit takes text, nodes or spans of the file, not ${String(piece)}`);
  });
}

/**
 * Splits the code that a user's callback returned into text and the captured nodes whose text it repeats exactly once,
 * so that those nodes are treated as if the callback had written `$NAME`.
 */
export function withQuotedCaptures(code: unknown, { node, captures }: Match): (string | Span)[] {
  let pieces = piecesOf(code, node);
  // The text of a node that ends in a comment needs the same care as the node.
  const quotable = codeEnd(node) < node.end ? [node, ...Object.values(captures)] : Object.values(captures);
  for (const capture of quotable.sort((a, b) => b.end - b.start - (a.end - a.start))) {
    const { text, children } = capture;
    const places = pieces.flatMap((piece, index) => (typeof piece === "string" && piece.includes(text) ? [index] : []));
    const around = places.length === 1 && children.length > 0 ? (pieces[places[0]!] as string).split(text) : [];
    if (around.length === 2 && !/[\w$.]$/.test(around[0]!) && !/^\w/.test(around[1]!))
      pieces = pieces.toSpliced(places[0]!, 1, around[0]!, capture, around[1]!);
  }
  return pieces;
}

/** Splits a replacement's trailing text so that a `//` comment can move to the line's end and swallow no code. */
function endOf(text: string): Part[] {
  if (text === "") return [];
  const comments = commentsIn(text);
  if (!comments.some((each) => endsLine(each.text))) return [text];
  const start = text.slice(0, comments[0]!.start).trimEnd().length;
  return [text.slice(0, start), { kind: "floating", text: text.slice(start).trimEnd() }];
}

function trimBlankLines(text: string): string {
  return text.includes("\n") ? text.replace(/^\s*\n[ \t]*/, "").replace(/\r?\n\s*$/, "") : text;
}

// The code that a transform passes to an edit, as tokens and the gaps between them.
import { MigrateError } from "../../../base/errors.js";
import { sameSpan, type Span } from "../../../base/text.js";
import { endsLine, tokenize, type Token } from "../../../go/syntax/scanner.js";
import { codeEnd, SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { takesPlaceholders, type Match } from "../../query/match.js";
import { placeholderOf } from "../../query/pattern.js";
import { layOut, newLineAt } from "../indentation.js";
import { isKept, keep, textOf, type Kept, type Part, type Qualifier } from "../edit.js";

/** A token, a placeholder, or a piece of the file. Commas and semicolons belong to the gaps. */
export interface Word {
  /** As that of a matched item. */
  readonly key: string;
  readonly part: string | Kept | Qualifier;
  readonly capture?: SyntaxNode | undefined;
  /** The text between it and the word before. */
  readonly gap: string;
  readonly separator: string;
  /** Between `if`, `for` or `switch` and its brace, where a semicolon is no place to break a line. */
  readonly isInHeader: boolean;
}

export interface Template {
  readonly words: readonly Word[];
  /** What follows the last word. */
  readonly end: readonly Part[];
  /** Whether it has a piece of the file that is no capture. */
  readonly hasPieces: boolean;
  /** All the text that the script wrote. */
  readonly written: string;
}

const HEADER_KEYWORDS = new Set(["if", "for", "switch"]);

export function templateOf(code: unknown, match: Match): Template {
  const { node } = match;
  const { source } = node.file;
  const pieces = piecesOf(code, node);
  const spans = pieces.filter((piece) => typeof piece !== "string");
  const written = pieces.filter((piece) => typeof piece === "string").join("");
  // A letter that the script has not used stands for each piece of the file.
  let marker = "\uE000";
  while (written.includes(marker)) marker = String.fromCharCode(marker.charCodeAt(0) + 1);
  const text = layOut(pieces.map((piece) => (typeof piece === "string" ? piece : marker)).join(""), source, node.start);
  let used = 0;
  const quoted = (text: string): string =>
    text.includes(marker) ? text.replaceAll(marker, () => textOf(keep(spans[used++]!), source)) : text;

  const words: Word[] = [];
  const tokens = tokenize(text);
  const anonymous = match.items?.filter(({ key }) => key === "$_").map(({ capture }) => capture) ?? [];
  let [copied, separator, hasPieces] = [0, "", false];
  let isInHeader = false;
  const declared = declaredFrom(tokens);
  for (const [index, token] of tokens.entries()) {
    isInHeader = HEADER_KEYWORDS.has(tokens[index - 1]?.text ?? "") || (isInHeader && token.text !== "{");
    if (token.kind === "comment") continue;
    if (token.text === "," || token.text === ";") {
      separator += token.text;
      continue;
    }
    let gap = quoted(text.slice(copied, token.start));
    const add = (key: string, part: Word["part"], capture?: SyntaxNode): void => {
      words.push({ key, part, capture, gap: gapAfter(words.at(-1), gap, node), separator, isInHeader });
      gap = separator = "";
    };
    copied = token.end;
    const bits = token.kind === "name" ? splitAround(token.text, marker) : [quoted(token.text)];
    for (const bit of bits) {
      const name = takesPlaceholders(match) ? placeholderOf({ kind: token.kind, text: bit })?.name : undefined;
      if (bit === marker) {
        const span = spans[used++]!;
        const item = match.items?.find(({ capture }) => capture && sameSpan(capture, span));
        hasPieces ||= !item;
        add(
          item?.key ?? marker,
          keep(item?.span ?? span, span instanceof SyntaxNode ? membersOf(span) : undefined),
          item?.capture,
        );
      } else if (name !== undefined) {
        const capture =
          name === "_" ? anonymous.shift() : Object.hasOwn(match.captures, name) ? match.captures[name] : undefined;
        if (!capture && match.isFromQuery)
          throw new MigrateError(
            `the replacement uses ${bit}, which the query did not capture on line ${match.node.line}; if it is optional, use a callback`,
          );
        if (!capture) throw new MigrateError(`the replacement uses ${bit}, which the pattern does not capture`);
        hasPieces ||= !match.items;
        // To a pattern, a case's last comment is in the gap after it.
        const end = match.items ? codeEnd(capture) : capture.end;
        add(`$${name}`, keep({ start: capture.start, end }, membersOf(capture)), capture);
      } else {
        const qualifies =
          token.kind === "name" &&
          bits.length === 1 &&
          index < (declared.get(bit) ?? Infinity) &&
          tokens[index + 1]?.text === "." &&
          tokens[index - 1]?.text !== ".";
        const member = tokens[index + 2]?.text ?? "";
        add(
          bit,
          qualifies
            ? { kind: "qualifier", name: bit, member: match.captures[member.slice(1)]?.text ?? member, otherwise: bit }
            : bit,
        );
      }
    }
  }
  return { words, end: endOf(quoted(text.slice(copied))), hasPieces, written };
}

/** A list of statements or a case may end in a semicolon, or in a comment that would swallow the next word. */
function gapAfter(previous: Word | undefined, gap: string, matched: SyntaxNode): string {
  const kept = previous?.part;
  const last = isKept(kept) ? kept.nodes?.at(-1) : undefined;
  if (!isKept(kept) || !last || codeEnd(last) >= kept.end) return gap;
  const rest = gap.replace(/^[ \t]*;/, "");
  const { source } = matched.file;
  const endsInComment = tokenize(source, { start: codeEnd(last), end: kept.end }).some(({ text }) =>
    text.startsWith("//"),
  );
  if (!endsInComment) return source[kept.end - 1] === ";" ? rest : gap;
  return /^[ \t]*\r?\n/.test(rest) ? rest : newLineAt(source, matched.start) + rest.trimStart();
}

/** The template as it is written. */
export function partsOf({ words, end }: Template): (Part | Qualifier)[] {
  const parts: (Part | Qualifier)[] = [];
  for (const { gap, part } of words) parts.push(gap, part);
  return [...parts, ...end];
}

export function membersOf(node: SyntaxNode): readonly SyntaxNode[] {
  return node.type === "run" ? node.children : [node];
}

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

/** A callback that writes a capture's text once into its result keeps that capture, as `$NAME` would. */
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

function splitAround(text: string, marker: string): string[] {
  return text === marker || !text.includes(marker) ? [text] : text.split(new RegExp(`(${marker})`)).filter(Boolean);
}

/** The variables that some code declares, each with the index of the token from which it is in scope. */
function declaredFrom(tokens: readonly Token[]): Map<string, number> {
  const declared = new Map<string, number>();
  for (const [index, { text }] of tokens.entries()) {
    if (text !== "var" && text !== ":=") continue;
    const names = text === "var" ? [tokens[index + 1]] : [];
    for (let at = index - 1; text === ":=" && tokens[at]?.kind === "name"; at -= 2) {
      names.push(tokens[at]);
      if (tokens[at - 1]?.text !== ",") break;
    }
    const end = names.length > 0 ? tokens.findIndex((each, at) => at > index && each.kind === "terminator") : -1;
    for (const name of names) if (name && end >= 0 && !declared.has(name.text)) declared.set(name.text, end);
  }
  return declared;
}

/** A line comment at the very end would swallow what follows the edit. */
function endOf(text: string): Part[] {
  if (text === "") return [];
  const comments = tokenize(text).filter(({ kind }) => kind === "comment");
  if (!comments.some((each) => endsLine(each.text))) return [text];
  const start = text.slice(0, comments[0]!.start).trimEnd().length;
  return [text.slice(0, start), { kind: "floating", text: text.slice(start).trimEnd() }];
}

function trimBlankLines(text: string): string {
  return text.includes("\n") ? text.replace(/^\s*\n[ \t]*/, "").replace(/\r?\n\s*$/, "") : text;
}

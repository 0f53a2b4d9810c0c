// A replacement's text as tokens and the gaps between them, before it is tied to any match.
import { tokenize, type Token, type TokenKind } from "../../../go/syntax/scanner.js";

/** A token, or the part of a name on one side of a marker. Commas and semicolons belong to the gaps. */
export interface Lexeme {
  readonly kind: TokenKind;
  readonly text: string;
  /** The text between it and the one before. */
  readonly gap: string;
  readonly separator: string;
  /** Between `if`, `for` or `switch` and its brace, where a semicolon is no place to break a line. */
  readonly isInHeader: boolean;
  /** For a name that may be a package's, what follows its dot. */
  readonly member?: string | undefined;
}

export interface Spelling {
  readonly lexemes: readonly Lexeme[];
  /** The same with plain text in one piece, for a replacement that is not paired with a pattern. */
  readonly stretches: readonly Lexeme[];
  /** What follows the last one. */
  readonly end: string;
}

const HEADER_KEYWORDS = new Set(["if", "for", "switch"]);

/** A script mostly gives one match after another the same text. */
let last: { text: string; marker: string; spelling: Spelling } | undefined;

/** `marker` is a letter that stands for a piece of the file. */
export function lexemesOf(text: string, marker: string): Spelling {
  if (last?.text !== text || last.marker !== marker) last = { text, marker, spelling: read(text, marker) };
  return last.spelling;
}

function read(text: string, marker: string): Spelling {
  const tokens = tokenize(text);
  const declared = declaredFrom(tokens);
  const lexemes: Lexeme[] = [];
  let copied = 0;
  let separator = "";
  let isInHeader = false;
  for (const [index, token] of tokens.entries()) {
    const { kind } = token;
    const before = tokens[index - 1]?.text ?? "";
    isInHeader = HEADER_KEYWORDS.has(before) || (isInHeader && token.text !== "{");
    if (token.text === "," || token.text === ";") separator += token.text;
    if (kind === "comment" || token.text === "," || token.text === ";") continue;
    const [first, ...rest] =
      kind === "name" ? token.text.split(new RegExp(`(${marker})`)).filter(Boolean) : [token.text];
    const isFree = kind === "name" && rest.length === 0 && index < (declared.get(token.text) ?? Infinity);
    const isQualifier = isFree && tokens[index + 1]?.text === "." && before !== ".";
    const member = isQualifier ? (tokens[index + 2]?.text ?? "") : undefined;
    lexemes.push({ kind, text: first!, gap: text.slice(copied, token.start), separator, isInHeader, member });
    for (const bit of rest) lexemes.push({ kind, text: bit, gap: "", separator: "", isInHeader });
    copied = token.end;
    separator = "";
  }
  return { lexemes, stretches: joined(lexemes, marker), end: text.slice(copied) };
}

function joined(lexemes: readonly Lexeme[], marker: string): Lexeme[] {
  const isPlain = ({ text, member }: Lexeme): boolean => text !== marker && !text.includes("$") && member === undefined;
  const stretches: Lexeme[] = [];
  for (const [index, lexeme] of lexemes.entries()) {
    const previous = lexemes[index - 1];
    if (!previous || !isPlain(previous) || !isPlain(lexeme)) stretches.push(lexeme);
    else {
      const stretch = stretches.pop()!;
      stretches.push({ ...stretch, text: stretch.text + lexeme.gap + lexeme.text });
    }
  }
  return stretches;
}

/** The variables that some code declares, each with the index of the token from which it is in scope. */
function declaredFrom(tokens: readonly Token[]): Map<string, number> {
  const declared = new Map<string, number>();
  const names: string[] = [];
  for (const [index, { kind, text }] of tokens.entries()) {
    if (text === "var") names.push(tokens[index + 1]?.text ?? "");
    for (let at = index - 1; text === ":=" && tokens[at]?.kind === "name"; at -= 2) {
      names.push(tokens[at]!.text);
      if (tokens[at - 1]?.text !== ",") break;
    }
    if (kind !== "terminator") continue;
    for (const name of names.splice(0)) if (!declared.has(name)) declared.set(name, index);
  }
  return declared;
}

// Splits a replacement's text into tokens and the gaps between them, independently of any match.
import { tokenize, type Token, type TokenKind } from "../../../go/syntax/scanner.js";

/** A token of replacement code, except `,` and `;`. A name made partly of captured text is several lexemes. */
export interface Lexeme {
  readonly kind: TokenKind;
  readonly text: string;
  /** The white space, separators and comments between the previous lexeme and this one. */
  readonly gap: string;
  readonly separator: string;
  /** True between `if`, `for` or `switch` and its brace, where a semicolon must not become a line break. */
  readonly isInHeader: boolean;
  /** For a name that may be a package qualifier, the token after its dot: `Println` for `fmt` in `fmt.Println`. */
  readonly member?: string | undefined;
}

const HEADER_KEYWORDS = new Set(["if", "for", "switch"]);

/** Splits a replacement into tokens and the text after the last. `marker` is a stand-in name for copied code. */
export function lexemesOf(text: string, marker: string): { lexemes: Lexeme[]; end: string } {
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
  return { lexemes, end: text.slice(copied) };
}

/** Returns the variables that the tokens declare, each with the index of the token where its scope starts. */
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

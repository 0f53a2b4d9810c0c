import type { Span } from "../../base/text/text.js";

/** The kind of a token. A `terminator` is a semicolon, either written or automatically inserted (and then empty). */
export type TokenKind = "name" | "keyword" | "number" | "string" | "comment" | "operator" | "terminator";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

const LAST_KEYWORDS = new Set(["break", "continue", "fallthrough", "return"]);
export const KEYWORDS = new Set([
  ...LAST_KEYWORDS,
  ..."case chan const default defer else for func go goto if import interface map package".split(" "),
  ..."range select struct switch type var".split(" "),
]);
const NUMBER = /0[xX](?:[pP][+-]|[\w.])*|\.?\d(?:[eE][+-]|[\w.])*/y;
const OPERATOR = /\.\.\.|<-|\+\+|--|&&|\|\||(?:<<|>>|&\^|[-+*/%&|^<>=!:])=?|[^]/y;
const PLUS = 43;
const MINUS = 45;
const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;
const APOSTROPHE = 39;
const STAR = 42;
const COMMA = 44;
const DOT = 46;
const SLASH = 47;
const SEMICOLON = 59;
const BACKSLASH = 92;
const BACKTICK = 96;
const BYTE_ORDER_MARK = 0xfeff;

/**
 * Reads Go text one token at a time. The scanner accepts any text, and leaves errors to the parser.
 * `$` counts as a letter, so that a pattern's placeholders are names.
 */
export class Scanner {
  start = 0;
  end: number;
  private terminates = false;

  constructor(
    private readonly source: string,
    from = 0,
  ) {
    this.end = from;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  copy(): Scanner {
    const copy = new Scanner(this.source, this.end);
    copy.start = this.start;
    copy.terminates = this.terminates;
    return copy;
  }

  /** Moves to the next token and returns its kind, or undefined at the end of the text. */
  next(): TokenKind | undefined {
    const { source } = this;
    let at = this.end;
    let code = codeAt(source, at);
    while (isBlank(code) || (code === NEWLINE && !this.terminates)) code = codeAt(source, ++at);
    this.start = at;
    if (at >= source.length || code === NEWLINE) {
      this.end = at;
      return this.terminates ? this.take("terminator", at, false) : undefined;
    }
    if (isLetter(code)) {
      do code = codeAt(source, ++at);
      while (isLetter(code) || isDigit(code));
      const word = mayBeKeyword(codeAt(source, this.start), at - this.start) ? source.slice(this.start, at) : "";
      return KEYWORDS.has(word) ? this.take("keyword", at, LAST_KEYWORDS.has(word)) : this.take("name", at, true);
    }
    if (isQuote(code)) return this.take("string", endOfString(source, at), true);
    if (isDigit(code) || (code === DOT && isDigit(codeAt(source, at + 1)))) {
      return this.take("number", endOfMatch(NUMBER, source, at), true);
    }
    if (code === SEMICOLON) return this.take("terminator", at + 1, false);
    if (isOpener(code) || isCloser(code) || code === COMMA) return this.take("operator", at + 1, isCloser(code));
    if (startsComment(source, at)) {
      const end = endOfComment(source, at);
      // A general comment that holds a newline acts as one.
      if (this.terminates && source.slice(at, end).includes("\n")) return this.take("terminator", at, false);
      return this.take("comment", end, this.terminates);
    }
    // An operator that is followed by a space or a letter is one character long.
    const second = codeAt(source, at + 1);
    if (second === SPACE || isLetter(second)) return this.take("operator", at + 1, false);
    const end = endOfMatch(OPERATOR, source, at);
    return this.take("operator", end, second === code && (code === PLUS || code === MINUS));
  }

  /** Moves to the next token that is not a comment and returns its kind, or undefined at the end of the text. */
  nextCode(): TokenKind | undefined {
    let kind = this.next();
    while (kind === "comment") kind = this.next();
    return kind;
  }

  atOpener(): boolean {
    return this.end === this.start + 1 && isOpener(codeAt(this.source, this.start));
  }

  /**
   * Moves from an opening bracket past the matching closing one, much faster than token by token.
   * Returns the greatest depth of nesting, or undefined if the bracket never closes.
   */
  skipBrackets(): number | undefined {
    const { source } = this;
    let deepest = 1;
    for (let at = this.end, depth = 1; at < source.length;) {
      const code = codeAt(source, at);
      if (isQuote(code)) at = endOfString(source, at);
      else if (code === SLASH && startsComment(source, at)) at = endOfComment(source, at);
      else {
        at++;
        if (isOpener(code)) deepest = Math.max(deepest, ++depth);
        else if (isCloser(code) && --depth === 0) {
          this.take("operator", at, true);
          return deepest;
        }
      }
    }
    this.take("operator", source.length, false);
    return undefined;
  }

  private take(kind: TokenKind, end: number, terminates: boolean): TokenKind {
    this.end = end;
    this.terminates = terminates;
    return kind;
  }
}

/** Returns the tokens of a text, or of a span of it that starts and ends between tokens. */
export function tokenize(source: string, span: Span = { start: 0, end: source.length }): Token[] {
  const scanner = new Scanner(source.slice(0, span.end), span.start);
  const tokens: Token[] = [];
  for (let kind = scanner.next(); kind; kind = scanner.next()) {
    const text = kind === "terminator" ? ";" : scanner.text;
    tokens.push({ kind, text, start: scanner.start, end: scanner.end });
  }
  return tokens;
}

/** Returns the tokens without comments, and without a `;` or `,` at the end or before a closing bracket. */
export function codeTokens(source: string, span?: Span): Token[] {
  const tokens = tokenize(source, span).filter((token) => token.kind !== "comment");
  return tokens.filter(({ text }, index) => {
    const next = tokens[index + 1]?.text;
    if (text !== ";" && text !== ",") return true;
    return next !== undefined && next !== ")" && next !== "}" && next !== "]";
  });
}

export function commentsIn(source: string, span: Span = { start: 0, end: source.length }): Token[] {
  const comments: Token[] = [];
  if (!source.slice(span.start, span.end).includes("/")) return comments;
  const scanner = new Scanner(source.slice(0, span.end), span.start);
  for (let kind = scanner.next(); kind; kind = scanner.next())
    if (kind === "comment") comments.push({ kind, text: scanner.text, start: scanner.start, end: scanner.end });
  return comments;
}

export function endsLine(comment: string): boolean {
  return comment.startsWith("//") || comment.includes("\n");
}

function endOfString(source: string, start: number): number {
  const delimiter = codeAt(source, start);
  if (delimiter === BACKTICK) return source.indexOf("`", start + 1) + 1 || source.length;
  for (let at = start + 1; at < source.length; at++) {
    const code = codeAt(source, at);
    if (code === delimiter) return at + 1;
    if (code === NEWLINE) return at;
    if (code === BACKSLASH && codeAt(source, at + 1) !== NEWLINE) at++;
  }
  return source.length;
}

function startsComment(source: string, at: number): boolean {
  const second = codeAt(source, at + 1);
  return codeAt(source, at) === SLASH && (second === SLASH || second === STAR);
}

function endOfComment(source: string, start: number): number {
  if (codeAt(source, start + 1) === STAR) {
    const close = source.indexOf("*/", start + 2);
    return close < 0 ? source.length : close + 2;
  }
  const newline = source.indexOf("\n", start);
  if (newline < 0) return source.length;
  return codeAt(source, newline - 1) === RETURN ? newline - 1 : newline;
}

function endOfMatch(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(source);
  return pattern.lastIndex;
}

/** Returns the character code at an offset, or -1 past the end, where `charCodeAt` would make V8 deoptimize. */
function codeAt(source: string, at: number): number {
  return at < source.length ? source.charCodeAt(at) : -1;
}

/** Reports whether a word could be a keyword: 2 to 11 letters long, and starting with a letter from b to v. */
function mayBeKeyword(first: number, length: number): boolean {
  return length >= 2 && length <= 11 && first >= 98 && first <= 118;
}

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === RETURN || code === BYTE_ORDER_MARK;
}

function isLetter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || code === 95 || code === DOLLAR || (code > 127 && code !== BYTE_ORDER_MARK);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isQuote(code: number): boolean {
  return code === QUOTE || code === APOSTROPHE || code === BACKTICK;
}

function isOpener(code: number): boolean {
  return code === 40 || code === 91 || code === 123;
}

function isCloser(code: number): boolean {
  return code === 41 || code === 93 || code === 125;
}

// Validates and decodes names and literals, by "Lexical elements" in the Go specification.
import type { TokenKind } from "./scanner.js";

const { raw } = String;

const DECIMAL = raw`\d(?:_?\d)*`;
const HEX = raw`[\da-f](?:_?[\da-f])*`;
const INTEGER = raw`0b(?:_?[01])+|0o?(?:_?[0-7])+|0x_?${HEX}|0|[1-9](?:_?\d)*`;
const EXPONENT = raw`e[+-]?${DECIMAL}`;
const FLOAT = [
  raw`(?:${DECIMAL}\.(?:${DECIMAL})?|\.${DECIMAL})(?:${EXPONENT})?`,
  DECIMAL + EXPONENT,
  raw`0x(?:_?${HEX}(?:\.(?:${HEX})?)?|\.${HEX})p[+-]?${DECIMAL}`,
].join("|");
const INTEGER_LITERAL = new RegExp(`^(?:${INTEGER})$`, "i");
const NUMBER_LITERAL = new RegExp(`^(?:(?:${INTEGER}|${FLOAT})i?|${DECIMAL}i)$`, "i");

const ESCAPE = raw`\\(?:[abfnrtv\\]|x[\da-fA-F]{2}|[0-3][0-7]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})`;
const RUNE_LITERAL = new RegExp(raw`^'(?:[^'\\\n]|\\'|${ESCAPE})'$`, "u");
const STRING_ESCAPES = new RegExp(raw`\\"|${ESCAPE}`, "g");

/** Reports whether a name, number, string or comment is a valid Go token. The scanner does not check that. */
export function isWellFormed(kind: TokenKind, text: string): boolean {
  if (kind === "name") return isAscii(text) || isUnicodeName(text);
  if (kind === "number") return NUMBER_LITERAL.test(text);
  if (kind === "comment") return text[1] === "/" || (text.length > 3 && text.endsWith("*/"));
  if (text[0] === "'") return RUNE_LITERAL.test(text);
  if (text.length < 2 || text.at(-1) !== text[0]) return false;
  if (text[0] === "`") return true;
  if (!text.includes("\\")) return !/["\n]/.test(text.slice(1, -1));
  return !/[\\"\n]/.test(text.slice(1, -1).replace(STRING_ESCAPES, ""));
}

export function numberType(text: string): "int_literal" | "float_literal" | "imaginary_literal" {
  if (text.endsWith("i")) return "imaginary_literal";
  return INTEGER_LITERAL.test(text) ? "int_literal" : "float_literal";
}

/** Splits the content of a well-formed interpreted string literal into plain text and single escape sequences. */
export function stringSegments(literal: string): string[] {
  if (literal.length > 2 && !literal.includes("\\")) return [literal.slice(1, -1)];
  return literal.slice(1, -1).match(/[^\\]+|\\(?:x..|\d..|u.{4}|U.{8}|.)/g) ?? [];
}

/** Returns the value of a string literal, or undefined if it is malformed. */
export function unquote(literal: string): string | undefined {
  if (/^`[^`]*`$|^"[^"\\\n]*"$/.test(literal)) return literal.slice(1, -1);
  return literal[0] === '"' && isWellFormed("string", literal) ? bytesOf(literal).toString() : undefined;
}

/** Returns the bytes of the value of a well-formed string literal. */
export function bytesOf(literal: string): Buffer {
  if (literal[0] === "`") return Buffer.from(literal.slice(1, -1).replaceAll("\r", ""));
  // \x and octal escapes are single bytes, so the value is put together as UTF-8.
  const bytes = stringSegments(literal).map((segment) => {
    if (segment[0] !== "\\") return Buffer.from(segment);
    if (segment.length === 2) return Buffer.from('\x07\b\f\n\r\t\v\\"'['abfnrtv\\"'.indexOf(segment[1]!)]!);
    if (/^\\\d/.test(segment)) return Buffer.of(parseInt(segment.slice(1), 8));
    const code = parseInt(segment.slice(2), 16);
    return segment[1] === "x" ? Buffer.of(code) : Buffer.from(String.fromCodePoint(code));
  });
  return Buffer.concat(bytes);
}

/** Returns a Go string literal for a text. Every escape that JSON writes is valid in Go too. */
export function quote(text: string): string {
  return JSON.stringify(text);
}

/** Reports whether a name token is all ASCII and has no `$`, which only a pattern's placeholders may have. */
function isAscii(name: string): boolean {
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code > 127 || code === 36) return false;
  }
  return true;
}

/** Reports whether a text is a Go identifier. The regexp is built on demand, since its Unicode tables load slowly. */
function isUnicodeName(text: string): boolean {
  return new RegExp(raw`^[\p{L}_][\p{L}\p{Nd}_]*$`, "u").test(text);
}

// Translates Go's regular expressions for JavaScript, where some of the syntax means something else. For example,
// `\A[[:digit:]]` becomes `(?<![^])[0-9]`.
import { causeOf, MigrateError } from "../errors.js";
import { escapeRegExp } from "../text/text.js";

const CLASSES = new Map(
  Object.entries({
    alnum: "0-9A-Za-z",
    alpha: "A-Za-z",
    ascii: "\\x00-\\x7f",
    blank: "\\t ",
    cntrl: "\\x00-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@\\[-`\\{-~",
    space: "\\t-\\r ",
    upper: "A-Z",
    word: "\\w",
    xdigit: "0-9A-Fa-f",
  }),
);
const TRANSLATIONS = new Map([
  ["\\A", "(?<![^])"],
  ["\\z", "(?![^])"],
  ["\\a", "\\x07"],
  ["(?P<", "(?<"],
]);

const ESCAPE = String.raw`\\Q[^]*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP][A-Z]|\\[^]`;
const NAMED_CLASS = String.raw`\[:\^?\w+:\]`;
/**
 * Matches the start of a character class whose first member is `]`, as Go reads `[]a]` and `[^]a]`. It skips a `[^]`
 * that seems to be JavaScript's "any character".
 */
const OPENS_WITH_BRACKET = String.raw`\[\]|\[\^\](?![*+?{])(?=(?:\\.|\[:\w+:\]|[^[\\])*?\])`;
const OUTSIDE_SET = new RegExp(
  String.raw`${ESCAPE}|${NAMED_CLASS}|${OPENS_WITH_BRACKET}|\(\?P<|\$+\{?[A-Za-z_]\w*\}?|[^]`,
  "uy",
);
const INSIDE_SET = new RegExp(`${ESCAPE}|${NAMED_CLASS}|[^]`, "uy");
const NEEDS_UNICODE_MODE = /\\[pP]\{|[\u{10000}-\u{10ffff}]/u;

interface RegExpToken {
  readonly text: string;
  readonly isInSet: boolean;
}

/**
 * Compiles a regular expression in JavaScript's syntax, Go's, or a mix. It accepts one that `mistakeInRegExp` objects
 * to, since stored rule files may have such mistakes.
 */
export function regExpOf(text: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(text) ?? [];
  const body = text.slice(prefix.length);
  const mistake = mistakeInRegExp(body);
  const translate = (isUnicode: boolean): string => {
    if (mistake !== undefined) return translateLoosely(body);
    return tokenize(body)
      .map((token) => translateToken(token.text, isUnicode))
      .join("");
  };
  try {
    // Unicode mode is needed for `\p`, and rejects a lone brace or bracket, which Go's syntax allows.
    const isUnicode = NEEDS_UNICODE_MODE.test(translate(false));
    return new RegExp(translate(isUnicode), isUnicode ? `${flags}u` : flags);
  } catch (error) {
    throw new MigrateError(`${text} is not a regular expression: ${mistake ?? causeOf(error).replace(/^[^]*: /, "")}`);
  }
}

/** Translates Go regexp syntax to JavaScript's without parsing it, since its brackets may be unbalanced. */
function translateLoosely(source: string): string {
  return source.replace(/\\Q[^]*?(?:\\E|$)|\\[pP][A-Z]|\\[^]|\[:\w+:\]|\(\?P</gu, (token) =>
    token.startsWith("[:") ? (CLASSES.get(token.slice(2, -2)) ?? token) : translateToken(token, false),
  );
}

/** Returns the first token of Go's syntax, such as `\A`, that JavaScript would read differently. */
export function goOnlySyntaxIn(text: string): string | undefined {
  const isGo = (token: string): boolean => /^\\[pP]\{/.test(token) || translateToken(token, false) !== token;
  return tokenize(text).find((token) => isGo(token.text))?.text;
}

/** Describes a part of a regular expression that compiles but cannot match what was meant, if there is one. */
export function mistakeInRegExp(source: string): string | undefined {
  const tokens = tokenize(source);
  for (const { text, isInSet } of tokens) {
    if (/^\$./.test(text))
      return `${text} can never match, since $ is the end of the text and no capture; for a capture, write a condition such as "B uses I", and for a dollar sign, [$]`;
    if (text === "\\C" || text === "\\Z") return `${text} is not supported`;
    if (/^\\x\{/.test(text) && !(codeOfEscape(text) <= 0x10ffff)) return `${text} is not a character`;
    if (!text.startsWith("[:")) continue;
    if (!CLASSES.has(text.replace(/\W/g, ""))) return `${text} is not a class of characters`;
    if (!isInSet) return `${text} must stand in brackets, as in [${text}]`;
  }
  const last = tokens.at(-1);
  const isUnclosed = last !== undefined && (last.isInSet ? last.text !== "]" : last.text === "[]");
  return isUnclosed ? "a [ has no end; for the brackets themselves, put a backslash before each" : undefined;
}

function tokenize(source: string): RegExpToken[] {
  const tokens: RegExpToken[] = [];
  let isInSet = false;
  for (let at = 0; at < source.length;) {
    const syntax: RegExp = isInSet ? INSIDE_SET : OUTSIDE_SET;
    syntax.lastIndex = at;
    const [text] = syntax.exec(source)!;
    tokens.push({ text, isInSet });
    isInSet = isInSet ? text !== "]" : ["[", "[]", "[^]"].includes(text);
    at += text.length;
  }
  return tokens;
}

function translateToken(token: string, isUnicode: boolean): string {
  if (token === "[]" || token === "[^]") return `${token.slice(0, -1)}\\]`;
  if (token.startsWith("\\Q")) return escapeRegExp(token.replace(/^\\Q|\\E$/g, ""));
  if (token.startsWith("\\x{")) return characterFor(codeOfEscape(token));
  if (/^\\[pP]./.test(token)) return propertyFor(token);
  if (token.startsWith("[:^")) return allBut(CLASSES.get(token.slice(3, -2))!, isUnicode);
  if (token.startsWith("[:")) return CLASSES.get(token.slice(2, -2))!;
  return TRANSLATIONS.get(token) ?? token;
}

function codeOfEscape(escape: string): number {
  return Number(`0x${escape.slice("\\x{".length, -1)}`);
}

function characterFor(code: number): string {
  return code > 0xffff ? String.fromCodePoint(code) : `\\u${code.toString(16).padStart(4, "0")}`;
}

/** Translates a Unicode class of Go's, such as `\pL`, `\p{^L}` or `\p{Greek}`, into JavaScript's syntax. */
function propertyFor(token: string): string {
  const name = token.slice(2).replace(/[{^}]/g, "");
  const isNegated = token.startsWith("\\P") !== token.includes("^");
  return `\\${isNegated ? "P" : "p"}{${isScript(name) ? `Script=${name}` : name}}`;
}

function isScript(name: string): boolean {
  try {
    new RegExp(`\\p{Script=${name}}`, "u");
    return true;
  } catch {
    return false;
  }
}

/** Returns the contents of a character class that matches everything except the given ASCII `members`. */
function allBut(members: string, isUnicode: boolean): string {
  const excluded = new RegExp(`[${members}]`);
  const ascii = [...Array(0x80).keys()].filter((code) => !excluded.test(String.fromCharCode(code)));
  return `${ascii.map(characterFor).join("")}\\x80-${isUnicode ? "\\u{10ffff}" : "\\uffff"}`;
}

// Users write Go's regular expressions, and JavaScript runs them. Some of Go's syntax means something else to it.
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
/** To Go, a `]` that comes first is a member. JavaScript's `[^]` is any character, and is kept where it seems meant. */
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
 * JavaScript's syntax, with the spellings of Go's that would mean something else in it. One with a mistake is read too,
 * since rule files hold such, and `mistakeInRegExp` is for the caller to ask.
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

/** Where the sets cannot be told, only the spellings that need no context are put into JavaScript's. */
function translateLoosely(source: string): string {
  return source.replace(/\\Q[^]*?(?:\\E|$)|\\[pP][A-Z]|\\[^]|\[:\w+:\]|\(\?P</gu, (token) =>
    token.startsWith("[:") ? (CLASSES.get(token.slice(2, -2)) ?? token) : translateToken(token, false),
  );
}

/** The first of Go's spellings that JavaScript reads otherwise. */
export function goSpellingIn(text: string): string | undefined {
  const isGo = (token: string): boolean => /^\\[pP]\{/.test(token) || translateToken(token, false) !== token;
  return tokenize(text).find((token) => isGo(token.text))?.text;
}

/** What JavaScript accepts, though it cannot match what was meant. */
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

/** Go has `\pL`, `\p{^L}` and `\p{Greek}`. */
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

/** The members of a set that has every character but some ASCII ones. */
function allBut(members: string, isUnicode: boolean): string {
  const excluded = new RegExp(`[${members}]`);
  const ascii = [...Array(0x80).keys()].filter((code) => !excluded.test(String.fromCharCode(code)));
  return `${ascii.map(characterFor).join("")}\\x80-${isUnicode ? "\\u{10ffff}" : "\\uffff"}`;
}

// `--where`: a test on a capture's type or text.
import { causeOf, MigrateError } from "../../../base/errors.js";
import { escapeRegExp } from "../../../base/text.js";

interface Common {
  /** As the user wrote it. */
  readonly text: string;
  readonly name: string;
  readonly isNegated: boolean;
}

export type Condition =
  | (Common & { readonly kind: "type"; readonly types: readonly string[] })
  | (Common & { readonly kind: "text"; readonly regExp: RegExp });

/** The classes that Go's regular expressions have and JavaScript's lack. */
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

export function conditionOf(text: string): Condition {
  const [, name, space, not, sign, rest] = /^\s*[$@]*([\w.-]+)(\s*)(!?)([=~])([^]*)$/.exec(text) ?? [];
  if (name === undefined || rest!.trim() === "")
    throw new MigrateError(
      `--where takes NAME=TYPE, NAME!=TYPE, NAME~REGEXP or NAME!~REGEXP, not ${JSON.stringify(text)}`,
    );
  const common = { text, name, isNegated: not === "!" };
  if (sign === "~") return { ...common, kind: "text", regExp: regExpOf(space ? rest!.trimStart() : rest!) };
  const types = alternativesIn(rest!);
  if (types.includes("")) throw new MigrateError(`--where ${text} has a | with no type beside it`);
  return { ...common, kind: "type", types };
}

/** A bar inside brackets belongs to its type. */
function alternativesIn(text: string): string[] {
  const types = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "|" && depth === 0) types.push("");
    else types[types.length - 1] += character;
  }
  return types.map((type) => type.trim());
}

/** JavaScript's syntax, with the spellings of Go's that would mean something else in it. */
function regExpOf(text: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(text) ?? [];
  const source = text
    .slice(prefix.length)
    .replace(/\\Q[^]*?(?:\\E|$)|\\[pP][A-Z]|\\[^]|\[:\w+:\]|\(\?P</gu, inJavaScript);
  try {
    // Unicode mode is needed for `\p`, and rejects a lone brace or bracket, which Go's syntax allows.
    return new RegExp(source, /\\[pP]\{|[\u{10000}-\u{10ffff}]/u.test(source) ? `${flags}u` : flags);
  } catch (error) {
    throw new MigrateError(`${text} is not a regular expression: ${causeOf(error).replace(/^[^]*: /, "")}`);
  }
}

function inJavaScript(piece: string): string {
  if (piece === "\\A") return "(?<![^])";
  if (piece === "\\z") return "(?![^])";
  if (piece === "(?P<") return "(?<";
  if (piece.startsWith("\\Q")) return escapeRegExp(piece.replace(/^\\Q|\\E$/g, ""));
  if (/^\\[pP][A-Z]$/.test(piece)) return `${piece.slice(0, 2)}{${piece[2]}}`;
  return piece.startsWith("[:") ? (CLASSES.get(piece.slice(2, -2)) ?? piece) : piece;
}

// Every site is written with a type: `[1]T`, `[...]T` or `map[bool]T`. A test on bytes finds the brackets that may
// start one, and the scanner reads on from there. A bracket in a comment or a string can only add a candidate.
import { isPredeclaredType } from "../../src/go/syntax/predeclared.js";
import { Scanner } from "../../src/go/syntax/scanner.js";

/**
 * Which of `[1]T`, `[...]T` and `map[bool]T` a text has: "structs" if any is an array of `struct{}`, "others" if it has
 * only other ones, or "none".
 */
export type SiteTypes = "none" | "others" | "structs";

const OPENER = "[".charCodeAt(0);
const CLOSER = "]".charCodeAt(0);
const SLASH = "/".charCodeAt(0);
const NEWLINE = "\n".charCodeAt(0);
const A = "a".charCodeAt(0);
const Z = "z".charCodeAt(0);
/** The text in the brackets of `[1]T`, `[...]T` and `map[bool]T`, the types that assertions use, by its first byte. */
const BRACKET_WORDS = new Map(["1", "...", "bool"].map((word) => [word.charCodeAt(0), word]));
/** For each byte, whether it can follow the `[` of `[1]T`, `[...]T` or `map[bool]T`. Most brackets fail at once. */
const IS_SECOND_BYTE = Array.from({ length: 256 }, (_, byte) => /[1.b/\s]/.test(String.fromCharCode(byte)));
/** The most tokens scanned in a `[...]T{…}` literal. A literal with a single zero value has fewer. */
const MAX_TOKENS = 20;
const FIRST_WINDOW = 64;

export function siteTypesIn(bytes: Buffer): SiteTypes {
  let found: SiteTypes = "none";
  for (let at = bytes.indexOf(OPENER); at >= 0; at = bytes.indexOf(OPENER, at + 1)) {
    if (!IS_SECOND_BYTE[bytes[at + 1]!] || !mayStartType(bytes, at)) continue;
    const type = typeAt(bytes, at);
    if (type === "structs") return type;
    if (type === "others") found = type;
  }
  return found;
}

/** Reports whether the `[` at `opener` may start `[1]T`, `[...]T` or `[bool]T`. A comment inside counts as yes. */
function mayStartType(bytes: Buffer, opener: number): boolean {
  const inside = skipSpace(bytes, opener + 1);
  if (bytes[inside] === SLASH) return true;
  const word = wordAt(bytes, inside);
  if (!word) return false;
  const closer = skipSpace(bytes, inside + word.length);
  if (bytes[closer] !== CLOSER) return bytes[closer] === SLASH;
  const next = skipSpace(bytes, closer + 1);
  // After a line end, a name or a comment is no longer part of the type.
  for (let at = closer + 1; at < next; at++) if (bytes[at] === NEWLINE) return false;
  const isName = bytes[next]! >= A && bytes[next]! <= Z;
  return word === "bool" || isName || (bytes[next] === SLASH && bytes[next + 1] !== SLASH);
}

function wordAt(bytes: Buffer, at: number): string | undefined {
  const word = BRACKET_WORDS.get(bytes[at]!);
  if (word === undefined) return undefined;
  for (let index = 1; index < word.length; index++) if (bytes[at + index] !== word.charCodeAt(index)) return undefined;
  return word;
}

function skipSpace(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at]! <= 32) at++;
  return at;
}

/**
 * Tells whether the `[` at `opener` belongs to a type that old assertions use, such as `[1]struct{}`. Decodes as few
 * bytes as it can, as Latin-1, so that no character is cut in half.
 */
function typeAt(bytes: Buffer, opener: number): SiteTypes {
  for (let length = FIRST_WINDOW; ; length *= 4) {
    const text = bytes.toString("latin1", opener + 1, opener + 1 + length);
    const scanner = new Scanner(text);
    const type = readType(scanner);
    // The longest operator has three characters, so a token that ends this far from the cut is whole.
    if (scanner.end + 3 < text.length || text.length < length) return type;
  }
}

/** Scans the type after a `[`: "structs" for `[1]struct{}`, "others" for `[1]int` or `map[bool]T`, else "none". */
function readType(scanner: Scanner): SiteTypes {
  const next = (): string => (scanner.nextCode() === "terminator" ? ";" : scanner.text);
  const inside = next();
  if (next() !== "]") return "none";
  if (inside === "bool") return "others";
  if (inside !== "1" && inside !== "...") return "none";
  const element = next();
  const isEmptyType = (element === "struct" || element === "interface") && next() === "{" && next() === "}";
  if (!isEmptyType && !isPredeclaredType(element)) return "none";
  if (inside === "..." && hasSecondValue(next)) return "none";
  return element === "struct" ? "structs" : "others";
}

/** Reports whether a composite literal has a second element, by looking for a comma in the tokens from `next`. */
function hasSecondValue(next: () => string): boolean {
  for (let count = 0; count < MAX_TOKENS; count++) {
    const token = next();
    if (token === "}") return false;
    if (token === ",") return next() !== "}";
  }
  return false;
}

// Shortcuts for the audits, equality-idioms and init-checks. They skip text that cannot match, and change no result.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import { Scanner } from "../../src/go/syntax/scanner.js";
import { UNSIGNED_TYPES } from "../assertions/bounds/bounds.js";
import { COMPARISONS } from "../assertions/conditions.js";
import { BLANK, startsThatPass } from "./site-values.js";

/** The operators whose result is zero for equal operands, so that a `_ = …` that has one may be an assertion. */
const DIFFERENCES: ReadonlySet<string> = new Set(["-", "^"]);
const TYPES_IN_VALUE: ReadonlySet<string> = new Set(["struct", ...UNSIGNED_TYPES]);
const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}"]);

/** Reports whether a file may have an assertion like `var _ = …`. Decoding as Latin-1 leaves Go's tokens intact. */
export function mayHoldBlankAssertion(bytes: Buffer): boolean {
  return !startsThatPass(BLANK, bytes.toString("latin1"), looksLikeAssertion).next().done;
}

/** Returns the file's top-level declarations that may contain an assertion on `_`. */
export function blankCandidates(file: Collection, options: Options): Collection {
  return file.map((root) => (shortcutsAreOn(options) ? file.remember(root, withLikelyBlanks) : root.children));
}

/** Returns the declarations that may subtract one constant from another. */
export function orderCandidates(file: Collection, options: Options): Collection {
  const blanks = new Set(blankCandidates(file, options).nodes());
  const isNamedBound = ({ text }: Node): boolean => /^(?:const|type)\b/.test(text) && text.includes("-");
  return file.map(({ children }) => children.filter((each) => blanks.has(each) || isNamedBound(each)));
}

/** Returns the declarations in which a `_` that may start an assertion is code, and not in a comment or string. */
function withLikelyBlanks(root: Node): Node[] {
  const offsets = [...startsThatPass(BLANK, root.text, looksLikeAssertion)];
  const found: Node[] = [];
  let next = 0;
  for (const declaration of offsets.length > 0 ? root.children : []) {
    const first = next;
    while (next < offsets.length && offsets[next]! < declaration.end) next++;
    if (next > first && hasTokenAt(new Set(offsets.slice(first, next)), declaration)) found.push(declaration);
  }
  return found;
}

function hasTokenAt(offsets: ReadonlySet<number>, { text, start }: Node): boolean {
  const scanner = new Scanner(text);
  while (scanner.next()) if (offsets.has(start + scanner.start)) return true;
  return false;
}

/** Reports whether the `_` that the scanner is about to read may start an assertion. */
function looksLikeAssertion(scanner: Scanner, text: string): boolean {
  // When `_` is one of several names, only a comparison counts.
  const isListed = text[scanner.end + 1] === "," || text.startsWith(", ", scanner.end - 2);
  let depth = 0;
  let isInValue = false;
  let hasBrackets = false;
  let followsName = false;
  for (let kind = scanner.nextCode(); kind && (depth > 0 || kind !== "terminator"); kind = scanner.nextCode()) {
    const token = scanner.text;
    // A declared type and a value that both have brackets may be two arrays.
    const isInType = TYPES_IN_VALUE.has(token) || (token === "[" && hasBrackets);
    if (COMPARISONS.includes(token) || (!isListed && (DIFFERENCES.has(token) || (isInValue && isInType)))) return true;
    hasBrackets ||= token === "[" && !isInValue;
    isInValue ||= token === "=";
    // A comparison in a call's arguments is not the value itself.
    if (isListed && token === "(" && followsName) scanner.skipBrackets();
    else if (scanner.atOpener()) depth++;
    followsName = kind === "name";
    if (CLOSERS.has(token) && --depth < 0) return false;
  }
  return false;
}

export function mayHoldInit(bytes: Buffer): boolean {
  return /\bfunc\s*(?:init\b|\/[/*])/.test(bytes.toString("latin1"));
}

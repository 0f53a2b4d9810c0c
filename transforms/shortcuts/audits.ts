// Shortcuts for the audits, equality-idioms and init-checks. They skip text that cannot match, and change no result.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import { Scanner } from "../../src/go/syntax/scanner.js";
import { UNSIGNED_TYPES } from "../assertions/bounds/bounds.js";
import { COMPARISONS } from "../assertions/conditions.js";
import { BLANK } from "./site-values.js";

/** The operators that, besides comparisons, mark a `_` statement as a possible assertion. */
const DIFFERENCES: ReadonlySet<string> = new Set(["-", "^"]);
const TYPES_IN_VALUE: ReadonlySet<string> = new Set(["struct", ...UNSIGNED_TYPES]);
/** Matches a `]` that may end a value in a `var` declaration. */
const LAST_BRACKET = /\][ \t\r)]*(?:[\n;,]|\/[/*]|$)/;
/** Matches a function or method whose name starts with `_`, or is hidden by a comment or nested parentheses. */
const UNDERSCORED_FUNCTION = /^func\s*(?:\([^()]*\)\s*)?(?:[_/]|\([^()]*\()/;
const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}"]);
/** The most tokens scanned after one `_`. A longer statement is left to the parser, to keep the scan linear. */
const MAX_TOKENS = 100;

/** Reports whether a file may have an assertion on `_`. Latin-1 keeps the tokens, since wide bytes count as letters. */
export function mayHoldBlankAssertion(bytes: Buffer): boolean {
  return likelyBlanks(bytes.toString("latin1")).length > 0;
}

/** Returns the file's top-level declarations that may contain an assertion on `_`. */
export function blankCandidates(file: Collection, options: Options): Collection {
  return file.map((root) => (shortcutsAreOn(options) ? file.remember(root, withLikelyBlanks) : root.children));
}

/** Returns the declarations that may index an array in a package-level `var`, or in a function that never runs. */
export function indexCheckCandidates(file: Collection, options: Options): Collection {
  const mayIndex = ({ text }: Node): boolean =>
    text.startsWith("var") ? LAST_BRACKET.test(text) : UNDERSCORED_FUNCTION.test(text);
  return file.map(({ children }) => (shortcutsAreOn(options) ? children.filter(mayIndex) : children));
}

/** Returns the offset of each `_` that may start an assertion. A `_` in a comment or string counts, but hides none. */
function likelyBlanks(text: string): number[] {
  const offsets = Array.from(text.matchAll(BLANK), ({ index }) => index);
  return offsets.filter((offset) => looksLikeAssertion(text, offset));
}

/** Returns the declarations in which a `_` that may start an assertion is code, and not in a comment or string. */
function withLikelyBlanks(root: Node): Node[] {
  const offsets = likelyBlanks(root.text);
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

function looksLikeAssertion(text: string, start: number): boolean {
  const scanner = new Scanner(text, start);
  // When `_` is one of several names, only a comparison counts.
  const isListed = text[start + 1] === "," || text.startsWith(", ", start - 2);
  let depth = 0;
  let isInValue = false;
  for (let count = 0; count < MAX_TOKENS; count++) {
    const kind = scanner.nextCode();
    const token = scanner.text;
    const isMarker = DIFFERENCES.has(token) || (isInValue && TYPES_IN_VALUE.has(token));
    if (COMPARISONS.includes(token) || (isMarker && !isListed)) return true;
    if (token === "=") isInValue = true;
    if (scanner.atOpener()) depth++;
    if (CLOSERS.has(token)) depth--;
    const hasEnded = kind === undefined || depth < 0 || (depth === 0 && kind === "terminator");
    if (hasEnded) return false;
  }
  return true;
}

export function mayHoldInit(bytes: Buffer): boolean {
  return /\bfunc\s*(?:init\b|\/[/*])/.test(bytes.toString("latin1"));
}

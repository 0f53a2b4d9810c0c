// The shortcuts of the audits and of equality-idioms. Like the others, they cannot change a result.
// Each test is for something that the text of a match must have, and leaves the rest to the tree.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";
import { Scanner } from "../../src/go/syntax/scanner.js";
import { UNSIGNED_TYPES } from "../assertions/bounds/bounds.js";
import { COMPARISONS } from "../assertions/conditions.js";

/** The commonest blank, that of a loop, is given no value of its own. */
const BLANK_WITH_VALUE = /_(?<!\w_)(?!\w|, \w+ := range )/g;
/** An assertion compares or subtracts. If not, its value converts to an unsigned type, or is an array of `struct{}`. */
const DIFFERENCES: ReadonlySet<string> = new Set(["-", "^"]);
const TYPES_IN_VALUE: ReadonlySet<string> = new Set(["struct", ...UNSIGNED_TYPES]);
/** A value of a package-level variable that ends in a bracket. */
const LAST_BRACKET = /\][ \t\r)]*(?:[\n;,]|\/[/*]|$)/;
/** A function or a method whose name starts with `_`, or is behind a comment or a receiver with parentheses in it. */
const UNDERSCORED_FUNCTION = /^func\s*(?:\([^()]*\)\s*)?(?:[_/]|\([^()]*\()/;
const OPENERS: ReadonlySet<string> = new Set(["(", "[", "{"]);
const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}"]);
/** A longer statement is left to the parser, so that no text is scanned many times over. */
const MAX_TOKENS = 100;

/** As Latin-1, a text has the same tokens: every byte of a wider character counts as a letter. */
export function mayHoldBlankAssertion(bytes: Buffer): boolean {
  return likelyBlanks(bytes.toString("latin1")).length > 0;
}

/** A file's declarations that may hold an assertion on `_`. */
export function blankCandidates(file: Collection, options: Options): Collection {
  return file.map((root) => (shortcutsAreOn(options) ? file.remember(root, withLikelyBlanks) : root.children));
}

/** A file's declarations that may index something for a package-level variable, or in a function that never runs. */
export function indexCheckCandidates(file: Collection, options: Options): Collection {
  const mayIndex = ({ text }: Node): boolean =>
    text.startsWith("var") ? LAST_BRACKET.test(text) : UNDERSCORED_FUNCTION.test(text);
  return file.map(({ children }) => (shortcutsAreOn(options) ? children.filter(mayIndex) : children));
}

/** The offsets of the blanks that have a sign. One in a comment or a string hides no other, since each is scanned afresh. */
function likelyBlanks(text: string): number[] {
  const offsets = Array.from(text.matchAll(BLANK_WITH_VALUE), ({ index }) => index);
  return offsets.filter((offset) => looksLikeAssertion(text, offset));
}

/** The declarations in which such a blank is a token. */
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
  // Beside other names, only a comparison is of interest.
  const isListed = text[start + 1] === "," || text.startsWith(", ", start - 2);
  let depth = 0;
  let isInValue = false;
  for (let count = 0; count < MAX_TOKENS; count++) {
    const kind = scanner.nextCode();
    const token = scanner.text;
    const isMarker = DIFFERENCES.has(token) || (isInValue && TYPES_IN_VALUE.has(token));
    if (COMPARISONS.includes(token) || (isMarker && !isListed)) return true;
    if (token === "=") isInValue = true;
    if (OPENERS.has(token)) depth++;
    if (CLOSERS.has(token)) depth--;
    const hasEnded = kind === undefined || depth < 0 || (depth === 0 && kind === "terminator");
    if (hasEnded) return false;
  }
  return true;
}

export function mayHoldInit(bytes: Buffer): boolean {
  return /\bfunc\s*(?:init\b|\/[/*])/.test(bytes.toString("latin1"));
}

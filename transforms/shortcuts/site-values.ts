// Every site is a value that is assigned to `_`. The scanner reads on from each `_` to see what is assigned to it.
// A blank in a comment or a string can only add a candidate.
import { Scanner } from "../../src/go/syntax/scanner.js";

/**
 * Matches the blank identifier `_`, except in `_, x := range`, which is its commonest use and never an assertion.
 * Of `_, _, _` it matches the first, from which the scanner reads the rest.
 */
export const BLANK = /_(?<!\w_|\b_, _)(?!\w|, \w+ := range )/g;
/** The tokens that end a statement. The empty text is an automatic semicolon, or the end of the input. */
const ENDS = new Set([")", "]", "}", ";", ""]);
const MAX_READINGS = 4;

export function hasSiteValue(text: string): boolean {
  return !startsThatPass(BLANK, text, mayBeAssignedSite).next().done;
}

/**
 * Yields the offset of each match of `starts` at which `passes` accepts the tokens that follow. Those scans can
 * overlap, so to keep the time linear, every match is yielded untested once the text has been read several times.
 */
export function* startsThatPass(
  starts: RegExp,
  text: string,
  passes: (scanner: Scanner, text: string) => boolean,
): Generator<number> {
  let budget = MAX_READINGS * text.length;
  for (const { index } of text.matchAll(starts)) {
    const scanner = new Scanner(text, index);
    if (budget < 0 || passes(scanner, text)) yield index;
    budget -= scanner.end - index;
  }
}

/** Reports whether the `_` that the scanner reads next may start an old assertion such as `_ = x[A-0]`. */
function mayBeAssignedSite(scanner: Scanner): boolean {
  scanner.nextCode();
  scanner.nextCode();
  while (scanner.text === ")") scanner.nextCode();
  // A site is a value of its own, so `_, x = …` needs at least two values.
  const fewestValues = scanner.text === "," ? 2 : 1;
  while (scanner.text !== "=" && scanner.text !== ":=") if (!stepOver(scanner)) return false;
  return hasIndexedValue(scanner, fewestValues);
}

function hasIndexedValue(scanner: Scanner, fewest: number): boolean {
  let values = 0;
  let isIndexed = false;
  let startsValue = true;
  while (stepOver(scanner) && scanner.text !== "range") {
    if (startsValue) values++;
    if (startsValue) isIndexed ||= startsSite(scanner.copy());
    if (isIndexed && values >= fewest) return true;
    startsValue = scanner.text === ",";
  }
  return false;
}

/** Reports whether the next value may be an assertion: `[…`, `map…` or `x[…]`, but not a plain index like `b[7]`. */
function startsSite(scanner: Scanner): boolean {
  while (scanner.text === "(") scanner.nextCode();
  if (scanner.text === "[" || scanner.text === "map") return true;
  scanner.nextCode();
  while (scanner.text === ")") scanner.nextCode();
  if (scanner.text !== "[") return false;
  const isNumber = scanner.nextCode() === "number";
  scanner.nextCode();
  return !isNumber || (scanner.text as string) !== "]";
}

/** Moves past the current token, or past the brackets that it opens. Returns false at the end of the statement. */
function stepOver(scanner: Scanner): boolean {
  if (ENDS.has(scanner.text)) return false;
  if (scanner.atOpener()) scanner.skipBrackets();
  scanner.nextCode();
  return true;
}

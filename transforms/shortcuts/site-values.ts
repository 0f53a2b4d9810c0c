// Every site is a value that is assigned to `_`. The scanner reads on from each `_` to see what is assigned to it.
// A blank in a comment or a string can only add a candidate.
import { Scanner } from "../../src/go/syntax/scanner.js";

/** Matches the blank identifier `_`, except in `_, x := range`, which is its commonest use and never an assertion. */
export const BLANK = /_(?<!\w_)(?!\w|, \w+ := range )/g;
/** The tokens that end a statement. The empty text is an automatic semicolon, or the end of the input. */
const ENDS = new Set([")", "]", "}", ";", ""]);
/** The most tokens scanned between `_` and `=`. A longer list is left to the parser, to keep the scan linear. */
const MAX_TOKENS = 100;

export function hasSiteValue(text: string): boolean {
  for (const { index } of text.matchAll(BLANK)) if (mayBeAssignedSite(new Scanner(text, index))) return true;
  return false;
}

/** Reports whether the `_` that the scanner is about to read may be assigned a site. */
function mayBeAssignedSite(scanner: Scanner): boolean {
  scanner.nextCode();
  scanner.nextCode();
  while (scanner.text === ")") scanner.nextCode();
  // A site is a value of its own, so `_, x = …` needs at least two values.
  const fewestValues = scanner.text === "," ? 2 : 1;
  for (let count = 0; count < MAX_TOKENS; count++) {
    if (scanner.text === "=" || scanner.text === ":=") return hasIndexedValue(scanner, fewestValues);
    if (!stepOver(scanner)) return false;
  }
  return true;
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

/** Reports whether the value at the scanner may be a site: it starts with `[`, `map` or `name[`, and is not `b[7]`. */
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

// Every site is a value that is assigned to `_`. The scanner reads on from each blank, to see what it is given.
// A blank in a comment or a string can only add a candidate.
import { Scanner } from "../../src/go/syntax/scanner.js";

/** The commonest blank, that of a loop, is given no value of its own. */
const BLANK = /_(?<!\w_)(?!\w|, \w+ := range )/g;
/** A semicolon that the language inserts, and the end of the text, are empty. */
const ENDS = new Set([")", "]", "}", ";", ""]);
/** A longer list of names is left to the parser, so that no text is scanned many times over. */
const MAX_TOKENS = 100;

export function hasSiteValue(text: string): boolean {
  for (const { index } of text.matchAll(BLANK)) if (mayBeAssignedSite(new Scanner(text, index))) return true;
  return false;
}

/** The scanner stands just before the blank. */
function mayBeAssignedSite(scanner: Scanner): boolean {
  scanner.nextCode();
  scanner.nextCode();
  while (scanner.text === ")") scanner.nextCode();
  // The blank is at least this far from the end of its list. A site has a value of its own, so there are as many.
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

/** A site starts with its type, or with a name and a bracket. `b[7]` is none, since its index names nothing. */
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

/** Moves past the current token, or past the brackets that it opens. False at the end of the statement. */
function stepOver(scanner: Scanner): boolean {
  if (ENDS.has(scanner.text)) return false;
  if (scanner.atOpener()) scanner.skipBrackets();
  scanner.nextCode();
  return true;
}

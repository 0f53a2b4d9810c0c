// Some projects check that every Go file starts with their licence, so the files that pinning creates start with it too.
import MagicString from "magic-string";
import type { Span } from "../base/text.js";
import { generatedBy, readHeader } from "../go/syntax/outline.js";
import { Scanner } from "../go/syntax/scanner.js";

const CLAIM = /copyright|SPDX-|©|rights reserved/i;
const TERMS = /licen[cs]e|warrant|public domain|proprietary|confidential/i;
const DIRECTIVE = /^\/\/(?:[a-z0-9]+:[a-z0-9]|nolint\b|line | ?\+build )/;
const DOCUMENTATION = /^\/[/*]\s*(?:Package|Command) /;
const YEARS = /\b(?:19|20)\d\d(?:\s*[-–,]\s*(?:(?:19|20)\d\d|present))*/g;

/** A build constraint, with the blank lines after it. */
export const BUILD_LINE = /^\/\/go:build .*\s*/m;

/** The header that most of the hand-written ones among some files have, whatever its year, in its commonest spelling. */
export function sharedLicence(sources: Iterable<string>): string | undefined {
  const licences: string[] = [];
  let handWritten = 0;
  for (const source of sources) {
    const header = readHeader(source);
    if (header.packageName === undefined || generatedBy(header) !== undefined) continue;
    handWritten++;
    const licence = licenceIn(source);
    if (licence !== undefined) licences.push(licence);
  }
  const sameButForYears = largestGroup(licences, (licence) => licence.replace(YEARS, ""));
  if (sameButForYears.length * 2 <= handWritten) return undefined;
  return largestGroup(sameButForYears, (licence) => licence)[0];
}

/** The text of a new file, under a licence if there is one. */
export function underLicence(licence: string | undefined, source: string): string {
  if (licence === undefined) return source;
  const text = new MagicString(source);
  const constraint = BUILD_LINE.exec(source);
  text.prepend(`${licence}\n\n`);
  // gofmt lets only line comments stand above a build constraint.
  if (constraint && /^\/\*/m.test(licence)) {
    text.remove(constraint.index, constraint.index + constraint[0].length);
    text.prepend(constraint[0]);
  }
  return text.toString();
}

/** The first paragraphs of comment in a file, for as long as they read as a licence. */
function licenceIn(source: string): string | undefined {
  const paragraphs: string[] = [];
  for (const { start, end } of leadingParagraphs(source)) {
    const text = source.slice(start, end).replaceAll("\r", "");
    // A package's documentation may well speak of licences.
    const isDocumentation = /^\r?\npackage\b/.test(source.slice(end, end + "\r\npackage ".length));
    const isLicence = CLAIM.test(text) || (TERMS.test(text) && !isDocumentation);
    if (!isLicence) break;
    paragraphs.push(text);
  }
  return paragraphs.length > 0 ? paragraphs.join("\n\n") : undefined;
}

/** The runs of comments above a file's documentation. Blank lines and directives part them. */
function leadingParagraphs(source: string): Span[] {
  const paragraphs: { start: number; end: number }[] = [];
  const scanner = new Scanner(source);
  while (scanner.next() === "comment" && !DOCUMENTATION.test(scanner.text)) {
    const { start, end, text } = scanner;
    // An empty comment line counts only between two others.
    if (DIRECTIVE.test(text) || text.trim() === "//") continue;
    const last = paragraphs.at(-1);
    const goesOn = last && /^[ \t\r]*\n(?:\/\/[ \t\r]*\n)*$/.test(source.slice(last.end, start));
    if (goesOn) last.end = end;
    else paragraphs.push({ start, end });
  }
  return paragraphs;
}

/** Of groups of equal size, the one whose key sorts last, which has the latest year. */
function largestGroup(texts: readonly string[], keyOf: (text: string) => string): string[] {
  const groups = new Map<string, string[]>();
  for (const text of texts) {
    const key = keyOf(text);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(text);
  }
  let largest: string[] = [];
  for (const key of [...groups.keys()].sort()) {
    if (groups.get(key)!.length >= largest.length) largest = groups.get(key)!;
  }
  return largest;
}

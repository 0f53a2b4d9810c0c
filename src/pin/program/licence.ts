// Some projects check that every Go file starts with their licence, so the files that pinning creates do too. If most
// files start with `// Copyright 2023 Acme` or `// Copyright 2024 Acme`, a new file gets the commoner of the two.
import MagicString from "magic-string";
import { addTo } from "../../base/lists.js";
import type { Span } from "../../base/text/text.js";
import { generatedBy, readHeader } from "../../go/syntax/outline.js";
import { Scanner } from "../../go/syntax/scanner.js";

const COPYRIGHT = /copyright|SPDX-|©|rights reserved/i;
const TERMS = /licen[cs]e|warrant|public domain|proprietary|confidential/i;
const DIRECTIVE = /^\/\/(?:[a-z0-9]+:[a-z0-9]|nolint\b|line | ?\+build )/;
const DOCUMENTATION = /^\/[/*]\s*(?:Package|Command) /;
export const YEARS = /\b(?:19|20)\d\d(?:\s*[-–,]\s*(?:(?:19|20)\d\d|present))*/g;
/** Matches the empty `//` lines that end a header, which may only separate the licence from the documentation. */
const EMPTY_LAST_LINES = /(?<!\n\/\/)(?:\n\/\/)+$/;
const MAX_PARAGRAPHS = 16;

export const BUILD_LINE = /^\/\/go:build .*\s*/m;

/** Returns the longest licence header that most hand-written sources share, years aside, or else undefined. */
export function sharedLicence(sources: Iterable<string>): string | undefined {
  const licences: string[] = [];
  let handWritten = 0;
  for (const source of sources) {
    const header = readHeader(source);
    if (header.packageName === undefined || generatedBy(header) !== undefined) continue;
    handWritten++;
    licences.push(...licencesIn(source));
  }
  const byWording = groupsOf(licences, (licence) => licence.replace(YEARS, "").replace(EMPTY_LAST_LINES, ""));
  // Any two headers that most files have occur together in some file, so the longer extends the other and sorts last.
  const shared = byWording.findLast((group) => group.length * 2 > handWritten);
  const variants = groupsOf(shared ?? [], (licence) => licence);
  // The commonest variant wins. Among equally common ones, the last has the latest year.
  return variants.sort((a, b) => a.length - b.length).at(-1)?.[0];
}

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

/** Returns a file's possible licence headers: each prefix of its leading comments that ends in licence wording. */
function licencesIn(source: string): string[] {
  const licences: string[] = [];
  const paragraphs: string[] = [];
  for (const { start, end } of leadingParagraphs(source).slice(0, MAX_PARAGRAPHS)) {
    const text = source.slice(start, end).replaceAll("\r", "");
    paragraphs.push(text);
    // A package's documentation may well speak of licences.
    const isDocumentation = /^\r?\npackage\b/.test(source.slice(end, end + "\r\npackage ".length));
    if (COPYRIGHT.test(text) || (TERMS.test(text) && !isDocumentation)) licences.push(paragraphs.join("\n\n"));
  }
  return licences;
}

/** Returns the spans of the comment paragraphs above a file's documentation, split at blank lines and directives. */
function leadingParagraphs(source: string): Span[] {
  const paragraphs: { start: number; end: number }[] = [];
  const scanner = new Scanner(source);
  while (scanner.next() === "comment" && !DOCUMENTATION.test(scanner.text)) {
    const { start, end, text } = scanner;
    if (DIRECTIVE.test(text)) continue;
    const last = paragraphs.at(-1);
    if (last && /^[ \t\r]*\n?[ \t]*$/.test(source.slice(last.end, start))) last.end = end;
    else paragraphs.push({ start, end });
  }
  return paragraphs;
}

/** Groups texts by key, and returns the groups sorted by key. */
function groupsOf(texts: readonly string[], keyOf: (text: string) => string): string[][] {
  const groups = new Map<string, string[]>();
  for (const text of texts) addTo(groups, keyOf(text), text);
  return [...groups.keys()].sort().map((key) => groups.get(key)!);
}

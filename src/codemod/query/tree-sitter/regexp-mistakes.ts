// Go and editors have other regular expressions than `#match?` has, and one of theirs could match nothing in silence.
import { goSpellingIn, mistakeInRegExp } from "../../../base/regexp/go-syntax.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import { patternsOf, type Predicate } from "./outline.js";

/** Vim's switch for its syntax, which is a vertical tab to JavaScript. */
const VERY_MAGIC = /(?<!\\)(?:\\\\)*(\\v)/;

/** The first in a query that compiles, with its place. */
export function mistakeInQuery(query: string): string | undefined {
  for (const predicate of patternsOf(query).flatMap(({ predicates }) => predicates)) {
    const mistake = predicate.name.endsWith("match?") ? mistakeInMatch(predicate) : undefined;
    if (mistake !== undefined) return wrongAt(query, predicate.start, mistake);
  }
  return undefined;
}

export function mistakeInMatch({ name, strings: [source = ""] }: Predicate): string | undefined {
  const mistake = mistakeInRegExp(source);
  if (mistake !== undefined) return `in the regular expression of #${name}, ${mistake}`;
  const foreign = (goSpellingIn(source) ?? VERY_MAGIC.exec(source)?.[1])?.replaceAll("\\", "\\\\");
  return foreign && `#${name} takes a JavaScript regular expression, which has no ${foreign}; --where takes Go's`;
}

export function wrongAt(query: string, offset: number, cause: string): string {
  const { line, column } = new SourceFile(query).position(offset);
  return `the query is wrong at ${line}:${column}: ${cause}`;
}

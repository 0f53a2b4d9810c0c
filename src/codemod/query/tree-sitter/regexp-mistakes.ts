// `#match?` takes JavaScript's regular expressions. Syntax from Go or an editor could silently match nothing.
import { goOnlySyntaxIn, mistakeInRegExp } from "../../../base/regexp/go-syntax.js";
import { SourceFile } from "../../../go/syntax/source-file.js";
import { predicatesIn, type Predicate } from "./outline.js";

/** Matches `\v`, which switches Vim's regular expression syntax but is a vertical tab in JavaScript. */
const VERY_MAGIC = /(?<!\\)(?:\\\\)*(\\v)/;

/** Describes the first mistake in a valid query's regular expressions, with its position. Undefined if none. */
export function mistakeInQuery(query: string): string | undefined {
  for (const predicate of predicatesIn(query)) {
    const mistake = predicate.name.endsWith("match?") ? mistakeInMatch(predicate) : undefined;
    if (mistake !== undefined) return wrongAt(query, predicate.start, mistake);
  }
  return undefined;
}

export function mistakeInMatch({ name, strings: [source = ""] }: Predicate): string | undefined {
  const mistake = mistakeInRegExp(source);
  if (mistake !== undefined) return `in the regular expression of #${name}, ${mistake}`;
  const foreign = (goOnlySyntaxIn(source) ?? VERY_MAGIC.exec(source)?.[1])?.replaceAll("\\", "\\\\");
  return foreign && `#${name} takes a JavaScript regular expression, which has no ${foreign}; --where takes Go's`;
}

export function wrongAt(query: string, offset: number, cause: string): string {
  const { line, column } = new SourceFile(query).position(offset);
  return `the query is wrong at ${line}:${column}: ${cause}`;
}

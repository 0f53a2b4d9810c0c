import { mistakeInQuery } from "../../query/tree-sitter/regexp-mistakes.js";
import type { WrittenRule } from "../rule-api.js";
import { mistakeInRegExp } from "../../../base/regexp/go-syntax.js";

/** Matches the text between the unescaped bars of a regular expression. */
const BRANCH = /(?:\\[^]|[^|])+/g;

/** Describes each regular expression in a rule that JavaScript accepts, but that cannot match what was meant. */
export function regExpMistakesIn(rule: WrittenRule): string[] {
  return [...mistakesInQueryOf(rule), ...regExpsIn(rule).flatMap(describeMistake)];
}

/** Describes the first mistake in a rule that no other branch makes up for, as `opts` does in `opts|$HOME`. */
export function fatalRegExpMistakeIn(rule: WrittenRule): string | undefined {
  const hasSoundBranch = (source: string): boolean =>
    source.match(BRANCH)?.some((branch) => mistakeInRegExp(branch) === undefined) ?? false;
  const hopeless = regExpsIn(rule).filter((source) => !hasSoundBranch(source));
  return [...mistakesInQueryOf(rule), ...hopeless.flatMap(describeMistake)][0];
}

function mistakesInQueryOf(rule: WrittenRule): string[] {
  const mistake = "query" in rule && rule.query !== undefined ? mistakeInQuery(rule.query) : undefined;
  return mistake === undefined ? [] : [mistake];
}

function regExpsIn({ where = [] }: WrittenRule): string[] {
  return [where].flat().flatMap((condition) => /^[^=~]*~([^]*)/.exec(condition)?.[1] ?? []);
}

function describeMistake(source: string): string[] {
  const mistake = mistakeInRegExp(source);
  return mistake === undefined ? [] : [`in the regular expression ${source.trimStart()}, ${mistake}`];
}

import { mistakeInQuery } from "../../query/tree-sitter/regexp-mistakes.js";
import type { WrittenRule } from "../rule-api.js";
import { mistakeInRegExp } from "../../../base/regexp/go-syntax.js";

/** Describes each regular expression in a rule that JavaScript accepts, but that cannot match what was meant. */
export function regExpMistakesIn(rule: WrittenRule): string[] {
  const inQuery = "query" in rule && rule.query !== undefined ? mistakeInQuery(rule.query) : undefined;
  const inConditions = [rule.where ?? []].flat().flatMap((condition) => {
    const source = /^[^=~]*~([^]*)/.exec(condition)?.[1] ?? "";
    const mistake = mistakeInRegExp(source);
    return mistake === undefined ? [] : `in the regular expression ${source.trimStart()}, ${mistake}`;
  });
  return inQuery === undefined ? inConditions : [inQuery, ...inConditions];
}

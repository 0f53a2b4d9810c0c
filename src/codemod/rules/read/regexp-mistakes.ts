// Regular expressions in rules that JavaScript accepts, though they cannot match what was meant.
import { MigrateError } from "../../../base/errors.js";
import type { Note } from "../../findings.js";
import { mistakeInQuery } from "../../query/tree-sitter/regexp-mistakes.js";
import type { RuleRecipe, WrittenRule } from "../rule-api.js";
import { mistakeInRegExp } from "../../../base/regexp/go-syntax.js";

/** Each is an error, but in a rule file a warning: users keep those, and the file's other rules must go on working. */
export function regExpMistakes(rules: readonly RuleRecipe[]): Note[] {
  return rules.flatMap(({ rule, origin }) =>
    mistakesIn(rule).map((mistake) => {
      if (!origin) throw new MigrateError(mistake);
      return { message: `${origin.path}:${origin.line}: ${mistake}`, isWarning: true };
    }),
  );
}

function mistakesIn(rule: WrittenRule): string[] {
  const inQuery = "query" in rule && rule.query !== undefined ? mistakeInQuery(rule.query) : undefined;
  const inConditions = [rule.where ?? []].flat().flatMap((condition) => {
    const source = /^[^=~]*~([^]*)/.exec(condition)?.[1] ?? "";
    const mistake = mistakeInRegExp(source);
    return mistake === undefined ? [] : `in the regular expression ${source.trimStart()}, ${mistake}`;
  });
  return inQuery === undefined ? inConditions : [inQuery, ...inConditions];
}

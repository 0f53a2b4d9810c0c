import { mistakeInQuery } from "../../query/tree-sitter/regexp-mistakes.js";
import type { WrittenRule } from "../rule-api.js";
import { mistakeInRegExp } from "../../../base/regexp/go-syntax.js";

/** Matches an escape or a character class, in which a bar or a parenthesis means nothing. */
const ATOM = /\\[^]|\[(?:\\[^]|[^[\]\\])+\]/g;
/** Matches an innermost `(…)` of a regexp. Captures any negation (`?!`, `?<!`), the body, and any final `?` or `*`. */
const INNERMOST_GROUP = /\((\?<?!)?([^()]*)\)([?*])?/;

/** Describes each regular expression in a rule that JavaScript accepts, but that cannot match what was meant. */
export function regExpMistakesIn(rule: WrittenRule): string[] {
  return [...mistakesInQueryOf(rule), ...regExpsIn(rule).flatMap(describeMistake)];
}

/** Returns an error message for the first of a rule's regexps that can match no text at all, or else undefined. */
export function fatalRegExpMistakeIn(rule: WrittenRule): string | undefined {
  const hopeless = regExpsIn(rule).filter((source) => !canMatch(source));
  return [...mistakesInQueryOf(rule), ...hopeless.flatMap(describeMistake)][0];
}

/** Reports whether a regexp can match anything. `opts|$HOME` can, as its mistake spoils only one alternative. */
function canMatch(source: string): boolean {
  const isSound = (part: string): boolean => mistakeInRegExp(part) === undefined;
  let rest = source.replace(ATOM, (atom) => (isSound(atom) ? "." : atom));
  // Each group becomes a sound atom or a mistake.
  while (INNERMOST_GROUP.test(rest)) {
    rest = rest.replace(
      INNERMOST_GROUP,
      (_, negation: string | undefined, body: string, optional: string | undefined) =>
        negation || optional || body.split("|").some(isSound) ? "." : "\\Z",
    );
  }
  return rest.split("|").some(isSound);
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

import { mistakeInQuery } from "../../query/tree-sitter/regexp-mistakes.js";
import type { WrittenRule } from "../rule-api.js";
import { mistakeInRegExp } from "../../../base/regexp/go-syntax.js";

/** Matches an escape or a character class, in which a bar or a parenthesis means nothing. */
const ATOM = /\\[^]|\[(?:\\[^]|[^[\]\\])+\]/g;
/** Matches a regexp's innermost `(…)`, and captures a leading `?!` or `?<!`, its body, and a trailing `?` or `*`. */
const INNERMOST_GROUP = /\((\?<?!)?([^()]*)\)([?*])?/;

/** Describes each regular expression in a rule that JavaScript accepts, but that cannot match what was meant. */
export function regExpMistakesIn(rule: WrittenRule): string[] {
  return [...mistakesInQueryOf(rule), ...regExpsIn(rule).flatMap(describeMistake)];
}

/** Describes a rule's first regexp that can never match. `opts|$HOME` passes, since one alternative can match. */
export function fatalRegExpMistakeIn(rule: WrittenRule): string | undefined {
  const hopeless = regExpsIn(rule).filter((source) => !canMatch(source));
  return [...mistakesInQueryOf(rule), ...hopeless.flatMap(describeMistake)][0];
}

/** Reports whether a regexp can match despite any mistakes, which are then in optional parts or some alternatives. */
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

// Compiles a query, and also rejects some that tree-sitter accepts but that would match too much or nothing.
import { Query, type Language } from "web-tree-sitter";
import { MATCH, type InvalidQuery } from "./messages.js";
import { capturesIn, patternsOf, predicatesIn, type Predicate } from "./outline.js";
import { mistakeInMatch } from "./regexp-mistakes.js";

const KNOWN_PREDICATE = /^(?:(?:any-)?(?:not-)?(?:eq|match)|(?:not-)?any-of)\?$/;
/** Matches Go or Vim regexp syntax, for which a query is rejected. Other mistakes pass, so old rule files load. */
const FOREIGN_SYNTAX = /(?<!\\)(?:\\{4})*(?:\\\\(?:[pP]\{\w*\}|[Azv])|\[:[a-z]+:\](?=.*\]))/;
/** Matches a backslash that a query's string drops, which changes what a regular expression means. */
const LONE_BACKSLASH = /(?<!\\)(?:\\\\)*(\\(?![nrt0])[\w.*+?^$|()[\]{}])/;
/** The message for each `kind` of tree-sitter's QueryError, given the word at the error. */
const CAUSES: Readonly<Record<number, (word: string) => string>> = {
  1: () => "this is not the syntax of a query",
  2: (word) => `the grammar has no node type "${word}"`,
  3: (word) => `the grammar has no field "${word}"`,
  4: (word) => `nothing is captured as @${word}`,
  5: () => "the grammar never has such a node in this place",
};

export function compileQuery(language: Language, text: string): Query | InvalidQuery {
  const query = tryToCompile(language, text);
  if (query instanceof Error) return faultOf(query, language, text);
  const invalid = unknownPredicate(text) ?? strayPredicate(text) ?? wrongRegExp(text);
  if (!invalid && query.captureNames.includes(MATCH)) return query;
  query.delete();
  return invalid ?? fault(`it has no @${MATCH}; write that after the node to find`, 0);
}

function tryToCompile(language: Language, text: string): Query | Error {
  try {
    return new Query(language, text);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return error as Error;
  }
}

function faultOf(error: Error, language: Language, text: string): InvalidQuery {
  if (error.name !== "QueryError") return fault(error.message, faultyPredicate(language, text)?.start ?? 0);
  const { kind, index } = error as Error & { kind: number; index: number };
  const word = /^(?:[\w.-]+|[^"\s]*)/.exec(text.slice(index))![0];
  return fault(CAUSES[kind]!(word), index);
}

/** Finds the predicate that tree-sitter rejects without naming, by removing them from the last until it compiles. */
function faultyPredicate(language: Language, text: string): Predicate | undefined {
  let shortened = text;
  for (const predicate of predicatesIn(text).reverse()) {
    shortened = shortened.slice(0, predicate.start) + shortened.slice(predicate.end);
    const query = tryToCompile(language, shortened);
    if (query instanceof Error) continue;
    query.delete();
    return predicate;
  }
  return undefined;
}

/** Returns an error for an unknown predicate, which tree-sitter would ignore. Directives such as `#set!` pass. */
function unknownPredicate(text: string): InvalidQuery | undefined {
  const unknown = predicatesIn(text).find(({ name }) => !name.endsWith("!") && !KNOWN_PREDICATE.test(name));
  if (!unknown) return undefined;
  const known = "#eq?, #match? and #any-of?, with their not- and any- forms";
  return fault(`#${unknown.name} is not a predicate here; there are ${known}`, unknown.start);
}

/** Returns an error if a predicate like `#eq?` is outside the pattern that has its `@capture`, and so tests nothing. */
function strayPredicate(text: string): InvalidQuery | undefined {
  for (const { step, predicates } of patternsOf(text)) {
    const captured = capturesIn(step);
    for (const { name, start, captures } of predicates) {
      const stray = name.endsWith("?") ? captures.find((capture) => !captured.includes(capture)) : undefined;
      if (stray)
        return fault(`#${name} is outside the pattern that captures @${stray}; put parentheses around both`, start);
    }
  }
  return undefined;
}

function wrongRegExp(text: string): InvalidQuery | undefined {
  const predicates = predicatesIn(text).filter(({ name }) => name.endsWith("match?"));
  for (const { start, end } of predicates) {
    const lone = LONE_BACKSLASH.exec(text.slice(start, end));
    if (lone) return fault(`a query's string drops the backslash of ${lone[1]}; write \\${lone[1]}`, start);
  }
  for (const predicate of predicates) {
    const isForeign = FOREIGN_SYNTAX.test(text.slice(predicate.start, predicate.end));
    const mistake = isForeign ? mistakeInMatch(predicate) : undefined;
    if (mistake !== undefined) return fault(mistake, predicate.start);
  }
  return undefined;
}

function fault(message: string, offset: number): InvalidQuery {
  return { kind: "bad-query", message, offset };
}

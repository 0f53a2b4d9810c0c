import { addTo } from "../../../base/lists.js";
import { asShellWord } from "../../../base/text/text.js";
import { conventionalName } from "../../../go/packages/module.js";
import type { Names } from "../../../go/semantics/names/names.js";
import { isPredeclared } from "../../../go/syntax/predeclared.js";
import { tokenize } from "../../../go/syntax/scanner.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { Note } from "../../findings.js";
import { excerptOf } from "./excerpt.js";
import type { Fragment } from "../read/fragment.js";
import { nameFor, type NamedPath } from "../match/packages.js";
import type { Condition } from "../read/conditions.js";
import { capturesOf, parseRule, seemsExpanded, SHELL_HINT, type ParsedRule } from "../read/parse.js";
import { RULE_KEYS, type RuleRecipe } from "../rule-api.js";
import { totalFor, type Tally, type PointerMismatch } from "./tally.js";

/** What a finished run knows that helps to explain a mistaken rule, such as one that matched nothing. */
export interface RunFacts {
  readonly tallies: readonly Tally[];
  /** The name resolver for one of the run's files, which gives the names of imported packages. */
  readonly names: Names;
  /** The minor version of the oldest Go among the run's files, or Infinity if no rule has `since`. */
  readonly oldestGo: number;
  readonly filesWith: (text: string) => Iterable<SourceFile>;
}

interface CountedRule extends RuleRecipe {
  readonly parsed: ParsedRule;
  readonly tally: Tally;
}

/** Returns notes on what is probably wrong with each rule, such as why it matched nothing, once the run is over. */
export function hintsFor(loaded: readonly RuleRecipe[], facts: RunFacts): Note[] {
  const rules = loaded.map((each): CountedRule => ({
    ...each,
    parsed: parseRule(each.rule),
    tally: totalFor(each.id, facts.tallies),
  }));
  const inlineRules = rules.filter(({ origin }) => !origin);
  const notes = new Map<string, Note>();
  for (const rule of rules) {
    // The rules of a command line share their options.
    const peers = rule.origin ? [rule] : inlineRules;
    const warnings = [
      ...unknownKeys(rule),
      ...placeholdersInMessage(rule),
      ...unusedPackages(rule, peers, facts),
      ...pointerHints(rule),
      ...conditionHints(rule),
      ...placeholdersInStrings(rule, facts),
      ...fileAsRule(rule),
    ];
    const remarks = noMatchHints(rule, facts, rules);
    const place = rule.origin ? `${rule.origin.path}:${rule.origin.line}: ` : "";
    for (const text of warnings) notes.set(place + text, { message: place + text, isWarning: true });
    for (const text of remarks) notes.set(place + text, { message: place + text });
  }
  return [...notes.values()];
}

/** Returns the number of matches of the rules that only search, or undefined if there is no such rule. */
export function countMatches(loaded: readonly RuleRecipe[], tallies: readonly Tally[]): number | undefined {
  const searches = loaded.filter(({ rule }) => !parseRule(rule).replacement);
  if (searches.length === 0) return undefined;
  return searches.reduce((sum, { id }) => sum + totalFor(id, tallies).kept, 0);
}

function unknownKeys({ rule }: CountedRule): string[] {
  const unknown = Object.keys(rule).filter((key) => !Object.hasOwn(RULE_KEYS, key));
  return unknown.map((key) => `a rule has the unknown key ${JSON.stringify(key)}, which does nothing`);
}

/** Warns of each `$NAME` in a rule's message that is never captured. `$HOME` passes if the rule mentions `HOME`. */
function placeholdersInMessage({ rule }: CountedRule): string[] {
  const captured = capturesOf(rule);
  const code = ["rewrite" in rule ? rule.rewrite : rule.query, rule.where ?? []].flat().join(" ");
  const words = new Set(code.match(/\w+/g));
  const placeholders = [...(rule.message ?? "").matchAll(/\$+([A-Za-z_]\w*)/g)];
  const unknown = placeholders.filter(([, name]) => !captured.has(name!) && !words.has(name!));
  return unknown.map(([written]) => `${written} in the message is text, since the rule captures no such name`);
}

function unusedPackages({ parsed, origin }: CountedRule, peers: readonly CountedRule[], { names }: RunFacts): string[] {
  const written = peers.flatMap((peer) => [...(peer.parsed.replacement?.qualifiers.keys() ?? [])]);
  const patterns = peers.flatMap(({ parsed: { target, inside, notInside } }) => [
    ...(target.kind === "pattern" ? [target.pattern] : []),
    ...inside,
    ...notInside,
  ]);
  const matched = patterns.flatMap(({ items, qualifiers }) => [...qualifiers].map((index) => items[index]));
  const hints: string[] = [];
  const check = (option: string, side: string, paths: readonly NamedPath[], used: readonly unknown[]): void => {
    for (const each of paths) {
      const name = nameFor(each, names);
      if (used.includes(name) || name === "_" || name === ".") continue;
      const advice = each.name === undefined ? `; for another name, write NAME=${each.path}` : "";
      hints.push(`${option} ${each.path} does nothing, since no ${side} has ${name} before a dot${advice}`);
    }
  };
  check(origin ? "imports:" : "--import", "replacement", parsed.imports, written);
  check(origin ? "from:" : "--from", "pattern", parsed.from, [...matched, ...written]);
  return hints;
}

/** Warns of a `$NAME` inside a pattern's string literal, if it seems meant as a placeholder and not like `$HOME`. */
function placeholdersInStrings({ rule, tally }: CountedRule, { filesWith }: RunFacts): string[] {
  const captured = capturesOf(rule);
  const texts = ["rewrite" in rule ? rule.rewrite : [], rule.inside ?? [], rule.notInside ?? []].flat();
  const strings = texts.flatMap((text) =>
    tokenize(text).flatMap(({ kind, start, end }) => (kind === "string" ? text.slice(start, end) : [])),
  );
  const isInNoFile = (text: string): boolean => filesWith(text)[Symbol.iterator]().next().done === true;
  return strings.flatMap((string) =>
    [...string.matchAll(/\$+([A-Za-z_]\w*)/g)]
      .filter(([written, name]) => captured.has(name!) || (tally.kept === 0 && isInNoFile(written)))
      .map(
        ([written]) =>
          `${written} in the string ${excerptOf(string)} is text; a placeholder can stand only for a whole string, which a condition such as NAME~REGEXP can test`,
      ),
  );
}

function fileAsRule({ rule, tally, origin }: CountedRule): string[] {
  if (origin || tally.unconditional > 0 || !("rewrite" in rule)) return [];
  if (!/^[\w/-]+\.(?:ya?ml|json|[mc]?[jt]s)$/i.test(rule.rewrite)) return [];
  return [`-r ${rule.rewrite} searched for that as Go code, and found none; to run a file, write -t ${rule.rewrite}`];
}

function pointerHints({ tally }: CountedRule): string[] {
  const byAdvice = new Map<string, PointerMismatch[]>();
  for (const mismatch of tally.pointerMismatches)
    addTo(byAdvice, asShellWord(`${mismatch.condition}|${mismatch.type}`), mismatch);
  return [...byAdvice].map(([advice, mismatches]) => {
    const { condition, type } = mismatches[0]!;
    const places = mismatches.length === 1 ? "1 match" : `${mismatches.length} matches`;
    return `${condition} passed over ${places} of type ${type}; for both, write ${advice}`;
  });
}

function conditionHints({ tally, parsed: { conditions } }: CountedRule): string[] {
  if (tally.kept > 0) return [];
  const hints: string[] = [];
  for (const [index, first] of conditions.entries()) {
    const second = conditions.slice(index + 1).find((other) => mayExclude(first, other, tally.unconditional > 0));
    if (!second) continue;
    const areWantedTypes = [first, second].every(({ kind, isNegated }) => kind === "type" && !isNegated);
    const either = asShellWord(`${first.name}=${testOf(first)}|${testOf(second)}`);
    const advice = areWantedTypes ? `; for either, write ${either}` : "";
    hints.push(`every condition must hold, and nothing meets both ${first.text} and ${second.text}${advice}`);
  }
  return hints;
}

/** Reports whether two of a rule's `where` conditions probably cannot both hold, to explain why nothing matched. */
function mayExclude(a: Condition, b: Condition, hasCandidates: boolean): boolean {
  if (a.name !== b.name || a.kind !== b.kind) return false;
  const isAlike = testOf(a) === testOf(b);
  if (a.isNegated !== b.isNegated) return isAlike;
  return !a.isNegated && !isAlike && (a.kind === "type" || hasCandidates);
}

function testOf(condition: Condition): string {
  if (condition.kind === "type") return condition.types.join("|");
  if (condition.kind === "text") return String(condition.regExp);
  return condition.kind === "type kind" ? condition.typeKind : condition.kind;
}

/** Explains why a rule matched nothing. As that is normal for rules from a file, they get only hints at mistakes. */
function noMatchHints(
  { tally: { unconditional, kept }, rule, parsed, origin }: CountedRule,
  facts: RunFacts,
  rules: readonly CountedRule[],
): string[] {
  const { target } = parsed;
  if (target.kind === "query" || !("rewrite" in rule) || kept > 0) return [];
  if ((parsed.since ?? 0) > facts.oldestGo) return [];
  const subject = origin ? "The rule" : `The rule ${excerptOf(rule.rewrite)}`;
  if (unconditional > 0) {
    const places = unconditional === 1 ? "the one place" : `all ${unconditional} places`;
    const hasBusyPeer = origin && rules.some((peer) => peer.origin?.path === origin.path && peer.tally.kept > 0);
    return hasBusyPeer
      ? []
      : [`${subject} matched nothing: its conditions or ignore comments ruled out ${places} it fits.`];
  }
  const likely = target.kind === "pattern" ? likelyCause(target.code, parsed, facts) : undefined;
  const unimported = unimportedPackage(parsed, facts);
  const cause = likely ?? unimported ?? (!origin && seemsExpanded(rule.rewrite) ? SHELL_HINT : undefined);
  if (cause !== undefined) return [`${subject} matched nothing: ${cause}.`];
  return rules.length > 1 && !origin ? [`${subject} matched nothing.`] : [];
}

function likelyCause(pattern: Fragment, { from, replacement }: ParsedRule, facts: RunFacts): string | undefined {
  const matchedByName = [...pattern.qualifiers].filter(([name]) => !from.some((each) => nameFor(each) === name));
  for (const [name, members] of matchedByName) {
    const renamed = importedOtherwise(name, members[0]!, facts);
    if (renamed) return `${renamed.path} is imported as ${renamed.name}, and --from ${renamed.path} would find it`;
  }
  if (/^(?:function|method)_declaration$/.test(pattern.root?.type ?? "") && !pattern.text.includes("{"))
    return "it fits only a function with no body; add { $$$BODY }";
  const callees = pattern.calls.map((call) => call.field("function")!.text);
  const operands = [...pattern.free].filter((name) => !callees.includes(name));
  // Such names are wildcards to gofmt -r, and metavariables to gopatch.
  const isLikely = (name: string): boolean =>
    name.length === 1 ||
    (replacement?.free.has(name) === true && !pattern.qualifiers.has(name) && !isPredeclared(name));
  const wildcard = pattern.isName || pattern.placeholders.length > 0 ? undefined : operands.find(isLikely);
  return (
    wildcard && `placeholders start with $, as in $${wildcard.toUpperCase()}, and ${wildcard} matches only that name`
  );
}

function unimportedPackage({ target, from }: ParsedRule, { names, filesWith }: RunFacts): string | undefined {
  const isImported = (path: string): boolean => {
    for (const { imports } of filesWith(path)) if (imports.some((each) => each.path === path)) return true;
    return false;
  };
  for (const name of target.kind === "pattern" ? target.code.qualifiers.keys() : []) {
    const paths = from.filter((each) => nameFor(each, names) === name).map(({ path }) => path);
    if (paths.length > 0 && !paths.some(isImported)) return `no file imports ${paths.join(" or ")}`;
  }
  return undefined;
}

/** Finds an import that renames the package `name`, as `f "fmt"` does, in a file that uses `member` through it. */
function importedOtherwise(name: string, member: string, { filesWith }: RunFacts): NamedPath | undefined {
  for (const { imports, source } of filesWith(name)) {
    const found = imports.find((each) => {
      if (each.name === undefined || each.name === name || conventionalName(each.path) !== name) return false;
      const qualifier = each.name === "." ? "" : `${each.name}.`;
      return source.includes(qualifier + (member.includes("$") ? "" : member));
    });
    if (found) return found;
  }
  return undefined;
}

// Finds captured calls and receives that an edit moves out from under a condition, a loop or a closure. For example,
// `$A && $B && $C -> $B && $C` runs the call in `$C` even if `$A` is false.
// A rule may write a control dependence in another way: two `if`s as one, or a loop as a closure. So they are compared
// by their words: placeholders, names and literals. An old one survives if a new one shares a word with it. A new one
// with no old word could replace any of them, as `ok` does after `ok := $C`.
import { TERMS } from "../../../../go/syntax/node-types.js";
import { walk, type SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { excerptOf } from "../../report/excerpt.js";
import type { SideEffects } from "../side-effects.js";
import { DependenceFinder, type Dependence } from "./dependences.js";
import { capturedSpans, type Difference, type FileVersions } from "./versions.js";

type DependenceKind = Dependence["kind"];

/** For each construct around a call, such as a loop, those that a rewrite may put in its place without a warning. */
const SUBSTITUTES: Readonly<Record<DependenceKind, readonly DependenceKind[]>> = {
  condition: ["condition", "loop", "closure"],
  loop: ["loop", "closure"],
  closure: ["loop", "closure", "launched"],
  launched: ["loop", "closure", "launched"],
};

const LITERAL = /^(?:(?:int|float|imaginary|rune|\w+_string)_literal|true|false|nil|iota)$/;

/** A condition, loop or closure around some code, reduced to tokens so as to compare it before and after a rewrite. */
interface DependenceKey {
  readonly kind: DependenceKind;
  /** The tokens used to find this construct after a rewrite: its `$X` placeholders, else names, else literals. */
  readonly keyWords: readonly string[];
  readonly words: readonly string[];
}

/** Code with a side effect that a placeholder captured, and that the pattern runs only in a branch, loop or closure. */
interface DependentCapture {
  readonly match: Match;
  readonly capture: SyntaxNode;
  readonly starts: readonly number[];
  /** The conditions, loops and closures around the captured code, one list for each time it occurs in the match. */
  readonly dependences: readonly (readonly DependenceKey[])[];
}

export function hoistedCalls(versions: FileVersions, effects: SideEffects): Difference[] {
  const { matches, trace } = versions;
  const all = matches.flatMap((match) => dependentCapturesIn(match, versions, effects));
  const places = trace.newOffsetsOf(all.flatMap(({ starts }) => starts));
  return all.flatMap(({ match, capture, starts, dependences }) => {
    for (const place of starts.flatMap((start) => places.get(start) ?? [])) {
      const now = dependencesOf(versions.newNodeAt(place), match, versions);
      const lost = dependences.map((old) => old.find((dependence) => !isKept(dependence, old, now)));
      if (lost.includes(undefined)) continue;
      const kind = lost[0]!.kind === "launched" ? "closure" : lost[0]!.kind;
      return [{ match, message: `${excerptOf(capture.text)} no longer runs under its ${kind}` }];
    }
    return [];
  });
}

function dependentCapturesIn(match: Match, versions: FileVersions, effects: SideEffects): DependentCapture[] {
  const spans = capturedSpans(match);
  return Object.entries(match.captures).flatMap(([name, capture]) => {
    const written = spans.filter(({ key }) => key === `$${name}`).map(({ span }) => span.start);
    if (written.length === 0 || !isExpression(capture) || !effects.areIn(capture)) return [];
    // In a `case` list each value depends on those before it, so take the last with a side effect.
    const members = membersOf(capture).flatMap((node) => (node.type === "expression_list" ? node.children : node));
    const last = members.findLast((member) => effects.areIn(member))!;
    const leafAt = (start: number): SyntaxNode => versions.oldNodes.around({ start, end: start + 1 });
    const places = written.map((start) => (start === capture.start ? last : leafAt(start)));
    const dependences = places.map((place) => dependencesOf(place, match, versions));
    if (dependences.some(({ length }) => length === 0)) return [];
    return [{ match, capture, starts: places.map(({ start }) => start), dependences }];
  });
}

function isExpression(capture: SyntaxNode): boolean {
  return membersOf(capture).every(
    ({ type }) => TERMS.has(type) || /^(?:expression_list|variadic_argument|\w+_element)$/.test(type),
  );
}

/** Reports whether the new code still runs under an equivalent of `dependence`, an old condition, loop or closure. */
function isKept(dependence: DependenceKey, old: readonly DependenceKey[], now: readonly DependenceKey[]): boolean {
  const canSubstitute = ({ kind }: DependenceKey): boolean => SUBSTITUTES[dependence.kind].includes(kind);
  const substitutes = now.filter(canSubstitute);
  const isNew = ({ keyWords }: DependenceKey): boolean =>
    keyWords.length > 0 && !keyWords.some((word) => mentions(old, word));
  if (substitutes.some(isNew)) return true;
  if (dependence.kind === "condition") return dependence.keyWords.some((word) => mentions(substitutes, word));
  // Testing a condition twice is the same as once, but two loops over the same thing are not one loop.
  const others = old.filter((each) => each !== dependence && canSubstitute(each));
  if (substitutes.length > others.length) return true;
  return dependence.keyWords.some((word) => mentions(substitutes, word) && !mentions(others, word));
}

function mentions(dependences: readonly DependenceKey[], word: string): boolean {
  return dependences.some(({ words }) => words.includes(word));
}

function dependencesOf(node: SyntaxNode, match: Match, versions: FileVersions): DependenceKey[] {
  const { file } = node;
  const finder = new DependenceFinder((offset) => versions.authorAt({ file, start: offset }) === match);
  const limit = file === versions.before ? match.node : file.root;
  return finder.over(node, limit).map(({ kind, inputs, initializer }) => {
    const ranks = wordsIn(inputs, match, versions);
    const given = wordsIn(initializer ? [initializer] : [], match, versions);
    return { kind, keyWords: ranks.find(({ length }) => length > 0) ?? [], words: [...ranks, ...given].flat() };
  });
}

/** Returns the rule's placeholders, the names and the literals in some code, as three lists, most distinctive first. */
function wordsIn(code: readonly SyntaxNode[], match: Match, versions: FileVersions): string[][] {
  const placeholders: string[] = [];
  const names: string[] = [];
  const literals: string[] = [];
  const visit = (node: SyntaxNode): boolean => {
    const placeholder = versions.placeholderOn(node, match);
    if (placeholder !== undefined) placeholders.push(placeholder);
    else if (node.type.endsWith("identifier")) names.push(node.text);
    else if (LITERAL.test(node.type)) literals.push(node.text);
    return placeholder === undefined;
  };
  for (const node of code) if (visit(node)) walk(node, visit);
  return [placeholders, names, literals];
}

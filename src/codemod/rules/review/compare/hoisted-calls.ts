// Whether a captured call or receive has come out from under a condition, a loop or a closure.
//
// A rule may well write a control in another form: two `if`s as one, or a loop as a closure. So each is known by the
// words that it goes by, which are the rule's placeholders, names and literals. An old control is still there if a new
// one goes by a word of it. A new one that has none of the old words could be any of them, as the `ok` of `ok := $C` is.
import { TERMS } from "../../../../go/syntax/node-types.js";
import { walk, type SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { excerptOf } from "../../report/excerpt.js";
import type { SideEffects } from "../side-effects.js";
import { DependenceFinder, type Dependence } from "./dependences.js";
import { capturedSpans, type Difference, type FileVersions } from "./versions.js";

type DependenceKind = Dependence["kind"];

/** The kinds that can do the work of each. */
const SUBSTITUTES: Readonly<Record<DependenceKind, readonly DependenceKind[]>> = {
  condition: ["condition", "loop", "closure"],
  loop: ["loop", "closure"],
  closure: ["loop", "closure", "launched"],
  launched: ["loop", "closure", "launched"],
};

const LITERAL = /^(?:(?:int|float|imaginary|rune|\w+_string)_literal|true|false|nil|iota)$/;

/** A control, by its words. */
interface DependenceKey {
  readonly kind: DependenceKind;
  /** Those that tell it best from another. */
  readonly keyWords: readonly string[];
  readonly words: readonly string[];
}

/** An expression with an effect, that the pattern has under a control wherever it has it. */
interface DependentCapture {
  readonly match: Match;
  readonly capture: SyntaxNode;
  readonly starts: readonly number[];
  /** Those of each place where the pattern has it. */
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
    // In the list of a case, the later a value is, the more it depends on.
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

function isKept(dependence: DependenceKey, old: readonly DependenceKey[], now: readonly DependenceKey[]): boolean {
  const canSubstitute = ({ kind }: DependenceKey): boolean => SUBSTITUTES[dependence.kind].includes(kind);
  const substitutes = now.filter(canSubstitute);
  const isNew = ({ keyWords }: DependenceKey): boolean =>
    keyWords.length > 0 && !keyWords.some((word) => mentions(old, word));
  if (substitutes.some(isNew)) return true;
  if (dependence.kind === "condition") return dependence.keyWords.some((word) => mentions(substitutes, word));
  // To ask twice is to ask once, but two loops over the same thing are not one.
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

/** The placeholders, the names, and the rest, such as `0` and `nil`, which many a control has. */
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

// Whether a rule changes the order in which captured calls and receives run. A deferred call runs when its function
// ends, after those that were deferred later.
import { isDeepStrictEqual } from "node:util";
import { FUNCTIONS } from "../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { withDescendants } from "../../query/search.js";
import { excerptOf } from "../report/excerpt.js";
import { placeholderName, type Fragment } from "../read/fragment.js";
import { callOf } from "./compare/dependences.js";
import type { SideEffects } from "./side-effects.js";

/** The moment at which a capture runs. */
interface Evaluation {
  readonly name: string;
  /** `defer` evaluates the function and the arguments at once, and so these have a turn before the call's own. */
  readonly isOfOperands: boolean;
  /** It waits for the end of a function that the rule spells, or of the one around the match. */
  readonly deferredTo?: "inner" | "outer" | undefined;
  /** It is in a closure that other code calls. */
  readonly isInCallback?: boolean | undefined;
}

export class EvaluationOrder {
  private readonly before: readonly Evaluation[];
  private readonly after: readonly Evaluation[];
  private readonly isUnchanged: boolean;

  constructor(
    private readonly pattern: Fragment,
    private readonly replacement: Fragment,
    private readonly effects: SideEffects,
  ) {
    const before = stepsOf(pattern);
    const after = stepsOf(replacement);
    const isCompared = ({ name }: Evaluation): boolean =>
      isComparable(name, before, after) && isComparable(name, after, before);
    this.before = before.filter(isCompared);
    this.after = after.filter(isCompared);
    this.isUnchanged = isDeepStrictEqual(this.before, this.after);
  }

  changeAt(match: Match): string | undefined {
    if (this.isUnchanged) return undefined;
    const hasEffect = ({ name, isOfOperands }: Evaluation): boolean => {
      const capture = match.captures[name]!;
      if (!isOfOperands) return this.effects.areIn(capture);
      return capture.type === "call_expression" && capture.children.some((node) => this.effects.areIn(node));
    };
    const old = this.before.filter(hasEffect);
    const now = this.after.filter(hasEffect);
    return this.reordering(old, now, match) ?? changedDeferral(old, now, match);
  }

  /** Each in turn is taken from the old order, and has overtaken whatever still stands before it there. */
  private reordering(old: readonly Evaluation[], now: readonly Evaluation[], { captures }: Match): string | undefined {
    const canBothRun = (a: string, b: string): boolean =>
      a !== b && !(this.pattern.areAlternatives(a, b) && this.replacement.areAlternatives(a, b));
    const remaining = [...old];
    for (const { name, isOfOperands } of now) {
      const index = remaining.findIndex((step) => step.name === name && step.isOfOperands === isOfOperands);
      if (index < 0) continue;
      const overtaken = remaining.slice(0, index).find((other) => canBothRun(name, other.name));
      if (overtaken) {
        const isCallLater = remaining.slice(index).some((step) => step.name === overtaken.name && step.deferredTo);
        const part = overtaken.isOfOperands && isCallLater ? "the operands of " : "";
        return `${excerptOf(captures[name]!.text)} now runs before ${part}${excerptOf(captures[overtaken.name]!.text)}`;
      }
      remaining.splice(index, 1);
    }
    return undefined;
  }
}

/** A call that starts or stops waiting for the function around the match changes places with the rest of that. */
function changedDeferral(old: readonly Evaluation[], now: readonly Evaluation[], match: Match): string | undefined {
  const waits = (steps: readonly Evaluation[], name: string): boolean =>
    steps.some((step) => step.name === name && step.deferredTo === "outer");
  const changed = now.find(({ name }) => waits(old, name) !== waits(now, name));
  if (!changed || isAtOnlyExit(match)) return undefined;
  const verb = waits(now, changed.name) ? "now waits" : "no longer waits";
  return `${excerptOf(match.captures[changed.name]!.text)} ${verb} for the function to return`;
}

/** Whether its function ends where a match does, and nowhere inside it. */
function isAtOnlyExit(match: Match): boolean {
  const members = membersOf(match.node);
  for (let node = members.at(-1)!; node.parent && !FUNCTIONS.has(node.type); node = node.parent) {
    const { parent } = node;
    if (parent.type === "for_statement") return false;
    if (parent.type === "statement_list" && parent.children.at(-1) !== node) return false;
  }
  const captured = Object.values(match.captures).flatMap(membersOf);
  const statements = captured.filter(({ start, end }) => start >= match.node.start && end <= match.node.end);
  return !statements.flatMap(withDescendants).some(({ type }) => type === "return_statement");
}

/** A closure that is handed on may be how the other side defers a call, as with `t.Cleanup`. */
function isComparable(name: string, side: readonly Evaluation[], otherSide: readonly Evaluation[]): boolean {
  const own = side.filter((step) => step.name === name);
  const other = otherSide.filter((step) => step.name === name);
  const isUnknown = own.some(({ isInCallback }) => isInCallback);
  const isDeferred = other.some(({ deferredTo, isInCallback }) => deferredTo && !isInCallback);
  return own.length > 0 && !(isUnknown && isDeferred);
}

function stepsOf({ nodes, placeholders }: Fragment): Evaluation[] {
  return nodes.length > 0 ? stepsInFunction(nodes, "outer") : placeholders.flatMap(stepsOfCapture);
}

function stepsOfCapture(name: string): [Evaluation, Evaluation] {
  return [
    { name, isOfOperands: true },
    { name, isOfOperands: false },
  ];
}

function stepsInFunction(code: readonly SyntaxNode[], deferredTo: Evaluation["deferredTo"]): Evaluation[] {
  const deferred: Evaluation[] = [];
  const steps = code.flatMap((node) => stepsIn(node, deferred));
  return [...steps, ...deferred.map((step) => ({ ...step, deferredTo }))];
}

/** Those that come at once. The others are added to `deferred`. */
function stepsIn(node: SyntaxNode, deferred: Evaluation[]): Evaluation[] {
  if (node.children.length === 0) return node.text.startsWith("$") ? stepsOfCapture(placeholderName(node.text)) : [];
  if (FUNCTIONS.has(node.type)) {
    const steps = stepsInFunction(node.children, "inner");
    const call = callOf(node);
    if (!call) return steps.map((step) => ({ ...step, isInCallback: true }));
    if (call.parent!.type !== "defer_statement") return steps;
    deferred.unshift(...steps);
    return [];
  }
  const operand = unparen(node.children[0]!);
  if (node.type === "defer_statement" && operand.children.length === 0) {
    const [operands, call] = stepsOfCapture(placeholderName(operand.text));
    deferred.unshift(call);
    return [operands];
  }
  return node.children.flatMap((child) => stepsIn(child, deferred));
}

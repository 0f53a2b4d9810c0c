// Warns when a rule changes the order in which captured calls and receives run. Deferred calls run last in, first out,
// so `defer $A; defer $B -> defer func() { $A; $B }()` makes `$A` run before `$B`.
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

/** One evaluation of a placeholder's code, in a list of what a pattern or replacement runs, in order. */
interface Evaluation {
  readonly name: string;
  /** True if this evaluates only a call's function and arguments, which `defer` does long before the call itself. */
  readonly isOfOperands: boolean;
  /** For deferred code, whose `defer` it is: a function literal's in the rule ("inner"), or the matched function's. */
  readonly deferredTo?: "inner" | "outer" | undefined;
  /** True if the placeholder is in a function literal used as a callback, so when it is evaluated is unknown. */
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

  /** Returns a warning if the rewrite changes when a match's captured calls or receives run, or else undefined. */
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

  /** Returns a warning if the replacement runs some captured code before other code that it used to follow. */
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

/** Returns a warning if a rule adds or removes a call's `defer`, unless the match is its function's last code. */
function changedDeferral(old: readonly Evaluation[], now: readonly Evaluation[], match: Match): string | undefined {
  const waits = (steps: readonly Evaluation[], name: string): boolean =>
    steps.some((step) => step.name === name && step.deferredTo === "outer");
  const changed = now.find(({ name }) => waits(old, name) !== waits(now, name));
  if (!changed || isAtOnlyExit(match)) return undefined;
  const verb = waits(now, changed.name) ? "now waits" : "no longer waits";
  return `${excerptOf(match.captures[changed.name]!.text)} ${verb} for the function to return`;
}

/** Reports whether a match ends its function and captures no `return`, so that `defer` in it makes no difference. */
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

/**
 * Reports whether `side`, a pattern or replacement, evaluates `$name` at a time that can be compared with
 * `otherSide`'s. When a callback (`t.Cleanup`) runs is unknown, so it is not compared with a `defer`.
 */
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

/** Returns the placeholders that a node evaluates, in order. Those that `defer` postpones go in `deferred` instead. */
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

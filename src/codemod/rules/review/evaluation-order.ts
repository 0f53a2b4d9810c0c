// Whether a rule changes the order in which captured calls and receives run. A deferred call runs when its function
// ends, after those that were deferred later.
import { FUNCTIONS } from "../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { membersOf } from "../../edit/template/words.js";
import type { Match } from "../../query/match.js";
import { withDescendants } from "../../query/search.js";
import { excerptOf } from "../report/excerpt.js";
import { nameOf, type Fragment } from "../read/fragment.js";
import { callOf } from "./compare/dependences.js";
import type { Effects } from "./side-effects.js";

/** The moment at which a capture runs. */
interface Turn {
  readonly name: string;
  /** `defer` evaluates the function and the arguments at once, and so these have a turn before the call's own. */
  readonly isOfOperands: boolean;
  /** It waits for the end of a function that the rule spells, or of the one around the match. */
  readonly awaits?: "inner" | "outer" | undefined;
  /** It is in a closure that other code calls. */
  readonly isHandedOn?: boolean | undefined;
}

export class Order {
  private readonly before: readonly Turn[];
  private readonly after: readonly Turn[];

  constructor(
    private readonly pattern: Fragment,
    private readonly replacement: Fragment,
    private readonly effects: Effects,
  ) {
    const before = turnsOf(pattern);
    const after = turnsOf(replacement);
    const isJudged = ({ name }: Turn): boolean =>
      isComparable(name, before, after) && isComparable(name, after, before);
    this.before = before.filter(isJudged);
    this.after = after.filter(isJudged);
  }

  changeAt(match: Match): string | undefined {
    if (this.before.length === this.after.length && this.before.every((turn, at) => isAlike(turn, this.after[at]!)))
      return undefined;
    const hasEffect = ({ name, isOfOperands }: Turn): boolean => {
      const capture = match.captures[name]!;
      const code = isOfOperands ? operandsOf(capture) : [capture];
      return code.some((node) => this.effects.areIn(node));
    };
    const old = this.before.filter(hasEffect);
    const made = this.after.filter(hasEffect);
    return this.overtaking(old, made, match) ?? changedWait(old, made, match);
  }

  /** Each in turn is taken from the old order, and has overtaken whatever still stands before it there. */
  private overtaking(old: readonly Turn[], made: readonly Turn[], { captures }: Match): string | undefined {
    const areRivals = (a: string, b: string): boolean =>
      a !== b && !(this.pattern.areAlternatives(a, b) && this.replacement.areAlternatives(a, b));
    const waiting = [...old];
    for (const { name, isOfOperands } of made) {
      const index = waiting.findIndex((turn) => turn.name === name && turn.isOfOperands === isOfOperands);
      if (index < 0) continue;
      const overtaken = waiting.slice(0, index).find((other) => areRivals(name, other.name));
      if (overtaken) {
        const isCallLater = waiting.slice(index).some((turn) => turn.name === overtaken.name && turn.awaits);
        const part = overtaken.isOfOperands && isCallLater ? "the operands of " : "";
        return `${excerptOf(captures[name]!.text)} now runs before ${part}${excerptOf(captures[overtaken.name]!.text)}`;
      }
      waiting.splice(index, 1);
    }
    return undefined;
  }
}

/** A call that starts or stops waiting for the function around the match changes places with the rest of that. */
function changedWait(old: readonly Turn[], made: readonly Turn[], match: Match): string | undefined {
  const waits = (turns: readonly Turn[], name: string): boolean =>
    turns.some((turn) => turn.name === name && turn.awaits === "outer");
  const changed = made.find(({ name }) => waits(old, name) !== waits(made, name));
  if (!changed || isOnlyEnd(match)) return undefined;
  const verb = waits(made, changed.name) ? "now waits" : "no longer waits";
  return `${excerptOf(match.captures[changed.name]!.text)} ${verb} for the function to return`;
}

/** Whether its function ends where a match does, and nowhere inside it. */
function isOnlyEnd(match: Match): boolean {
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
function isComparable(name: string, side: readonly Turn[], otherSide: readonly Turn[]): boolean {
  const own = side.filter((turn) => turn.name === name);
  const other = otherSide.filter((turn) => turn.name === name);
  const isUnknown = own.some(({ isHandedOn }) => isHandedOn);
  const isDeferred = other.some(({ awaits, isHandedOn }) => awaits && !isHandedOn);
  return own.length > 0 && !(isUnknown && isDeferred);
}

function isAlike(a: Turn, b: Turn): boolean {
  return a.name === b.name && a.isOfOperands === b.isOfOperands && a.awaits === b.awaits;
}

function operandsOf(capture: SyntaxNode): readonly SyntaxNode[] {
  return capture.type === "call_expression" ? capture.children : [];
}

function turnsOf({ nodes, placeholders }: Fragment): Turn[] {
  return nodes.length > 0 ? turnsInFunction(nodes, "outer") : placeholders.flatMap(turnsOfCapture);
}

function turnsOfCapture(name: string): [Turn, Turn] {
  return [
    { name, isOfOperands: true },
    { name, isOfOperands: false },
  ];
}

function turnsInFunction(code: readonly SyntaxNode[], awaits: Turn["awaits"]): Turn[] {
  const deferred: Turn[] = [];
  const turns = code.flatMap((node) => turnsIn(node, deferred));
  return [...turns, ...deferred.map((turn) => ({ ...turn, awaits }))];
}

/** Those that come at once. The others are added to `deferred`. */
function turnsIn(node: SyntaxNode, deferred: Turn[]): Turn[] {
  if (node.children.length === 0) return node.text.startsWith("$") ? turnsOfCapture(nameOf(node.text)) : [];
  if (FUNCTIONS.has(node.type)) {
    const turns = turnsInFunction(node.children, "inner");
    const call = callOf(node);
    if (!call) return turns.map((turn) => ({ ...turn, isHandedOn: true }));
    if (call.parent!.type !== "defer_statement") return turns;
    deferred.unshift(...turns);
    return [];
  }
  const operand = unparen(node.children[0]!);
  if (node.type === "defer_statement" && operand.children.length === 0) {
    const [operands, call] = turnsOfCapture(nameOf(operand.text));
    deferred.unshift(call);
    return [operands];
  }
  return node.children.flatMap((child) => turnsIn(child, deferred));
}

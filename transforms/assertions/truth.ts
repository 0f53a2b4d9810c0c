// Checks that a new assertion holds before it is written. The type checker gives the values that depend on the target.
import type { Node } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import type { FileContext } from "./context.js";
import { equationOf, type Equation, type Invariant } from "./forms/form.js";

/** The reason not to write an assertion: it is false, or (if `isFalse` is false) its value could not be computed. */
export interface FailedEvaluation {
  readonly isFalse: boolean;
  /** The reason as a clause for a message, such as "it is false on linux/386, where size is 4". */
  readonly text: string;
}

type ValueLookup = (node: Node) => string | undefined;

const ORDERS: Readonly<Record<string, (a: bigint, b: bigint) => boolean>> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** Returns why the invariants may be false, or undefined if all hold on the host and each target of the file. */
export function whyNotTrue(
  invariants: readonly Invariant[],
  { root, targets }: FileContext,
): FailedEvaluation | undefined {
  const plain: ValueLookup = (node) => root.integerOf(node)?.toString();
  const places = new Map<string, ValueLookup>([["today", (node) => plain(node) ?? root.valueHere(node)]]);
  for (const target of targets)
    if (root.isBuiltOn(target)) places.set(`on ${target}`, (node) => plain(node) ?? root.valueOn(target, node));

  const falsehoods: string[] = [];
  let unknownPlace: string | undefined;
  for (const [place, valueOf] of places) {
    const answers = invariants.map((invariant) => holdsWith(invariant, valueOf));
    const failing = invariants[answers.indexOf(false)];
    if (failing) falsehoods.push(place + valuesIn(failing, valueOf));
    if (answers.includes(undefined)) unknownPlace ??= place;
  }
  if (falsehoods.length > 0) return { isFalse: true, text: `it is false ${falsehoods.join("; and ")}` };
  if (unknownPlace === undefined) return undefined;
  return { isFalse: false, text: `whether it holds ${unknownPlace} could not be worked out` };
}

function holdsWith(invariant: Invariant, valueOf: ValueLookup): boolean | undefined {
  const isAsWritten =
    invariant.kind === "condition" ||
    (invariant.kind === "comparison" && invariant.operator === invariant.node.field("operator").text);
  if (isAsWritten) {
    const value = valueOf(invariant.node);
    return value === undefined ? undefined : value === "true";
  }
  const { left, right } = operandsOf(invariant);
  const operator = invariant.kind === "comparison" ? invariant.operator : "==";
  return compared(valueOf(left), operator, right ? valueOf(right) : "0");
}

/** Compares two decimal integers with a Go operator. Returns undefined if either value is not an integer. */
export function compared(left: string | undefined, operator: string, right: string | undefined): boolean | undefined {
  const areIntegers = [left, right].every((value) => /^-?\d+$/.test(value ?? ""));
  return areIntegers ? ORDERS[operator]!(BigInt(left!), BigInt(right!)) : undefined;
}

function operandsOf(invariant: Invariant): Equation {
  if (invariant.kind !== "comparison") return equationOf(invariant.node);
  return { left: invariant.node.field("left"), right: invariant.node.field("right") };
}

/** Returns a clause such as ", where size is 4" for the operands whose text is not already their value, or "". */
function valuesIn(invariant: Invariant, valueOf: ValueLookup): string {
  const { left, right } = operandsOf(invariant);
  const operands = invariant.kind === "condition" ? [] : [left, right ?? []].flat();
  const hidden = operands.filter((operand) => valueOf(operand) !== operand.text);
  const described = hidden.map((operand) => `${oneLine(operand.text)} is ${valueOf(operand)}`);
  return described.length > 0 ? `, where ${described.join(" and ")}` : "";
}

// Checks that a new assertion holds before it is written. The type checker gives the values that depend on the target.
import type { Collection, Node } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import { isComparison } from "./conditions.js";
import type { FileContext } from "./context.js";
import { equationOf, type Equation, type Invariant } from "./forms/form.js";

/** The reason not to write an assertion: it is false, or (if `isFalse` is false) its value could not be computed. */
export interface FailedEvaluation {
  readonly isFalse: boolean;
  /** Why the assertion is not written, as a clause for a message: "it is false on linux/386, where size is 4". */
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

/** The platform, besides this machine, on which assertions are checked by default. Sizes often differ on 32 bits. */
export const DEFAULT_TARGET = "linux/386";

/** Returns why some claims may be false, or undefined if all hold on this machine and each `--target` of the file. */
export function whyNotTrue(
  invariants: readonly Invariant[],
  { root, targets }: FileContext,
): FailedEvaluation | undefined {
  const places = new Map([["today", valuesOn(undefined, root)]]);
  for (const target of targets) if (root.isBuiltOn(target)) places.set(`on ${target}`, valuesOn(target, root));
  return evaluate(invariants, places);
}

/**
 * Returns why the invariants may be false on the default target. Returns undefined if they hold there, if the user has
 * named targets, or if the package does not build there anyway.
 */
export function whyNotTrueOnDefaultTarget(
  invariants: readonly Invariant[],
  { root, targets }: FileContext,
): string | undefined {
  const varying = invariants.filter((invariant) => mayDependOnTarget(invariant, root));
  if (targets.length > 0 || varying.length === 0 || !root.typeChecksOn(DEFAULT_TARGET)) return undefined;
  return evaluate(varying, new Map([[`on ${DEFAULT_TARGET}`, valuesOn(DEFAULT_TARGET, root)]]))?.text;
}

export function mayDependOnTarget(invariant: Invariant, root: Collection): boolean {
  const { left, right } = operandsOf(invariant);
  return [left, right ?? left].some((operand) => root.integerOf(operand) === undefined);
}

/** Returns a function that gives a constant's value on `target` or this machine, using go/types only if needed. */
function valuesOn(target: string | undefined, root: Collection): ValueLookup {
  return (node) => root.integerOf(node)?.toString() ?? (target ? root.valueOn(target, node) : root.valueHere(node));
}

function evaluate(
  invariants: readonly Invariant[],
  places: ReadonlyMap<string, ValueLookup>,
): FailedEvaluation | undefined {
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
  const { node } = invariant;
  const hasValue = (wanted: boolean): boolean | undefined => {
    const value = valueOf(node);
    return value === undefined ? undefined : value === String(wanted);
  };
  if (invariant.kind === "condition") return hasValue(!invariant.isNegated);
  if (invariant.kind === "comparison" && invariant.operator === invariant.node.field("operator").text)
    return hasValue(true);
  const { left, right } = operandsOf(invariant);
  const operator = invariant.kind === "comparison" ? invariant.operator : "==";
  const ofIntegers = compared(valueOf(left), operator, right ? valueOf(right) : "0");
  // An invariant that changes a comparison's operator states its opposite.
  return ofIntegers ?? (isComparison(node) ? hasValue(false) : undefined);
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

// Whether something that is about to be asserted holds today. The type checker gives the values that depend on the target.
import type { Node } from "stringer-migrate";
import { oneLine } from "../../src/go/syntax/one-line.js";
import type { Context } from "./context.js";
import { equationOf, type Equation, type Subject } from "./forms/form.js";

/** Why it must not be asserted. */
export interface Untruth {
  readonly isFalse: boolean;
  /** As in "it is false on linux/386, where size is 4". */
  readonly text: string;
}

type Valuation = (node: Node) => string | undefined;

const ORDERS: Readonly<Record<string, (a: bigint, b: bigint) => boolean>> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** Nothing if all of them hold, on the host and on each target that builds the file. */
export function untruthOf(subjects: readonly Subject[], { root, targets }: Context): Untruth | undefined {
  const plain: Valuation = (node) => root.integerOf(node)?.toString();
  const places = new Map<string, Valuation>([["today", (node) => plain(node) ?? root.valueHere(node)]]);
  for (const target of targets)
    if (root.isBuiltOn(target)) places.set(`on ${target}`, (node) => plain(node) ?? root.valueOn(target, node));

  const falsehoods: string[] = [];
  let doubt: string | undefined;
  for (const [place, valueOf] of places) {
    const answers = subjects.map((subject) => holdsWith(subject, valueOf));
    const failing = subjects[answers.indexOf(false)];
    if (failing) falsehoods.push(place + valuesIn(failing, valueOf));
    if (answers.includes(undefined)) doubt ??= place;
  }
  if (falsehoods.length > 0) return { isFalse: true, text: `it is false ${falsehoods.join("; and ")}` };
  return doubt === undefined
    ? undefined
    : { isFalse: false, text: `whether it holds ${doubt} could not be worked out` };
}

function holdsWith(subject: Subject, valueOf: Valuation): boolean | undefined {
  const isAsWritten =
    subject.kind === "condition" ||
    (subject.kind === "comparison" && subject.operator === subject.node.field("operator").text);
  if (isAsWritten) {
    const value = valueOf(subject.node);
    return value === undefined ? undefined : value === "true";
  }
  const { left, right } = operandsOf(subject);
  return compared(valueOf(left), subject.kind === "comparison" ? subject.operator : "==", right ? valueOf(right) : "0");
}

/** Nothing unless both values are integers. */
export function compared(left: string | undefined, operator: string, right: string | undefined): boolean | undefined {
  const areIntegers = [left, right].every((value) => /^-?\d+$/.test(value ?? ""));
  return areIntegers ? ORDERS[operator]!(BigInt(left!), BigInt(right!)) : undefined;
}

function operandsOf(subject: Subject): Equation {
  if (subject.kind !== "comparison") return equationOf(subject.node);
  return { left: subject.node.field("left"), right: subject.node.field("right") };
}

/** Those that a reader cannot see. */
function valuesIn(subject: Subject, valueOf: Valuation): string {
  const { left, right } = operandsOf(subject);
  const operands = subject.kind === "condition" ? [] : [left, right ?? []].flat();
  const hidden = operands.filter((operand) => valueOf(operand) !== operand.text);
  const told = hidden.map((operand) => `${oneLine(operand.text)} is ${valueOf(operand)}`);
  return told.length > 0 ? `, where ${told.join(" and ")}` : "";
}

// The interface that the array form and the map form implement, so that other code works with either.
import type { Collection, Node } from "stringer-migrate";
import { sidesOf, type Bound } from "../bounds/bounds.js";
import { isComparison, leavesOf, type Comparison, type BooleanClaim } from "../conditions.js";
import type { FileContext } from "../context.js";
import type { Message } from "../messages.js";
import { withoutParentheses, type Discarded } from "../sites.js";
import type { CodePiece, Margins } from "./index-text.js";

/** What an assertion states: that an expression is zero, that a comparison holds, or that a condition is true. */
export type Invariant =
  /** States that `node` is zero. `conversion` is the `uint(…)` that the old code had around it, if any. */
  { readonly kind: "zero"; readonly node: Node; readonly conversion?: Node | undefined } | Comparison | BooleanClaim;

/** An assertion in the source: a value that is assigned to `_`, with the invariant that it checks. */
export interface Assertion extends Discarded {
  readonly invariant: Invariant;
  /** The spans of the comments and line breaks between the asserted expression and the brackets around it. */
  readonly margins: Margins;
  /** The comments inside the old assertion that move to the lines above the new assertion. */
  readonly raisedComments?: readonly Node[];
}

/** The claim `left == right`, or `left == 0` if `right` is undefined. */
export interface Equation {
  readonly left: Node;
  readonly right: Node | undefined;
}

export interface AssertionForm {
  /** Whether this kind of assertion rejects a non-constant operand. If false, it compiles and checks nothing. */
  readonly requiresConstants: boolean;
  /** The predeclared names that this assertion syntax uses, such as `false`, and that must not be shadowed. */
  readonly predeclared: readonly string[];
  /** Reports whether this syntax can assert the invariant. Returns undefined if that depends on an unknown type. */
  canExpress(invariant: Invariant, root: Collection): boolean | undefined;
  /** Returns why this kind of assertion, array or map, cannot be written at a node, or undefined if it can. */
  refusalAt(at: Node, root: Collection): Message | undefined;
  /** Returns the statement to write in generated files to assert that the constant `name` equals `value`. */
  generatedLine(name: string, value: string): string;
  /** Returns the statement to write in hand-written files to assert that the constant `name` equals `value`. */
  writtenLine(name: string, value: string): string;
  /** Rewrites an existing assertion in this object's syntax, either the array or the map one. */
  write(assertion: Assertion, context: FileContext): void;
  /** Returns code such as `_ = …` that asserts an invariant at compile time, with no `var` keyword before it. */
  print(invariant: Invariant, isAtPackageLevel: boolean, context: FileContext): CodePiece[];
  /** Parses the assertion around a literal. Undefined if it has another syntax, or cannot be rewritten losslessly. */
  read(literal: Node<"composite_literal">, context: FileContext): Assertion | undefined;
  /** Returns `a` and `b` if a literal asserts `a == b` in this object's syntax (array or map) or a close variant. */
  equationIn(literal: Node<"composite_literal">): Equation | undefined;
}

/** Restates "`a - b` (or `a ^ b`) is zero" as `a == b`, whose sides can be evaluated even if `a - b` overflows. */
export function equationOf(index: Node): Equation {
  const sides = sidesOf(index, "-", "^");
  return { left: sides?.[0] ?? index, right: sides?.[1] };
}

/** Classifies an asserted boolean expression as a single comparison or a general condition. */
export function invariantOf(condition: Node): Invariant {
  const node = withoutParentheses(condition);
  if (node.is("binary_expression") && isComparison(node))
    return { kind: "comparison", node, operator: node.field("operator").text };
  return { kind: "condition", node, isUntyped: leavesOf(node).every(isComparison) };
}

/** Returns the first of the predeclared names that may be shadowed at a node, or undefined if none is. */
export function redefinedAmong(names: readonly string[], at: Node, root: Collection): string | undefined {
  return names.find((name) => root.lookup(name, at).kind !== "predeclared");
}

/** Returns the claim `e == 0` for an assertion that only bounds `e`, such as `const _ = uint(e)`. */
export function zeroOf({ index, conversion }: Bound): Invariant {
  return { kind: "zero", node: index, conversion };
}

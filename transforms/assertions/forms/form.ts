// What a form must say about itself. No other code depends on which one it has in hand.
import type { Collection, Node, Span } from "stringer-migrate";
import { sidesOf, type Bound } from "../bounds/bounds.js";
import { COMPARISONS, type Comparison } from "../conditions.js";
import type { FileContext } from "../context.js";
import type { Message } from "../messages.js";
import { withoutParentheses, type Discarded } from "../sites.js";
import type { CodePiece } from "./index-text.js";

/** What is asserted. */
export type Invariant =
  /** `conversion` is one that the old code had around it. */
  | { readonly kind: "zero"; readonly node: Node; readonly conversion?: Node | undefined }
  | Comparison
  | { readonly kind: "condition"; readonly node: Node };

/** A value that is given to `_`, with what it asserts. */
export interface Assertion extends Discarded {
  readonly invariant: Invariant;
  /** The comments and line breaks on either side of the subject, inside its brackets. */
  readonly margins: readonly [before?: Span, after?: Span];
}

/** That an expression equals another, or else zero. */
export interface Equation {
  readonly left: Node;
  readonly right: Node | undefined;
}

export interface AssertionForm {
  /** Whether it fails to compile where an operand is no constant. If not, it checks nothing there. */
  readonly requiresConstants: boolean;
  /** The predeclared names that it relies on. */
  readonly predeclared: readonly string[];
  /** Whether it can assert a subject. Nothing if that depends on a name that cannot be followed. */
  canExpress(invariant: Invariant, root: Collection): boolean | undefined;
  /** Why it will not do at a place, if it will not. */
  refusalAt(at: Node, root: Collection): Message | undefined;
  /** The statement in a generated guard that holds a constant to its value. */
  generatedLine(name: string, value: string): string;
  /** The same for a hand-written guard. */
  writtenLine(name: string, value: string): string;
  /** Puts it in place of an assertion in any other spelling. */
  write(assertion: Assertion, context: FileContext): void;
  /** As a spec or a statement, with no keyword. */
  print(invariant: Invariant, isAtPackageLevel: boolean, context: FileContext): CodePiece[];
  /** The assertion that a literal is part of, if it is in this form and nothing else depends on its spelling. */
  read(literal: Node<"composite_literal">, source: string): Assertion | undefined;
  /** What a literal asserts, if it is an equation in this form or one like it. */
  equationIn(literal: Node<"composite_literal">): Equation | undefined;
}

/** In terms of the operands, since a difference has no value where it overflows. */
export function equationOf(index: Node): Equation {
  const sides = sidesOf(index, "-", "^");
  return { left: sides?.[0] ?? index, right: sides?.[1] };
}

/** That a condition holds. */
export function invariantOf(condition: Node): Invariant {
  const node = withoutParentheses(condition);
  if (!node.is("binary_expression") || !sidesOf(node, ...COMPARISONS)) return { kind: "condition", node };
  return { kind: "comparison", node, operator: node.field("operator").text };
}

/** The first of some predeclared names that may mean something else at a place. */
export function redefinedAmong(names: readonly string[], at: Node, root: Collection): string | undefined {
  return names.find((name) => root.lookup(name, at).kind !== "predeclared");
}

/** That what a bound holds on one side is zero. */
export function zeroOf({ index, conversion }: Bound): Invariant {
  return { kind: "zero", node: index, conversion };
}

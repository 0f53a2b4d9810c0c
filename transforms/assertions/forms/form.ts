// What a form must say about itself. No other code depends on which one it has in hand.
import type { Collection, Node } from "stringer-migrate";
import { sidesOf, type Bound } from "../bounds/bounds.js";
import type { Context } from "../context.js";
import type { Message } from "../messages.js";
import type { Site } from "../sites.js";
import type { Piece } from "./index-text.js";

/** That an expression equals another, or else zero. */
export interface Equation {
  readonly left: Node;
  readonly right: Node | undefined;
}

/** An expression that must be zero, and the spec or the statement whose place its assertion takes. */
export type Zero = Pick<Bound, "holder" | "index" | "conversion">;

export interface AssertionForm {
  /** A file with such an assertion is likely to hold one of these. */
  readonly signs: readonly string[];
  /** Whether it fails to compile where an operand is no constant. If not, it checks nothing there. */
  readonly insistsOnConstants: boolean;
  /** The predeclared names that it relies on. */
  readonly predeclared: readonly string[];
  /** Why it will not do at a place, if it will not. */
  objection(at: Node, root: Collection): Message | undefined;
  /** The statement in a generated guard that holds a constant to its value. */
  generatedLine(name: string, value: string): string;
  /** The same for a hand-written guard. */
  writtenLine(name: string, value: string): string;
  write(site: Site, context: Context): void;
  /** As a spec or a statement, with no keyword. */
  assertion(zero: Zero, context: Context): Piece[];
  /** What a literal asserts, if it is an equation in this form. */
  equationIn(literal: Node<"composite_literal">): Equation | undefined;
}

/** In terms of the operands, since a difference has no value where it overflows. */
export function equationOf(index: Node): Equation {
  const sides = sidesOf(index, "-", "^");
  return { left: sides?.[0] ?? index, right: sides?.[1] };
}

/** The first of some predeclared names that may mean something else at a place. */
export function redefinedAmong(names: readonly string[], at: Node, root: Collection): string | undefined {
  return names.find((name) => root.lookup(name, at).kind !== "predeclared");
}

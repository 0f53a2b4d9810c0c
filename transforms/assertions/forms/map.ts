// The map form: var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Collection, Node } from "stringer-migrate";
import type { Context } from "../context.js";
import { messages, type Message } from "../messages.js";
import { discarded, replaceValue, withoutParentheses, type Site } from "../sites.js";
import { whenRun } from "../when-run.js";
import { asOperand, inBrackets, operatorAs, type Piece } from "./index-text.js";

const TYPE = "map[bool]struct{}";
export const SIGNS = [`_ = ${TYPE}{`];

/** The statement in a generated guard that holds a constant to its value. */
export function guardLine(name: string, value: string): string {
  return `_ = ${literal([name, " == ", value]).join("")}`;
}

export function write(site: Site, { api: { j }, source }: Context): void {
  replaceValue(site, literal(inBrackets(site, source, comparison)), j);
}

/** The spec or the statement that asserts that an expression is zero. */
export function assertion(index: Node, source: string): Piece[] {
  return ["_ = ", ...literal(comparison(index, source))];
}

/** The keys of a literal, if it is a `map[bool]` that is assigned to `_`. */
export function keysOf(node: Node<"composite_literal">): Node[] | undefined {
  const type = node.field("type");
  if (!type.is("map_type") || type.field("key").text !== "bool" || !discarded(node)) return undefined;
  const elements = node.field("body").children.filter((element) => element.is("keyed_element"));
  return elements.map((element) => withoutParentheses(element.field("key").children[0]!));
}

/** What a literal asserts, if it is the form. */
export function conditionOf(node: Node<"composite_literal">): Node | undefined {
  const keys = keysOf(node) ?? [];
  const conditions = keys.filter((key) => !key.is("false"));
  return keys.length === 2 && conditions.length === 1 ? conditions[0] : undefined;
}

/** Why the map form will not do at a place, if it will not. */
export function objection(at: Node, root: Collection): Message | undefined {
  if (whenRun(at, root) === "when called") return messages.mapWouldRun;
  const redefined = redefinedName(at, root);
  return redefined === undefined ? undefined : messages.mapRedefined(redefined);
}

/** A predeclared name that the form relies on, and that may mean something else at a place. */
export function redefinedName(at: Node, root: Collection): string | undefined {
  return ["false", "bool"].find((name) => root.lookup(name, at).kind !== "predeclared");
}

function literal(condition: readonly Piece[]): Piece[] {
  return [`${TYPE}{`, ...condition, ": {}, false: {}}"];
}

/** An outermost `a - b` becomes `a == b`, and any other index `e == 0`. */
function comparison(index: Node, source: string): Piece[] {
  if (!isDifference(index)) return [...asOperand(index, source), " == 0"];
  const left = asOperand(index.field("left"), source);
  const right = asOperand(index.field("right"), source);
  return [...left, ...operatorAs("==", index, source), ...right];
}

function isDifference(index: Node): index is Node<"binary_expression"> {
  return index.is("binary_expression") && index.field("operator").text === "-";
}

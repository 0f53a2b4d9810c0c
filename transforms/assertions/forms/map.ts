// The map form: var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Node } from "stringer-migrate";
import { sidesOf } from "../bounds/bounds.js";
import { messages } from "../messages.js";
import { discarded, replaceValue, withoutParentheses } from "../sites.js";
import { whenRun } from "../when-run.js";
import { redefinedAmong, type AssertionForm } from "./form.js";
import { asOperand, inBrackets, operatorAs, type Piece } from "./index-text.js";

const TYPE = "map[bool]struct{}";
const PREDECLARED = ["false", "bool"];

export const mapForm: AssertionForm = {
  signs: [`_ = ${TYPE}{`],
  insistsOnConstants: false,
  predeclared: PREDECLARED,
  generatedLine: line,
  writtenLine: line,

  objection(at, root) {
    if (whenRun(at, root) === "when called") return messages.mapWouldRun;
    const redefined = redefinedAmong(PREDECLARED, at, root);
    return redefined === undefined ? undefined : messages.mapRedefined(redefined);
  },

  write(site, { api, source }) {
    replaceValue(site, literal(inBrackets(site, source, comparison)), api.j);
  },

  assertion({ index }, { source }) {
    return ["_ = ", ...literal(comparison(index, source))];
  },

  equationIn(node) {
    const condition = conditionIn(node);
    const sides = condition && sidesOf(condition, "==");
    return sides && { left: sides[0], right: sides[1] };
  },
};

/** The keys of a literal, if it is a `map[bool]` that is assigned to `_`. */
export function keysOf(node: Node<"composite_literal">): Node[] | undefined {
  const type = node.field("type");
  if (!type.is("map_type") || type.field("key").text !== "bool" || !discarded(node)) return undefined;
  const elements = node.field("body").children.filter((element) => element.is("keyed_element"));
  return elements.map((element) => withoutParentheses(element.field("key").children[0]!));
}

/** What a literal asserts, if it is the form. */
function conditionIn(node: Node<"composite_literal">): Node | undefined {
  const keys = keysOf(node) ?? [];
  const conditions = keys.filter((key) => !key.is("false"));
  return keys.length === 2 && conditions.length === 1 ? conditions[0] : undefined;
}

/** The literal that asserts a condition. */
export function mapAsserting(condition: string): string {
  return literal([condition]).join("");
}

function line(name: string, value: string): string {
  return `_ = ${mapAsserting(`${name} == ${value}`)}`;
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

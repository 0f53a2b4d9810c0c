// Whether a captured call or receive has come out from under a condition, a loop or a closure.
import { contains, firstIndex, type Span } from "../../../../base/text.js";
import { STATEMENTS, TERMS } from "../../../../go/syntax/node-types.js";
import { unparen, type SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { excerptOf } from "../../excerpt.js";
import type { Effects } from "../effects.js";
import { capturedSpans, type Difference, type Versions } from "./versions.js";

/** Code that decides whether, when or how often some other code runs. */
interface Control {
  readonly kind: keyof typeof STRENGTHS;
  /** Where its keyword or operator is. */
  readonly offset: number;
}

/** A loop may well become a closure that something else calls, and a closure a loop. */
const STRENGTHS = { condition: 1, loop: 2, closure: 2 };

/** An expression with an effect, that the pattern has under a control wherever it has it. */
interface Controlled {
  readonly match: Match;
  readonly capture: SyntaxNode;
  readonly starts: readonly number[];
  readonly control: Control;
}

export function freedCalls(versions: Versions, effects: Effects): Difference[] {
  const { after, matches, trace } = versions;
  const all = matches.flatMap((match) => controlledIn(match, versions, effects));
  const places = trace.placesOf(all.flatMap(({ starts }) => starts));
  return all.flatMap(({ match, capture, starts, control }) => {
    const isOwn = (offset: number): boolean => versions.spellerAt(after, offset) === match;
    const isFreed = (place: number): boolean =>
      strengthOf(strongestOver(versions.newNodeAt(place), after.root, isOwn)) < strengthOf(control);
    if (!starts.some((start) => places.get(start)?.some(isFreed))) return [];
    return [{ match, message: `${excerptOf(capture.text)} no longer runs under its ${control.kind}` }];
  });
}

function controlledIn(match: Match, versions: Versions, effects: Effects): Controlled[] {
  const spans = capturedSpans(match);
  const isOwn = (offset: number): boolean => versions.spellerAt(versions.before, offset) === match;
  return Object.entries(match.captures).flatMap(([name, capture]) => {
    const starts = spans.filter(({ key }) => key === `$${name}`).map(({ span }) => span.start);
    if (starts.length === 0 || !isExpression(capture) || !effects.areIn(capture)) return [];
    const places = starts.map((start) => (start === capture.start ? membersOf(capture)[0]! : leafAt(match, start)));
    const controls = places.map((place) => strongestOver(place, match.node, isOwn));
    const [control] = controls.sort((a, b) => strengthOf(a) - strengthOf(b));
    return control ? [{ match, capture, starts, control }] : [];
  });
}

function isExpression(capture: SyntaxNode): boolean {
  return membersOf(capture).every(
    ({ type }) => TERMS.has(type) || /^(?:expression_list|variadic_argument|\w+_element)$/.test(type),
  );
}

function leafAt({ node }: Match, offset: number): SyntaxNode {
  let leaf = node;
  for (let part = leaf.partAt(offset); part; part = leaf.partAt(offset)) leaf = part;
  return leaf;
}

function strengthOf(control: Control | undefined): number {
  return control ? STRENGTHS[control.kind] : 0;
}

/** Of the controls that the rule spells over a node, within a limit. */
function strongestOver(start: SyntaxNode, limit: Span, isOwn: (offset: number) => boolean): Control | undefined {
  let strongest: Control | undefined;
  for (let node = start; node.parent && contains(limit, node); node = node.parent) {
    const control = exitAbove(node, isOwn) ?? controlOf(node);
    if (control && !isOwn(control.offset)) break;
    if (strengthOf(control) > strengthOf(strongest)) strongest = control;
  }
  return strongest;
}

/** What a node's parent does to it. */
function controlOf(node: SyntaxNode): Control | undefined {
  const { role, type } = node;
  const parent = node.parent!;
  const under = (kind: Control["kind"], { start } = parent): Control => ({ kind, offset: start });
  switch (parent.type) {
    case "binary_expression": {
      const operator = parent.field("operator")!;
      return role === "right" && /^(?:&&|\|\|)$/.test(operator.text) ? under("condition", operator) : undefined;
    }
    case "if_statement":
      return role === "consequence" || role === "alternative" ? under("condition") : undefined;
    case "expression_case": {
      const isTriedFirst =
        role === "value" && parent.parent!.children.find((each) => each.type === parent.type) === parent;
      return isTriedFirst ? undefined : under("condition");
    }
    case "default_case":
    case "type_case":
    case "communication_case":
      return type === "statement_list" ? under("condition") : undefined;
    case "for_statement":
      return type === "for_clause" || type === "range_clause" ? undefined : under("loop");
    case "for_clause":
      return role === "initializer" ? undefined : under("loop", parent.parent);
    case "func_literal":
      return role === "body" && !isCalledAtOnce(parent) ? under("closure") : undefined;
    default:
      return undefined;
  }
}

function isCalledAtOnce(literal: SyntaxNode): boolean {
  const user = literal.ancestor(({ type }) => type !== "parenthesized_expression")!;
  const isCalled = user.type === "call_expression" && unparen(user.field("function")!) === literal;
  return isCalled && !user.parent!.is("go_statement", "defer_statement");
}

/** A statement is under the condition of an `if` above it that leaves the block, as it would be in the `else`. */
function exitAbove(statement: SyntaxNode, isOwn: (offset: number) => boolean): Control | undefined {
  if (!STATEMENTS.has(statement.type) || statement.parent!.type !== "statement_list") return undefined;
  const { children } = statement.parent!;
  for (let index = firstIndex(children, ({ start }) => start >= statement.start) - 1; index >= 0; index--) {
    const above = children[index]!;
    if (!isOwn(above.start) && !isOwn(above.end - 1)) break;
    const last = above.field("consequence")?.children[0]?.children.at(-1);
    if (last && isExit(last)) return { kind: "condition", offset: above.start };
  }
  return undefined;
}

function isExit({ type, children: [first] }: SyntaxNode): boolean {
  if (type === "expression_statement") return first!.field("function")?.text === "panic";
  return /^(?:return|break|continue|goto)_statement$/.test(type);
}

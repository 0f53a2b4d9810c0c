// The array form: var _ [0]struct{} = [got - want]struct{}{}
import type { Node, Span } from "stringer-migrate";
import type { Context } from "./context.js";
import { inBrackets, operatorAs, type Piece } from "./index-text.js";
import { equalsSign, type Site } from "./sites.js";

const TYPE = "[0]struct{}";
const ADDITIVE = new Set(["+", "-", "|", "^"]);
const jumps = new WeakMap<Node, Span[]>();

/** The statement in a generated guard that holds a constant to its value. */
export function guardLine(name: string, value: string): string {
  return `var _ ${TYPE} = ${literal([name, " - ", value]).join("")}`;
}

export function write(site: Site, context: Context): void {
  const { j } = context.api;
  const { value, blank, holder } = site;
  const array = literal(inBrackets(site, context.source, spacedOut));
  if (!canDeclare(site, context)) j(value).replaceWith([`${TYPE}(`, ...array, ")"]);
  else j(holder).replaceWith([holder.type === "var_spec" ? "" : "var ", blank, ` ${TYPE}`, equalsSign(site), ...array]);
}

function literal(length: readonly Piece[]): Piece[] {
  return ["[", ...length, "]struct{}{}"];
}

/** gofmt packs `x[a-b]` and spreads `[a - b]T`. Doing it here also serves sums too long for the bundled gofmt. */
function spacedOut(index: Node, source: string): Piece[] {
  const isAdditive = (node: Node<"binary_expression">): boolean => ADDITIVE.has(node.field("operator").text);
  const terms: Piece[][] = [];
  let node = index;
  for (
    ;
    node.is("binary_expression") && isAdditive(node) === isAdditive(index as typeof node);
    node = node.field("left")
  ) {
    terms.push([...operatorAs(node.field("operator").text, node, source), node.field("right")]);
  }
  return [node, ...terms.reverse().flat()];
}

/** Whether `var _ [0]struct{} = …` can stand in place of the site's statement. */
function canDeclare({ holder, blank, alone }: Site, context: Context): boolean {
  if (!alone || blank.type !== "identifier") return false;
  if (holder.type === "var_spec") return true;
  let statement: Node = holder;
  while (statement.parent!.type === "labeled_statement") statement = statement.parent!;
  const list = statement.parent!;
  if (list.type !== "statement_list") return false;
  return !forwardJumps(list, context).some(({ start, end }) => start < holder.start && holder.start < end);
}

/** A `goto` may not jump over a variable declaration in its label's block, even one of `_`. */
function forwardJumps(list: Node, { api: { j } }: Context): Span[] {
  let spans = jumps.get(list);
  if (spans) return spans;
  const labels = new Map<string, number>();
  for (const statement of list.children) {
    for (let node: Node | undefined = statement; node?.is("labeled_statement"); node = node.children[1])
      labels.set(node.field("label").text, node.start);
  }
  // A function literal has labels of its own.
  const isOwn = (jump: Node): boolean => (j(jump).closest("func_literal").nodes()[0]?.start ?? -1) < list.start;
  const gotos = labels.size === 0 ? [] : j(list).find("goto_statement", isOwn).nodes();
  spans = gotos.map(({ start, children }) => ({ start, end: labels.get(children[0]!.text) ?? start }));
  jumps.set(list, spans);
  return spans;
}

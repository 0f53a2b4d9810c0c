// Writes a site in the array form or the map form. The index's own text is kept, with its comments.
import type { API, Collection, Form, Node, Span } from "stringer-migrate";
import { messages, type Message } from "./messages.js";
import { declarationOf, type Site } from "./sites.js";

export interface Context {
  readonly api: API;
  readonly root: Collection;
  readonly source: string;
  readonly to: Form;
}

type Piece = string | Span;

const ADDITIVE = new Set(["+", "-", "|", "^"]);
const jumps = new WeakMap<Node, Span[]>();

export function report({ api }: Pick<Context, "api">, { code, text }: Message, at: Node): void {
  api.report(text, at, code);
}

export function rewrite(site: Site, context: Context): void {
  const { j } = context.api;
  const { value, blank, holder } = site;
  const objection = context.to === "map" ? objectionToMap(value, context.root) : undefined;
  if (objection) report(context, objection, value);
  const type = holder.is("var_spec") ? holder.field("type") : undefined;
  const equals = { start: (type ?? blank).end, end: value.start };

  if (context.to === "map" && !objection) {
    const map = ["map[bool]struct{}{", ...inBrackets(site, context.source, comparison), ": {}, false: {}}"];
    j(type ? holder : value).replaceWith(type ? [blank, equals, ...map] : map);
    return;
  }
  const array = ["[", ...inBrackets(site, context.source, spacedOut), "]struct{}{}"];
  if (!canDeclare(site, context)) j(value).replaceWith(["[0]struct{}(", ...array, ")"]);
  else j(holder).replaceWith([holder.type === "var_spec" ? "" : "var ", blank, " [0]struct{}", equals, ...array]);
}

/** Why the map form will not do at a place, if it will not. */
export function objectionToMap(at: Node, root: Collection): Message | undefined {
  const declaration = declarationOf(at);
  if (declaration.is("function_declaration", "method_declaration")) {
    if (!declaration.field("name").text.startsWith("_")) return messages.mapWouldRun;
  } else {
    for (let node = at; node !== declaration; node = node.parent!)
      if (node.type === "func_literal") return messages.mapWouldRun;
  }
  const redefined = ["false", "bool"].find((name) => root.lookup(name, at).kind !== "predeclared");
  return redefined === undefined ? undefined : messages.mapRedefined(redefined);
}

/** All that stands between the site's brackets, with the index spelt by `spell`. */
function inBrackets({ access, index }: Site, source: string, spell: (index: Node, source: string) => Piece[]): Piece[] {
  const { end } = access.field("operand");
  const opener = /^(?:\s|\/\*[^]*?\*\/)*\[/.exec(source.slice(end, index.start))![0];
  const unlessBlank = (span: Span): Piece[] => (/[^ \t]/.test(source.slice(span.start, span.end)) ? [span] : []);
  const before = unlessBlank({ start: end + opener.length, end: index.start });
  return [...before, ...spell(index, source), ...unlessBlank({ start: index.end, end: access.end - 1 })];
}

/** An outermost `a - b` becomes `a == b`, and any other index `e == 0`. */
function comparison(index: Node, source: string): Piece[] {
  if (!index.is("binary_expression") || index.field("operator").text !== "-") return [index, " == 0"];
  return [index.field("left"), ...operatorAs("==", index, source), index.field("right")];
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

/** What stands between two operands: the operator with a space on each side, and any comments or line break. */
function operatorAs(text: string, binary: Node<"binary_expression">, source: string): Piece[] {
  const { start, end } = binary.field("operator");
  const gap = (span: Span): Piece => (/[^ \t]/.test(source.slice(span.start, span.end)) ? span : " ");
  return [
    gap({ start: binary.field("left").end, end: start }),
    text,
    gap({ start: end, end: binary.field("right").start }),
  ];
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

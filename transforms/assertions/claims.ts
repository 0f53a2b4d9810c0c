// What an assertion of a known form says, so that a message can name the value that it wants.
import type { Collection, Node, NodeType } from "stringer-migrate";
import { boundsIn, sidesOf } from "./bounds/bounds.js";
import type { Context } from "./context.js";
import { equationIn } from "./forms/choose.js";
import { equationOf, type Equation } from "./forms/form.js";
import { arrayVariables, asGuard, oneElementOf } from "./guards.js";
import { oneElement, siteOn } from "./sites.js";

/** That two expressions, or one and zero, are equal or in order. */
export interface Claim extends Equation {
  readonly at: Node;
  /** The spec or the statement that it stands in. */
  readonly holder: Node;
  readonly relation: "equal" | "at least";
}

const HOLDERS: readonly NodeType[] = [
  "const_spec",
  "var_spec",
  "type_spec",
  "assignment_statement",
  "short_var_declaration",
];

/** The claims in some declarations, migrated or not. */
export function claimsIn(declarations: Collection, context: Context): Claim[] {
  const { api, root } = context;
  const literals = declarations.find("composite_literal").nodes();
  const variables = declarations.nodes().flatMap((each) => arrayVariables(each, api.j));
  const guards = variables.flatMap((each) => asGuard(each, context) ?? []);
  const sites = guards.filter((guard) => oneElementOf(guard, root)).flatMap((guard) => guard.sites);
  return [
    ...literals.flatMap((literal) => ofLiteral(literal, context) ?? []),
    ...sites.map(({ value, index }) => aboutZero(value, index, true)),
    ...boundsIn(declarations).map(({ holder, index, isEquality }) => aboutZero(holder, index, isEquality)),
  ];
}

function ofLiteral(literal: Node<"composite_literal">, { root }: Context): Claim | undefined {
  const site = siteOn(literal);
  const equation = site && oneElement(literal, root) ? equationOf(site.index) : equationIn(literal);
  return equation && { ...equation, at: literal, holder: holderOf(literal), relation: "equal" };
}

function aboutZero(at: Node, index: Node, isEquality: boolean): Claim {
  const place = { at, holder: holderOf(at) };
  if (isEquality) return { ...place, ...equationOf(index), relation: "equal" };
  const sides = sidesOf(index, "-");
  return { ...place, left: sides?.[0] ?? index, right: sides?.[1], relation: "at least" };
}

function holderOf(at: Node): Node {
  let node = at;
  while (!HOLDERS.includes(node.type)) node = node.parent!;
  return node;
}

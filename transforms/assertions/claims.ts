// Reads what an assertion claims, such as `size == 8`, so that a message can name the expected value.
import type { Collection, Node } from "stringer-migrate";
import { BLANK_TYPES, boundsIn, sidesOf } from "./bounds/bounds.js";
import type { FileContext } from "./context.js";
import { equationIn } from "./forms/choose.js";
import { equationOf, type Equation } from "./forms/form.js";
import { arrayVariables, asGuard, oneElementOf } from "./guards.js";

/** An assertion's claim that `left` equals, or is at least, `right`. A missing `right` means zero. */
export interface Claim extends Equation {
  readonly at: Node;
  readonly statement: Node;
  readonly relation: "equal" | "at least";
}

/** Returns the claims of all recognised assertions in the declarations, whether or not they are migrated. */
export function claimsIn(declarations: Collection, context: FileContext): Claim[] {
  const { api, root } = context;
  const literals = declarations.find("composite_literal").nodes();
  const variables = declarations.nodes().flatMap((each) => arrayVariables(each, api.j));
  const guards = variables.flatMap((each) => asGuard(each, context) ?? []);
  const sites = guards.filter((guard) => oneElementOf(guard, root)).flatMap((guard) => guard.sites);
  return [
    ...literals.flatMap((literal) => ofLiteral(literal, context) ?? []),
    ...sites.map(({ value, index }) => aboutZero(value, index, true)),
    ...boundsIn(declarations).map(({ statement, index, isEquality }) => aboutZero(statement, index, isEquality)),
  ];
}

function ofLiteral(literal: Node<"composite_literal">, { root }: FileContext): Claim | undefined {
  const equation = equationIn(literal, root);
  return equation && { ...equation, at: literal, statement: enclosingStatement(literal), relation: "equal" };
}

function aboutZero(at: Node, index: Node, isEquality: boolean): Claim {
  const place = { at, statement: enclosingStatement(at) };
  if (isEquality) return { ...place, ...equationOf(index), relation: "equal" };
  const sides = sidesOf(index, "-");
  return { ...place, left: sides?.[0] ?? index, right: sides?.[1], relation: "at least" };
}

function enclosingStatement(at: Node): Node {
  let node = at;
  while (!node.is(...BLANK_TYPES, "short_var_declaration")) node = node.parent!;
  return node;
}

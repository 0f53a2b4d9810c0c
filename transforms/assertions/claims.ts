// What an assertion of a known form says, so that a message can name the value that it wants.
import type { Collection, Node, NodeType } from "stringer-migrate";
import { boundsIn, sidesOf } from "./bounds/bounds.js";
import type { Context } from "./context.js";
import { FORMS } from "./forms/choose.js";
import { arrayVariables, asGuard, oneElementOf } from "./guards.js";
import { oneElement, siteOn } from "./sites.js";

/** That two expressions, or one and zero, are equal or in order. */
export interface Claim {
  readonly at: Node;
  /** The spec or the statement that it stands in. */
  readonly holder: Node;
  readonly left: Node;
  readonly right: Node | undefined;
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
  const index = site && oneElement(literal, root) ? site.index : FORMS.array.recognise(literal)?.index;
  if (index) return aboutZero(literal, index, true);
  const condition = FORMS.map.conditionOf(literal);
  const sides = condition && sidesOf(condition, "==");
  return sides && { at: literal, holder: holderOf(literal), left: sides[0], right: sides[1], relation: "equal" };
}

/** The claim is put in terms of the operands, since a difference has no value where it overflows. */
function aboutZero(at: Node, index: Node, isEquality: boolean): Claim {
  const sides = isEquality ? sidesOf(index, "-", "^") : sidesOf(index, "-");
  return {
    at,
    holder: holderOf(at),
    left: sides?.[0] ?? index,
    right: sides?.[1],
    relation: isEquality ? "equal" : "at least",
  };
}

function holderOf(at: Node): Node {
  let node = at;
  while (!HOLDERS.includes(node.type)) node = node.parent!;
  return node;
}

// An assertion in a `const` or `type` group becomes a `var`, so it may have to leave the group.
import type { Collection, Node } from "stringer-migrate";
import { addTo } from "../../../src/base/lists.js";
import type { FileContext } from "../context.js";
import { hasGoto, isAtPackageLevel } from "../sites.js";
import { hasParentheses, usesIota, type Blank } from "./bounds.js";

/** Returns the `const ( … )` or `type ( … )` declaration that a spec is in, or undefined. */
export function nonVarGroupOf(statement: Blank): Node | undefined {
  return statement.is("const_spec", "type_spec") && hasParentheses(statement.parent!) ? statement.parent : undefined;
}

/**
 * Reports whether a spec must stay in its `const (…)` or `type (…)` group, when the specs in `removed` leave too.
 * Moving it could shift an `iota` or, in a function, change what is in scope or make a `goto` jump over a `var`.
 */
export function isTiedToGroup(statement: Blank, removed: readonly Node[], file: Collection): boolean {
  const group = nonVarGroupOf(statement);
  if (!group) return false;
  if (isAtPackageLevel(statement))
    return statement.is("const_spec") && file.remember(group, startOfLastPositional) > statement.start;
  const hasOthers = group.children.some((spec) => !removed.includes(spec));
  return hasOthers || hasGoto(statement, file);
}

/** Returns the comments inside one spec of a `const ( … )` or similar group, and those that trail its first line. */
export function commentsOnLinesOf(statement: Blank, group: Node, { api, root }: FileContext): Node[] {
  const onFirstLine = root.remember(group, commentsByLine).get(statement.line) ?? [];
  return [...api.j(statement).find("comment").nodes(), ...onFirstLine.filter(({ start }) => start > statement.start)];
}

function commentsByLine(_group: Node, within: Collection): Map<number, Node[]> {
  const byLine = new Map<number, Node[]>();
  for (const comment of within.find("comment").nodes()) addTo(byLine, comment.line, comment);
  return byLine;
}

/** Returns the offset of the last spec that depends on those above it (it uses iota or has no value), or -1. */
function startOfLastPositional(group: Node): number {
  const specs = group.children as Node<"const_spec">[];
  return specs.findLast((spec) => !spec.field("value") || usesIota(spec))?.start ?? -1;
}

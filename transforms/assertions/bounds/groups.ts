// An assertion in a `const` or `type` group becomes a `var`, so it may have to leave the group.
import type { Collection, Node } from "stringer-migrate";
import { addTo } from "../../../src/base/lists.js";
import type { Context } from "../context.js";
import { hasGoto, isAtPackageLevel } from "../sites.js";
import { hasParentheses, usesIota, type Blank } from "./bounds.js";

export function foreignGroupOf(holder: Blank): Node | undefined {
  return holder.is("const_spec", "type_spec") && hasParentheses(holder.parent!) ? holder.parent : undefined;
}

/**
 * Whether a line cannot leave with the others that go. In a function, moving out of a group changes which names are in
 * scope, and a `goto` may not jump over a `var`.
 */
export function isTiedToGroup(holder: Blank, going: readonly Node[], file: Collection): boolean {
  const group = foreignGroupOf(holder);
  if (!group) return false;
  if (isAtPackageLevel(holder))
    return holder.is("const_spec") && file.remember(group, startOfLastCounting) > holder.start;
  const hasOthers = group.children.some((spec) => !going.includes(spec));
  return hasOthers || hasGoto(holder, file);
}

/** The comments of a group that are inside a holder, or after its start on its first line. */
export function commentsOnLinesOf(holder: Blank, group: Node, { api, root }: Context): Node[] {
  const onFirstLine = root.remember(group, commentsByLine).get(holder.line) ?? [];
  return [...api.j(holder).find("comment").nodes(), ...onFirstLine.filter(({ start }) => start > holder.start)];
}

function commentsByLine(_group: Node, within: Collection): Map<number, Node[]> {
  const byLine = new Map<number, Node[]>();
  for (const comment of within.find("comment").nodes()) addTo(byLine, comment.line, comment);
  return byLine;
}

/** Later constants count their lines with iota, and one with no value repeats the one before. */
function startOfLastCounting(group: Node): number {
  const specs = group.children as Node<"const_spec">[];
  return specs.findLast((spec) => !spec.field("value") || usesIota(spec))?.start ?? -1;
}

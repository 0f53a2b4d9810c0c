// An assertion in a `const` or `type` group becomes a `var`, so it may have to leave the group.
import type { J, Node } from "stringer-migrate";
import { hasParentheses, type Blank } from "./bounds.js";
import { hasGoto, isAtPackageLevel } from "../sites.js";

const lastCounting = new WeakMap<Node, Node | undefined>();
const commentsByLine = new WeakMap<Node, Map<number, Node[]>>();

export function foreignGroupOf(holder: Blank): Node | undefined {
  return holder.is("const_spec", "type_spec") && hasParentheses(holder.parent!) ? holder.parent : undefined;
}

/**
 * Whether a line cannot leave with the others that go. In a function, moving out of a group changes which names are in
 * scope, and a `goto` may not jump over a `var`.
 */
export function isTiedToGroup(holder: Blank, going: readonly Node[], j: J): boolean {
  const group = foreignGroupOf(holder);
  if (!group) return false;
  if (isAtPackageLevel(holder)) return holder.is("const_spec") && othersCountOn(holder, group);
  const hasOthers = group.children.some((spec) => !going.includes(spec));
  return hasOthers || hasGoto(holder, j);
}

/** The comments of a group that are inside a holder, or after its start on its first line. */
export function commentsOnLinesOf(holder: Blank, group: Node, j: J): Node[] {
  if (!commentsByLine.has(group)) {
    const byLine = new Map<number, Node[]>();
    for (const comment of j(group).find("comment").nodes())
      byLine.set(comment.line, [...(byLine.get(comment.line) ?? []), comment]);
    commentsByLine.set(group, byLine);
  }
  const onFirstLine = commentsByLine.get(group)!.get(holder.line) ?? [];
  return [...j(holder).find("comment").nodes(), ...onFirstLine.filter(({ start }) => start > holder.start)];
}

/** Later constants count their lines with iota, and one with no value repeats the one before. */
function othersCountOn(holder: Blank, group: Node): boolean {
  if (!lastCounting.has(group)) {
    const specs = group.children as Node<"const_spec">[];
    const counts = (spec: Node<"const_spec">): boolean => !spec.field("value") || /\biota\b/.test(spec.text);
    lastCounting.set(group, specs.findLast(counts));
  }
  return (lastCounting.get(group)?.start ?? -1) > holder.start;
}

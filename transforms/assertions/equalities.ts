// Which bounds make an equality, alone or in pairs.
import type { Node } from "stringer-migrate";
import { orderOf, sidesOf, type Blank, type Bound } from "./bounds.js";
import { isAtPackageLevel } from "./sites.js";

/** One bound that is an equality, or one with its mirror image. */
export type Equality = readonly [Bound, Bound?];

export function equalitiesAmong(bounds: readonly Bound[]): Equality[] {
  const equalities: Equality[] = [];
  const unpaired = new Map<string, Bound[]>();
  for (const bound of bounds) {
    const sides = bound.isEquality ? sidesOf(bound.index, "-", "^") : sidesOf(bound.index, "-");
    // iota differs from one line to the next, and means nothing in a `var`.
    if (!sides || /\biota\b/.test(bound.index.text)) continue;
    if (bound.isEquality) {
      equalities.push([bound]);
      continue;
    }
    const [left, right] = sides;
    const waiting = unpaired.get(orderOf(right, left)) ?? [];
    const at = waiting.findLastIndex((earlier) => seeTheSameNames(earlier.holder, bound.holder));
    if (at >= 0) {
      equalities.push([waiting[at]!, bound]);
      waiting.splice(at, 1);
      continue;
    }
    const order = orderOf(left, right);
    if (!unpaired.has(order)) unpaired.set(order, []);
    unpaired.get(order)!.push(bound);
  }
  return equalities;
}

/** They do if both are at package level, or in one block with nothing but blanks declared between them. */
function seeTheSameNames(first: Blank, second: Blank): boolean {
  if (isAtPackageLevel(first) || isAtPackageLevel(second)) return isAtPackageLevel(first) && isAtPackageLevel(second);
  const blockOf = (node: Node): Node =>
    /_declaration$|_spec_list$/.test(node.parent!.type) ? blockOf(node.parent!) : node.parent!;
  const block = blockOf(first);
  const declaresName = (node: Node): boolean => {
    if (node.end <= first.end || node.start >= second.start) return false;
    return /_declaration$|_spec_list$/.test(node.type) && node.type !== "short_var_declaration"
      ? node.children.some(declaresName)
      : !/^_\s*[^\s,\w]|^_\s+\w/.test(node.text);
  };
  return block === blockOf(second) && block.is("statement_list") && !block.children.some(declaresName);
}

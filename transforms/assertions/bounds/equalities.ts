// Finds the bounds that assert an equality, alone like `-uint(a - b)` or in pairs like `uint(a - b)`, `uint(b - a)`.
import type { Node } from "stringer-migrate";
import { addTo } from "../../../src/base/lists.js";
import { isAtPackageLevel } from "../sites.js";
import { BLANK_TYPES, isLoneBlank, orderOf, sidesOf, usesIota, type Blank, type Bound } from "./bounds.js";

/** An assertion that a == b: one like `-uint(a - b)`, or a pair like `uint(a - b)` and `uint(b - a)`. */
export type Equality = readonly [Bound, Bound?];

/** Identifies assertions that share a scope: "package" at top level, or else the first of adjacent `_` statements. */
type NameRegion = Node | "package";

export function equalitiesAmong(bounds: readonly Bound[]): Equality[] {
  const equalities: Equality[] = [];
  const regions = new Map<Node, NameRegion>();
  const unpaired = new Map<NameRegion, Map<string, Bound[]>>();
  for (const bound of bounds) {
    const sides = bound.isEquality ? sidesOf(bound.index, "-", "^") : sidesOf(bound.index, "-");
    if (!sides || bound.needsElement || usesIota(bound.index)) continue;
    if (bound.isEquality) {
      equalities.push([bound]);
      continue;
    }
    const region = regionOf(bound.statement, regions);
    if (!unpaired.has(region)) unpaired.set(region, new Map());
    const waiting = unpaired.get(region)!;
    const [left, right] = sides;
    const mirror = waiting.get(orderOf(right, left))?.pop();
    if (mirror) equalities.push([mirror, bound]);
    else addTo(waiting, orderOf(left, right), bound);
  }
  return equalities;
}

/** Returns a key that assertions share if any name means the same in each, as at package level or on adjacent lines. */
function regionOf(statement: Blank, known: Map<Node, NameRegion>): NameRegion {
  if (isAtPackageLevel(statement)) return "package";
  let block = statement.parent!;
  while (isDeclaration(block)) block = block.parent!;
  if (!block.is("statement_list")) return statement;
  if (!known.has(statement)) {
    let first: Node | undefined;
    for (const line of block.children.flatMap(linesOf)) {
      const isBlank = line.is(...BLANK_TYPES) && isLoneBlank(line);
      first = isBlank ? (first ?? line) : undefined;
      if (first) known.set(line, first);
    }
  }
  return known.get(statement)!;
}

/** Returns the specs of a declaration. Any other statement is returned by itself. */
function linesOf(statement: Node): Node[] {
  return isDeclaration(statement) ? statement.children.flatMap(linesOf) : [statement];
}

function isDeclaration(node: Node): boolean {
  return node.is("const_declaration", "var_declaration", "type_declaration", "var_spec_list");
}

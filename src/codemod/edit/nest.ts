// Arranges edits in a tree. An edit of `x` nests in an edit of `f(x)` that keeps `x`, and conflicts with any other.
import { contains, outerFirst, sameSpan } from "../../base/text/text.js";
import { isKept, newTextOf, type Edit, type Refusal } from "./edit.js";

export interface Nested {
  readonly edit: Edit;
  /** The edits nested in the original text that this edit keeps, in source order. */
  readonly inner: Nested[];
}

const NAMES = { replace: "replacement", insert: "insertion", remove: "removal" };

export function nest(edits: readonly Edit[]): { outermost: Nested[]; clashes: Refusal[] } {
  const outermost: Nested[] = [];
  const clashes: Refusal[] = [];
  const open: Nested[] = [];
  const inserted = new Set<string>();
  for (const edit of edits.toSorted(byAnchor)) {
    if (edit.kind === "insert") {
      const key = `${edit.start} ${newTextOf(edit)}`;
      if (edit.isOnce && inserted.has(key)) continue;
      inserted.add(key);
    }
    while (open.length > 0 && open.at(-1)!.edit.anchor.end <= edit.anchor.start) open.pop();
    const outer = open.at(-1);
    if (outer && sameSpan(outer.edit.anchor, edit.anchor) && newTextOf(outer.edit) === newTextOf(edit)) continue;
    if (outer && !outer.edit.parts.some((part) => isKept(part) && contains(part, edit.anchor))) {
      const cause = `${describe(outer.edit)} overlaps ${describe(edit)}, and would discard it`;
      const advice = "keep the inner code in the outer edit, or make one edit after the other";
      clashes.push({ edit, reason: `${cause}; ${advice}` });
      continue;
    }
    const nested = { edit, inner: [] };
    (outer?.inner ?? outermost).push(nested);
    if (edit.kind !== "insert") open.push(nested);
  }
  return { outermost, clashes };
}

/** Orders edits by position, outer first. On a tie an insertion comes first, as it is not inside the other edit. */
function byAnchor(a: Edit, b: Edit): number {
  const rank = (edit: Edit): number => (edit.kind === "insert" ? 0 : 1);
  return outerFirst(a.anchor, b.anchor) || rank(a) - rank(b);
}

function describe({ kind, node }: Edit): string {
  return `the ${NAMES[kind]} at ${node.line}:${node.column}`;
}

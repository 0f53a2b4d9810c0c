// The shortcuts of stale-guard. Like the others, they cannot change a result.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";

/** Past this many names, splitting a text into words is quicker than searching it for each. */
const MAX_SEARCHES = 20;

/** The const declarations that may give a constant one of some types, which they must then name. */
export function enumCandidates(file: Collection, types: ReadonlySet<string>, options: Options): Node[] {
  const mayName = ({ text }: Node): boolean => !shortcutsAreOn(options) || mentionsAny(text, types);
  const [root] = file.nodes() as [Node];
  if (!mayName(root)) return [];
  return root.children.filter((node) => node.text.startsWith("const") && mayName(node) && node.type !== "ERROR");
}

function mentionsAny(text: string, names: ReadonlySet<string>): boolean {
  if (names.size <= MAX_SEARCHES) return [...names].some((name) => text.includes(name));
  return text.split(/[^\w\u0080-\uffff]+/).some((word) => names.has(word));
}

// A shortcut for stale-guard, which skips declarations by their text. It never changes a result.
import type { Collection, Node, Options } from "stringer-migrate";
import { shortcutsAreOn } from "../../src/base/shortcuts.js";

/** The most names to search a text for one by one. With more, splitting the text into words is quicker. */
const MAX_SEARCHES = 20;

/** Returns a file's const declarations that mention one of `types`, or all of them if shortcuts are off. */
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

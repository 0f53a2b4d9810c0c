// A shortcut for a pattern that starts with a package, such as `errors.$F`. Such a pattern may have no word to search
// for, so every selector in a file would have its first name resolved. Comparing that name's text is much cheaper.
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Pattern } from "../pattern.js";
import type { Package } from "./attempt.js";

/** For a pattern that starts with `pkg.`, returns a quick test that a node starts with that package's name. */
export function qualifierTest(
  { items, qualifiers }: Pattern,
  packages: ReadonlyMap<string, Package>,
  file: SourceFile,
): ((node: SyntaxNode) => boolean) | undefined {
  const names = qualifiers.has(0) ? packages.get(items[0] as string)?.namesIn(file) : undefined;
  return names && (({ start }) => names.some((name) => file.source.startsWith(name, start)));
}

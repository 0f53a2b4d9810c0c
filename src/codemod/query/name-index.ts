// Where a file's names stand. It is worked out once, so that asking about each of them takes no longer than one walk.
import { addTo } from "../../base/lists.js";
import { lookupLocal } from "../../go/semantics/scope.js";
import type { Declaration } from "../../go/syntax/outline.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { walk, type SyntaxNode } from "../../go/syntax/syntax-node.js";

/** By the identifier that declares them, or by their text if they are not local. */
type Names = Map<SyntaxNode | string, SyntaxNode[]>;

/** The node types of names that a scope can declare. */
export const NAME = /^(?:(?:type_|package_)?identifier|true|false|nil|iota)$/;

const newWordIndex = (): Map<string, Declaration[]> => new Map();
const newNameIndex = (): Map<Declaration, Names> => new Map();

/** The declarations whose text has a word, in code or not. None is parsed for this. */
export function declarationsWith(word: string, file: SourceFile): readonly Declaration[] {
  const index = file.own(newWordIndex);
  for (const declaration of index.size === 0 ? file.declarations : []) {
    const words = file.source.slice(declaration.start, declaration.end).match(/[\w\u0080-\uffff]+/g);
    for (const each of new Set(words)) addTo(index, each, declaration);
  }
  return index.get(word) ?? [];
}

export function namesIn(declaration: Declaration, file: SourceFile): Names {
  const known = file.own(newNameIndex);
  if (known.has(declaration)) return known.get(declaration)!;
  const names: Names = new Map();
  walk(file.nodeOf(declaration), (node) => {
    if (NAME.test(node.type)) addTo(names, lookupLocal(node.text, node) ?? node.text, node);
    return true;
  });
  known.set(declaration, names);
  return names;
}

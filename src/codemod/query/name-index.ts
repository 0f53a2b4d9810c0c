// Where a file's names stand. It is worked out once, so that asking about each of them takes no longer than one walk.
import { addTo } from "../../base/lists.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import type { Declaration } from "../../go/syntax/outline.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { withDescendants } from "./search.js";

/** By the identifier that declares them, or by their text if they are not local. */
type Names = Map<SyntaxNode | string, SyntaxNode[]>;

/** The node types of names that a scope can declare. */
export const NAME_TYPE = /^(?:(?:type_|package_)?identifier|true|false|nil|iota)$/;

/** The declarations whose text has a word, in code or not. None is parsed for this. */
export function declarationsWith(word: string, file: SourceFile): readonly Declaration[] {
  return file.own(wordIndexOf, file).get(word) ?? [];
}

function wordIndexOf(file: SourceFile): Map<string, Declaration[]> {
  const index = new Map<string, Declaration[]>();
  for (const declaration of file.declarations) {
    const words = file.source.slice(declaration.start, declaration.end).match(/[\w\u0080-\uffff]+/g);
    for (const each of new Set(words)) addTo(index, each, declaration);
  }
  return index;
}

export function namesIn(declaration: Declaration, file: SourceFile): Names {
  return file.own(nameIndexOf, file.nodeOf(declaration));
}

function nameIndexOf(declaration: SyntaxNode): Names {
  const names: Names = new Map();
  for (const node of withDescendants(declaration))
    if (NAME_TYPE.test(node.type)) addTo(names, lookupLocal(node.text, node) ?? node.text, node);
  return names;
}

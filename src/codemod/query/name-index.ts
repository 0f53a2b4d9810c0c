// Indexes the names in a file once, so that looking up all of them takes no longer than one walk.
import { addTo } from "../../base/lists.js";
import { lookupLocal } from "../../go/semantics/names/scope.js";
import type { Declaration } from "../../go/syntax/outline.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import { withDescendants } from "./search.js";

/** Matches the node types of names that a scope can declare. */
export const NAME_TYPE = /^(?:(?:type_|package_)?identifier|true|false|nil|iota)$/;

/** Returns the declarations that contain a word, even in a comment or a string, without parsing them. */
export function declarationsWith(word: string, file: SourceFile): readonly Declaration[] {
  return file.memoize(wordIndexOf, file).get(word) ?? [];
}

function wordIndexOf(file: SourceFile): Map<string, Declaration[]> {
  const index = new Map<string, Declaration[]>();
  for (const declaration of file.declarations) {
    const words = file.source.slice(declaration.start, declaration.end).match(/[\w\u0080-\uffff]+/g);
    for (const each of new Set(words)) addTo(index, each, declaration);
  }
  return index;
}

/** Groups the identifiers in a declaration: locals by the identifier that declares them, and the rest by their text. */
export function namesIn(declaration: Declaration, file: SourceFile): Map<SyntaxNode | string, SyntaxNode[]> {
  const names = new Map<SyntaxNode | string, SyntaxNode[]>();
  for (const node of withDescendants(file.nodeOf(declaration)))
    if (NAME_TYPE.test(node.type)) addTo(names, lookupLocal(node.text, node) ?? node.text, node);
  return names;
}

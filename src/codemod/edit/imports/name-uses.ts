// Finds where a file uses or shadows a name that could be a package's.
import { addTo } from "../../../base/lists.js";
import { firstIndex } from "../../../base/text/text.js";
import { isQualifier, type Names } from "../../../go/semantics/names/names.js";
import { isExported } from "../../../go/syntax/predeclared.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { withDescendants } from "../../query/search.js";

/** Matches a word that is followed by a dot, or by a block comment that may precede a dot. */
const WORD_BEFORE_DOT = /(?<![\w\u0080-\uffff])[\w\u0080-\uffff]+(?=\s*(?:\.|\/\*))/g;

/** Yields a file's identifiers, or only those equal to `name`, and any unparsable declaration that may have one. */
export function* identifiersIn(file: SourceFile, name = ""): Generator<SyntaxNode> {
  const isWanted = (node: SyntaxNode): boolean =>
    node.type === "ERROR" || (node.type.endsWith("identifier") && (name === "" || node.text === name));
  for (const declaration of file.declarations) {
    if (!file.source.slice(declaration.start, declaration.end).includes(name)) continue;
    yield* withDescendants(file.nodeOf(declaration)).filter(isWanted);
  }
}

/** Yields each `name` in `name.X` that no local declares, plus any unparsable code that may contain such a use. */
export function* qualifiersNamed(file: SourceFile, name: string): Generator<SyntaxNode> {
  for (const offset of file.memoize(wordsBeforeDots, file).get(name) ?? []) {
    const node = file.root.innermostAt(offset);
    const isNamed = node.type.endsWith("identifier") && node.text === name;
    if (node.type === "ERROR" || (isNamed && isQualifier(node) && !lookupLocal(name, node))) yield node;
  }
}

function wordsBeforeDots(file: SourceFile): ReadonlyMap<string, readonly number[]> {
  const offsets = new Map<string, number[]>();
  for (const { index, 0: word } of file.source.matchAll(WORD_BEFORE_DOT)) addTo(offsets, word, index);
  return offsets;
}

/** Reports whether a local declaration of the name is in scope at the node, or anywhere inside it. */
export function isDeclaredAround(name: string, at: SyntaxNode): boolean {
  if (lookupLocal(name, at)) return true;
  const locals = at.file.memoize(localsNamed, name);
  const next = locals[firstIndex(locals, ({ start }) => start >= at.start)];
  return next !== undefined && next.end <= at.end;
}

function localsNamed(name: string, file: SourceFile): SyntaxNode[] {
  return [...identifiersIn(file, name)].filter((node) => lookupLocal(name, node) === node);
}

/** Reports whether a name may come from `import . "path"`. The `K` of `T{K: v}` counts, though it may be a field. */
export function mayBeDotImported(node: SyntaxNode, path: string, names: Names): boolean {
  const { type, role, text, file } = node;
  const isUse = (type === "identifier" || type === "type_identifier") && role !== "name" && isExported(text);
  if (!isUse || !file.imports.some((each) => each.name === "." && each.path === path)) return false;
  if (lookupLocal(text, node)) return false;
  if (names.isOnDisk(path)) return names.member(path, text, file).some(({ kind }) => kind !== "unknown");
  return !names.isKnown(text, node);
}

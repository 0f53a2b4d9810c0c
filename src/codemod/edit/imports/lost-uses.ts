// A shortcut for finding the imports that edits leave unused. Proving each import of a file used would parse most of
// it again, and read every imported package. But an import can lose its last use only in a declaration that changed.
import { isQualifier } from "../../../go/semantics/names/names.js";
import { lookupLocal } from "../../../go/semantics/names/scope.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { withDescendants } from "../../query/search.js";
import type { Session } from "../../session.js";
import { importSpecs, pathOf } from "./placement.js";

/** Returns the imports that an edit may have left unused. The list may have extra ones, but it misses none. */
export function specsThatMayLoseUse(before: SourceFile, after: SourceFile, session: Session): SyntaxNode[] {
  const specs = importSpecs(after);
  if (!session.takesShortcuts || after.imports.some(({ name }) => name === ".")) return specs;
  const gone = declarationsOnlyIn(before, after);
  if (gone.some(({ type }) => type === "ERROR")) return specs;
  const written = new Set(qualifiersIn(declarationsOnlyIn(after, before)));
  const lost = new Set(qualifiersIn(gone).filter((name) => !written.has(name)));
  // The name of a package that is not on disk is inferred from the file's other names, so those must be the same too.
  if (lost.size === 0 && topLevelNamesOf(before) === topLevelNamesOf(after)) return [];
  return specs.filter((spec) => {
    const name = spec.field("name")?.text ?? session.names.packageName(pathOf(spec));
    return name === undefined || lost.has(name);
  });
}

function declarationsOnlyIn(file: SourceFile, other: SourceFile): SyntaxNode[] {
  const declarations = file.declarations.map((declaration) => file.nodeOf(declaration));
  return declarations.filter(({ text }) => !other.hasDeclaration(text));
}

function qualifiersIn(declarations: readonly SyntaxNode[]): string[] {
  const isWanted = (node: SyntaxNode): boolean =>
    isQualifier(node) && node.type.endsWith("identifier") && !lookupLocal(node.text, node);
  return declarations.flatMap((each) => withDescendants(each).filter(isWanted)).map(({ text }) => text);
}

function topLevelNamesOf({ imports, declarations }: SourceFile): string {
  return JSON.stringify([imports, declarations.flatMap(({ names }) => names)]);
}

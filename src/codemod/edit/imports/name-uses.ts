// Where a file uses or hides a name that could be a package's.
import { isQualifier } from "../../../go/semantics/names.js";
import { lookupLocal } from "../../../go/semantics/scope.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { walk, type SyntaxNode } from "../../../go/syntax/syntax-node.js";

/** Each name before a dot, or only those that are `name`. A declaration that does not parse and may have one counts too. */
export function qualifiersIn(file: SourceFile, name = ""): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (const declaration of file.declarations) {
    if (!file.source.slice(declaration.start, declaration.end).includes(name)) continue;
    const root = file.nodeOf(declaration);
    if (root.type === "ERROR") found.push(root);
    walk(root, (node) => {
      if (isQualifier(node) && node.type.endsWith("identifier") && (name || node.text) === node.text) found.push(node);
      return true;
    });
  }
  return found;
}

/** Whether a local declaration of a name is in scope at a node, or anywhere inside it. */
export function isDeclaredAround(name: string, at: SyntaxNode): boolean {
  const { source } = at.file;
  let isDeclared = lookupLocal(name, at) !== undefined;
  walk(at, (node) => {
    if (isDeclared || !source.slice(node.start, node.end).includes(name)) return false;
    isDeclared = node.end - node.start === name.length && lookupLocal(name, node) === node;
    return true;
  });
  return isDeclared;
}

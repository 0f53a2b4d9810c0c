// Finds standard library names that a rule writes and that are newer than the file's Go version, such as `t.Context()`
// (Go 1.24) in a Go 1.21 module. The compiler checks only language features against that version.
import { goVersionOf } from "../../../../go/packages/go-version.js";
import { isExported } from "../../../../go/syntax/predeclared.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import type { Match } from "../../../query/match.js";
import type { Difference, FileVersions } from "./versions.js";

export function tooNewNames(versions: FileVersions): Difference[] {
  const { before, after, session } = versions;
  const written = versions.nodes.flatMap((node) => {
    const match = node.type.endsWith("identifier") && isExported(node.text) ? authorOf(node, versions) : undefined;
    return match ? [{ node, match, old: versions.oldNodeAt(node.start) }] : [];
  });
  if (written.length === 0 || !session.wantsVerification()) return [];
  const api = session.types.standardApiFor(after);
  if (!api) return [];
  const version = goVersionOf(after, session.workspace.moduleOf(after.path));
  const candidates = written.filter(({ node }) => api.newestCalled(node.text) > version);
  const listedAs = (node: SyntaxNode): string | undefined => {
    const names = session.types.quietly(node.file).ask("apiNames", isSelected(node) ? node.parent! : node);
    return names?.find((name) => api.versionOf(name) !== undefined);
  };
  // The checker holds one text at a time, so ask everything about the old text first.
  const oldNames = candidates.map(({ old }) => (old?.file === before ? listedAs(old) : undefined));
  return candidates.flatMap(({ node, match }, index) => {
    const name = listedAs(node);
    if (name === undefined || name === oldNames[index] || api.versionOf(name)! <= version) return [];
    return [{ match, message: `${name} needs Go 1.${api.versionOf(name)}, and this file is for Go 1.${version}` }];
  });
}

/** Returns the match whose rewrite wrote a name, or the dot before it, as the replacement `slices.$F` does. */
function authorOf(name: SyntaxNode, versions: FileVersions): Match | undefined {
  const author = versions.authorAt(name);
  return author ?? (isSelected(name) ? versions.authorAt({ file: name.file, start: name.start - 1 }) : undefined);
}

function isSelected({ role, parent }: SyntaxNode): boolean {
  return role === "field" || (role === "name" && parent!.type === "qualified_type");
}

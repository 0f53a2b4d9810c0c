// Finds uses of an import that a rule has removed, or made blank or dot: `fmt.Println` after `import "fmt" ->`.
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { identifiersIn, mayBeDotImported, qualifiersNamed } from "../../../edit/imports/name-uses.js";
import { importSpecs, pathOf } from "../../../edit/imports/placement.js";
import { Specs } from "../../../edit/imports/specs.js";
import type { Difference, FileVersions } from "./versions.js";

export function lostImports(versions: FileVersions): Difference[] {
  return importSpecs(versions.before).flatMap((spec) => {
    const match = versions.matchAt(spec);
    if (!match) return [];
    const uses = [...usesOf(spec, versions)];
    const places = versions.trace.newOffsetsOf(uses.map(({ start }) => start));
    const isLost = ({ start, text }: SyntaxNode): boolean =>
      (places.get(start) ?? []).some((place) => isUndeclared(text, place, versions));
    const lost = uses.find(isLost);
    if (!lost) return [];
    return [{ match, message: `${lost.text} on line ${versions.lineOf(lost)} is no longer declared` }];
  });
}

function isUndeclared(name: string, place: number, versions: FileVersions): boolean {
  const node = versions.newNodeAt(place);
  return node.text === name && !versions.session.names.isKnown(name, node);
}

function usesOf(spec: SyntaxNode, { before, session }: FileVersions): Iterable<SyntaxNode> {
  const { name } = new Specs(session).named(spec);
  if (name !== ".") return qualifiersNamed(before, name);
  const path = pathOf(spec);
  // If the package is not on disk, its names were unresolved before the edit too.
  if (!session.names.isOnDisk(path)) return [];
  return [...identifiersIn(before)].filter((node) => mayBeDotImported(node, path, session.names));
}

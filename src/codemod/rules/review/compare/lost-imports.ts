// Whether the file still uses an import that the rule has removed, or made blank or dot.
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
  // The names of a package that is not on disk are unknown with its import too.
  if (!session.names.isOnDisk(path)) return [];
  return [...identifiersIn(before)].filter((node) => mayBeDotImported(node, path, session.names));
}

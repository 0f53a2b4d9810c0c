import type { SourceFile } from "../../go/syntax/source-file.js";
import type { Batch, Built, Traced } from "../../go/toolchain/compile.js";
import { isIncomplete, type Surroundings } from "./incomplete.js";

/**
 * Reports whether a package fails to build only because a C header, library or compiler is missing. `traced` has the
 * package and its dependencies, and each of those that fails by itself must fail for that reason.
 */
export function lacksC(batch: Batch, { name }: Built, traced: readonly Traced[], surroundings: Surroundings): boolean {
  const needed = new Set([name, ...(traced.find((each) => each.name === name)?.dependencies ?? [])]);
  const culprits = traced.filter((each) => each.isAtFault && needed.has(each.name));
  const isForWantOfC = (culprit: Traced): boolean => {
    // cgo parses the Go too, and so is the first to fail on a syntax error.
    if (culprit.stoppedInCgo) return culprit.files.map(surroundings.fileAt).every(parses);
    if (batch.target.cgo || !culprit.folder) return false;
    const usesCgo = surroundings.workspace.members(culprit.folder).some(({ file }) => file.usesCgo);
    return usesCgo && (culprit.files.length === 0 || isIncomplete(batch, culprit, surroundings));
  };
  return culprits.length > 0 && culprits.every(isForWantOfC);
}

function parses(file: SourceFile): boolean {
  return file.declarations.every((declaration) => file.errorIn(declaration) === undefined);
}

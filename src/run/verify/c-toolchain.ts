import type { SourceFile } from "../../go/syntax/source-file.js";
import type { Batch, Built, Traced } from "../../go/toolchain/compile.js";
import { isIncomplete, type BuildEnvironment } from "./incomplete.js";

/**
 * Reports whether a package fails to build only because a C header, library or compiler is missing. `traced` has the
 * package and its dependencies, and each of those that fails by itself must fail for that reason.
 */
export function lacksC(
  batch: Batch,
  { name }: Built,
  traced: readonly Traced[],
  environment: BuildEnvironment,
): boolean {
  const needed = new Set([name, ...(traced.find((each) => each.name === name)?.dependencies ?? [])]);
  const failures = traced.filter((each) => each.isAtFault && needed.has(each.name));
  const failsForLackOfC = (failed: Traced): boolean => {
    // cgo parses the Go too, and so is the first to fail on a syntax error.
    if (failed.stoppedInCgo) return failed.files.map(environment.fileAt).every(parses);
    if (batch.target.cgo || !failed.folder) return false;
    const usesCgo = environment.workspace.members(failed.folder).some(({ file }) => file.usesCgo);
    return usesCgo && (failed.files.length === 0 || isIncomplete(batch, failed, environment));
  };
  return failures.length > 0 && failures.every(failsForLackOfC);
}

function parses(file: SourceFile): boolean {
  return file.declarations.every((declaration) => file.errorIn(declaration) === undefined);
}

// In a subfolder of a repository, `git apply` guesses how much of a patch's paths to strip. In `api/`, it takes
// `a/api/x.go` for a path from the top of the repository, and so patches `x.go`.
import path from "node:path";
import { displayPath, findUpwards } from "../base/files/files.js";
import { realPath } from "../base/files/letter-case.js";
import type { Plan } from "../run/plan/plan.js";

/** Returns the advice to pass `-p1` if `git apply` would misread the paths of a plan's diff. */
export function gitApplyAdvice({ changes, diffRoot }: Plan): string[] {
  const folder = path.resolve(diffRoot);
  const real = realPath(folder);
  const prefix = displayPath(findUpwards(real, ".git") ?? real, real);
  if (prefix === "") return [];

  // The first file whose two names lead to one guess decides for the whole patch.
  for (const { path: shown, isNew, isDeleted } of changes) {
    const name = displayPath(folder, path.resolve(shown));
    const fromNew = guessedStrip(`${isDeleted ? "a" : "b"}/${name}`, prefix);
    const fromOld = isNew ? undefined : guessedStrip(`a/${name}`, prefix);
    if (fromNew === undefined || (fromOld ?? fromNew) !== fromNew) continue;
    return fromNew === 1 ? [] : ["Apply the diff with git apply -p1; without -p1, git misreads its paths here."];
  }
  return [];
}

/** Returns how many folders `git apply`, run in `prefix` without `-p`, strips from a path. Undefined if unclear. */
function guessedStrip(name: string, prefix: string): number | undefined {
  const depth = prefix.split("/").length;
  if (name.startsWith(`${prefix}/`)) return depth;
  return name.startsWith(`${prefix}/`, "a/".length) ? depth + 1 : undefined;
}

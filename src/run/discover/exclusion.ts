import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { IGNORES_CASE } from "../../base/files/letter-case.js";

export type Exclusion = (path: string) => boolean;

export const NO_NEGATION = "a leading ! cannot take a path back in; exclude a narrower path";

/** Reports whether a glob starts with the `!` of a .gitignore file, and not with the pattern `!(…)`. */
export function isNegated(glob: string): boolean {
  return /^!(?!\()/.test(glob);
}

/** Returns the test for `--exclude`. A glob with no slash matches at any depth, and a folder covers all in it. */
export async function exclusionOf(globs: readonly string[]): Promise<Exclusion> {
  if (globs.length === 0) return () => false;
  // With a slash, such a glob would exclude every file. Without one, it matches a name that starts with `!`.
  const negated = globs.find((glob) => isNegated(glob) && /\/./.test(glob));
  if (negated !== undefined) throw new MigrateError(`--exclude ${negated}: ${NO_NEGATION}`);
  const { default: picomatch } = await import("picomatch");
  const patterns = globs.flatMap(withSlashes).flatMap((glob) => {
    const bare = glob.replace(/\/(?:\.\.\.)?$/, "");
    const anchored = bare.includes("/") ? bare.replace(/^\.?\//, "") : `**/${bare}`;
    return [anchored, `${anchored}/**`];
  });
  const matches = picomatch(patterns, { dot: true, nocase: IGNORES_CASE });
  return (file) => file !== "" && (matches(file) || matches(file.replace(/^(?:\.\.\/)+/, "")));
}

/** Returns a glob with forward slashes. On Windows it gives two, since `\[` may be an escape or a separator and `[`. */
function withSlashes(glob: string): string[] {
  if (path.sep === "/") return [glob];
  return [glob.replaceAll("\\", "/"), glob.replace(/\\(?![[\]{}()!+@])/g, "/")];
}

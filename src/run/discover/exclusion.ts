import path from "node:path";
import { IGNORES_CASE } from "../../base/files/letter-case.js";

export type Exclusion = (path: string) => boolean;

/** Returns the test for `--exclude`. A glob with no slash matches at any depth, and a folder covers all in it. */
export async function exclusionOf(globs: readonly string[]): Promise<Exclusion> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  const patterns = globs.flatMap(withSlashes).flatMap((glob) => {
    const bare = glob.replace(/\/(?:\.\.\.)?$/, "");
    const anchored = bare.includes("/") ? bare.replace(/^\.?\//, "") : `**/${bare}`;
    return [anchored, `${anchored}/**`];
  });
  const matches = picomatch(patterns, { dot: true, nocase: IGNORES_CASE });
  return (file) => file !== "" && (matches(file) || matches(file.replace(/^(?:\.\.\/)+/, "")));
}

/** Returns a glob's readings with forward slashes. On Windows, a backslash before `[` or the like may be an escape. */
function withSlashes(glob: string): string[] {
  if (path.sep === "/") return [glob];
  return [glob.replaceAll("\\", "/"), glob.replace(/\\(?![[\]{}()!+@])/g, "/")];
}

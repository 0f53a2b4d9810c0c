// What `--exclude` leaves out.
import path from "node:path";
import { IGNORES_CASE } from "../../base/files/letter-case.js";

export type Exclusion = (path: string) => boolean;

/** A glob with no slash matches a name at any depth, and one that matches a folder covers all in it. */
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

/** On Windows a backslash parts folders. Before a sign that a name there may hold, it can also be an escape. */
function withSlashes(glob: string): string[] {
  if (path.sep === "/") return [glob];
  return [glob.replaceAll("\\", "/"), glob.replace(/\\(?![[\]{}()!+@])/g, "/")];
}

import fs from "node:fs";
import path from "node:path";
import { onDisk } from "./file-names.js";
import { pathKey } from "./letter-case.js";

export function readIfPresent(file: string): string | undefined {
  try {
    return fs.readFileSync(onDisk(file), "utf8");
  } catch {
    return undefined;
  }
}

/** Reports whether a file could be created at the path: no entry is there, not even a broken link. */
export function isAbsent(file: string): boolean {
  try {
    fs.lstatSync(onDisk(file));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT";
  }
}

/** Returns the nearest folder, from `folder` upwards, that has an entry called `name`. */
export function findUpwards(folder: string, name: string): string | undefined {
  for (let at = folder; ; at = path.dirname(at)) {
    if (fs.existsSync(onDisk(path.join(at, name)))) return at;
    if (at === path.dirname(at)) return undefined;
  }
}

/** Reports whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  const outer = pathKey(folder);
  const inner = pathKey(file);
  return inner === outer || inner.startsWith(outer.endsWith(path.sep) ? outer : outer + path.sep);
}

/** Returns a path as users see it: relative to the working folder, with forward slashes. */
export function displayPath(cwd: string, file: string): string {
  return path.relative(cwd, file).replaceAll(path.sep, "/");
}

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

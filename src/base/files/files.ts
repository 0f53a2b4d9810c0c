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

/** Whether a file could be made there: nothing has the name, not even a broken link, and no file is in its path. */
export function isAbsent(file: string): boolean {
  try {
    fs.lstatSync(onDisk(file));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT";
  }
}

/** The nearest folder, from `folder` upwards, that has an entry of this name. */
export function findUpwards(folder: string, name: string): string | undefined {
  for (let at = folder; ; at = path.dirname(at)) {
    if (fs.existsSync(onDisk(path.join(at, name)))) return at;
    if (at === path.dirname(at)) return undefined;
  }
}

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  const outer = pathKey(folder);
  const inner = pathKey(file);
  return inner === outer || inner.startsWith(outer.endsWith(path.sep) ? outer : outer + path.sep);
}

/** A path as users see it: from the working folder, with forward slashes. */
export function displayPath(cwd: string, file: string): string {
  return path.relative(cwd, file).replaceAll(path.sep, "/");
}

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

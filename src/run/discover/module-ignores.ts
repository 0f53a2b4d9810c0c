import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { readManifest } from "../../go/packages/go-mod.js";

export type ModuleIgnores = (folder: string) => boolean;

/**
 * Returns a test of whether go.mod's `ignore` lines exclude a folder. Lines that would exclude `named`, a folder that
 * the user asked for, do not count.
 */
export function moduleIgnores(root: string | undefined, named?: string): ModuleIgnores {
  if (root === undefined) return () => false;
  const lines = new Set(readManifest(path.join(root, "go.mod")).ignores.map(keyOf));
  if (named !== undefined) for (const key of keysCovering(root, named)) lines.delete(key);
  return (folder) => lines.size > 0 && keysCovering(root, folder).some((key) => lines.has(key));
}

/** Normalizes a go.mod `ignore` path: `./a` (at the module's root only) to `./a/`, and `a` (at any depth) to `/a/`. */
function keyOf(pattern: string): string {
  const elements = path.posix.normalize(`/${pattern}/`);
  return pattern.startsWith("./") ? `.${elements}` : elements;
}

/** Returns every path that would exclude a folder in go.mod's `ignore`: for `a/b`, `./a/`, `/b/`, `/a/b/` and so on. */
function keysCovering(root: string, folder: string): string[] {
  const whole = `/${displayPath(root, folder)}/`;
  const slashes = Array.from(whole.matchAll(/\//g), ({ index }) => index);
  const keys = slashes.map((end) => `.${whole.slice(0, end + 1)}`);
  for (const [first, start] of slashes.entries())
    for (const end of slashes.slice(first)) keys.push(whole.slice(start, end + 1));
  return keys;
}

import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { readManifest } from "../../go/packages/go-mod.js";

export type ModuleIgnores = (folder: string) => boolean;

/** Returns a test of whether go.mod's `ignore` lines cover a folder, skipping lines that cover the folder `named`. */
export function moduleIgnores(root: string | undefined, named?: string): ModuleIgnores {
  if (root === undefined) return () => false;
  const lines = new Set(readManifest(path.join(root, "go.mod")).ignores.map(keyOf));
  if (named !== undefined) for (const key of keysCovering(root, named)) lines.delete(key);
  return (folder) => lines.size > 0 && keysCovering(root, folder).some((key) => lines.has(key));
}

/** Normalizes an `ignore` path: `./a` gives `./a/`, from the module's root, and `a` gives `/a/`, at any depth. */
function keyOf(pattern: string): string {
  const elements = path.posix.normalize(`/${pattern}/`);
  return pattern.startsWith("./") ? `.${elements}` : elements;
}

/** Returns each normalized go.mod `ignore` path that would cover a folder: `/a/`, `/a/b/`, `./a/`, etc. for `a/b`. */
function keysCovering(root: string, folder: string): string[] {
  const whole = `/${displayPath(root, folder)}/`;
  const slashes = Array.from(whole.matchAll(/\//g), ({ index }) => index);
  const keys = slashes.map((end) => `.${whole.slice(0, end + 1)}`);
  for (const [first, start] of slashes.entries())
    for (const end of slashes.slice(first)) keys.push(whole.slice(start, end + 1));
  return keys;
}

// What the `ignore` lines of a go.mod leave out.
import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { readManifest } from "../../go/packages/go-mod.js";

export type ModuleIgnores = (folder: string) => boolean;

/** A line that covers the folder which the user named does not count. */
export function moduleIgnores(root: string | undefined, named?: string): ModuleIgnores {
  if (root === undefined) return () => false;
  const lines = new Set(readManifest(path.join(root, "go.mod")).ignores.map(keyOf));
  if (named !== undefined) for (const key of keysCovering(root, named)) lines.delete(key);
  return (folder) => lines.size > 0 && keysCovering(root, folder).some((key) => lines.has(key));
}

/** A path that starts with `./` is from the module's root, and any other matches at any depth. */
function keyOf(pattern: string): string {
  const elements = path.posix.normalize(`/${pattern}/`);
  return pattern.startsWith("./") ? `.${elements}` : elements;
}

/** The key of every line that would cover a folder: each stretch of its path from one slash to another. */
function keysCovering(root: string, folder: string): string[] {
  const whole = `/${displayPath(root, folder)}/`;
  const slashes = Array.from(whole.matchAll(/\//g), ({ index }) => index);
  const keys = slashes.map((end) => `.${whole.slice(0, end + 1)}`);
  for (const [first, start] of slashes.entries())
    for (const end of slashes.slice(first)) keys.push(whole.slice(start, end + 1));
  return keys;
}

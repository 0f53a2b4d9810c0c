// On Windows and macOS, paths that differ only in case are one path. Where a disk there does tell them apart, the go
// command still refuses two such files in a package, and two such packages in a build.
import fs from "node:fs";
import path from "node:path";

export const IGNORES_CASE = process.platform === "win32" || process.platform === "darwin";

/** Returns a key that is equal for paths that the system treats as the same. Never open or print the key. */
export function pathKey(file: string): string {
  return IGNORES_CASE ? file.normalize().toLowerCase() : file;
}

/** Returns an absolute path with each name in the letter case that it has on disk. Links are not resolved. */
export function withCaseOnDisk(file: string): string {
  if (!IGNORES_CASE || !path.isAbsolute(file)) return file;
  const folder = path.dirname(file);
  if (folder === file) return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return path.join(withCaseOnDisk(folder), nameOnDisk(file));
}

/** Returns the canonical path of an existing file, with links resolved and the letter case of the disk. */
export function realPath(file: string): string {
  // `realpathSync.native` would turn a mapped drive into a network path, where cmd.exe cannot work.
  return withCaseOnDisk(fs.realpathSync(file));
}

function nameOnDisk(file: string): string {
  const given = path.basename(file);
  try {
    const real = path.basename(fs.realpathSync.native(file));
    return pathKey(real) === pathKey(given) ? real : given;
  } catch {
    // Whoever opens the path will report what is wrong with it.
    return given;
  }
}

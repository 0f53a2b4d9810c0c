// Reads the text files of a project, including those that a run skips, since a script anywhere may run a pin.
import fs from "node:fs";
import path from "node:path";
import { onDisk, readEntries } from "../../base/files/file-names.js";
import { findUpwards, isAbsent, isInside } from "../../base/files/files.js";
import { realPath } from "../../base/files/letter-case.js";
import { MAX_FILE_BYTES } from "../../go/syntax/limits.js";

export interface TextFile {
  readonly file: string;
  /** The content as UTF-8, or undefined if it could not be read. Most files are only searched, and never decoded. */
  readonly bytes: Buffer | undefined;
  /** The real path that a symbolic link leads to. A link to a text file is listed a second time, with its content. */
  readonly target?: string;
}

/** Matches the names that are not searched: version control, Node's packages, and this tool's temporary files. */
const SKIPPED = /^(?:\.git|\.hg|\.svn|node_modules|\.stringer-migrate-\d+-\d+\.tmp)$/;
/** A buffer for the start of a file. As for git, a file is binary if a zero byte is among its first 8,000. */
const start = Buffer.allocUnsafe(8000);

/** Returns the outermost of the repository, workspace, module and working folder that contain a folder. */
export function projectOf(folder: string, cwd: string): string {
  const around = [".git", "go.work", "go.mod"].flatMap((name) => findUpwards(folder, name) ?? []);
  const isInCwd = isInside(cwd, folder) && cwd !== path.dirname(cwd);
  const roots = [folder, ...around, ...(isInCwd ? [cwd] : [])];
  return roots.reduce((outer, each) => (each.length < outer.length ? each : outer));
}

/** Returns the root of a folder's git repository or, if it is in none, of its project. */
export function repositoryOf(folder: string, cwd: string): string {
  return findUpwards(folder, ".git") ?? projectOf(folder, cwd);
}

/** Reports whether `go mod vendor` writes a folder. Directives in its copies of packages are never run. */
function isVendorFolder(folder: string): boolean {
  return path.basename(folder) === "vendor" && !isAbsent(path.join(folder, "modules.txt"));
}

/** Yields the text files under a folder, and the files and folders there that cannot be read. */
export function* textFilesUnder(folder: string): Generator<TextFile, void> {
  try {
    for (const entry of readEntries(folder)) {
      const file = path.join(folder, entry.name);
      if (SKIPPED.test(entry.name) || isVendorFolder(file)) continue;
      if (entry.isSymbolicLink() && fs.existsSync(file)) yield { file, bytes: Buffer.alloc(0), target: realPath(file) };
      yield* entry.isDirectory() ? textFilesUnder(file) : readText(file);
    }
  } catch {
    yield { file: folder, bytes: undefined };
  }
}

/** Returns a file as a list of one, or an empty list if it is binary, empty, a broken link or no regular file. */
function readText(file: string): TextFile[] {
  let descriptor: number | undefined;
  try {
    const stats = fs.statSync(onDisk(file));
    if (!stats.isFile() || stats.size === 0) return [];
    descriptor = fs.openSync(onDisk(file), "r");
    const head = start.subarray(0, fs.readSync(descriptor, start, 0, start.length, 0));
    // Windows PowerShell saves scripts as UTF-16.
    const encoding = head[0] === 0xff && head[1] === 0xfe ? "utf16le" : "utf8";
    if (encoding === "utf8" && head.includes(0)) return [];
    if (stats.size > MAX_FILE_BYTES) return [{ file, bytes: undefined }];
    const bytes = stats.size <= head.length ? Buffer.from(head) : fs.readFileSync(descriptor);
    return [{ file, bytes: encoding === "utf8" ? bytes : Buffer.from(bytes.toString(encoding)) }];
  } catch (error) {
    const isBrokenLink = ["ENOENT", "ENOTDIR", "ELOOP"].includes((error as NodeJS.ErrnoException).code!);
    return isBrokenLink ? [] : [{ file, bytes: undefined }];
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

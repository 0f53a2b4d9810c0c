// Keeps two runs from writing in one folder at once. A run marks each folder with a file that has its process id, and
// goes ahead only if it then sees no mark of another that is alive. So a run that was killed holds up nobody.
import fs from "node:fs";
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/files/file-names.js";
import { readIfPresent } from "../../base/files/files.js";
import { patiently, pause, WHEN_MOVING, WHEN_OPENING } from "./retry.js";

/** Hidden, and not a Go file, so that one left by a kill cannot break a build. */
const TEMPORARY = /^\.stringer-migrate-(\d+)-\d+\.tmp$/;
const PATIENCE_MS = 15_000;
/** No write takes this long, so by then the process id is some other program's. */
const ABANDONED_MS = 5 * 60_000;
let count = 0;

export function temporaryFileIn(folder: string): string {
  return path.join(folder, `.stringer-migrate-${process.pid}-${count++}.tmp`);
}

export function discard(file: string): void {
  try {
    // Elsewhere than on Windows, a refusal to remove a file is about its owner, and will not pass.
    const codes = process.platform === "win32" ? WHEN_MOVING : WHEN_OPENING;
    patiently(codes, () => fs.unlinkSync(onDisk(file)));
  } catch {
    // The failure that led here is the one to report, and the next write removes what is left.
  }
}

export class WriteLock {
  /** The folder that was being marked, for an error to name. */
  folder = "";
  private readonly marks: string[] = [];

  /** Waits for any other run, and clears what dead ones left. */
  acquire(folders: readonly string[]): void {
    const deadline = performance.now() + PATIENCE_MS;
    for (;;) {
      const other = this.tryToMark(folders);
      if (other === undefined) return;
      this.release();
      if (performance.now() > deadline)
        throw new MigrateError(`another run (process ${other}) is writing in its folder; run again`);
      // Two runs that saw each other must not come back together.
      pause(10 + Math.random() * 100);
    }
  }

  release(): void {
    this.marks.splice(0).forEach(discard);
  }

  /** Returns the process that is in the way, if one is. */
  private tryToMark(folders: readonly string[]): number | undefined {
    for (const folder of folders.toSorted()) {
      this.folder = folder;
      const mark = temporaryFileIn(folder);
      fs.writeFileSync(onDisk(mark), "");
      this.marks.push(mark);
      for (const name of namesIn(folder)) {
        const file = path.join(folder, name);
        const owner = Number(TEMPORARY.exec(name)?.[1]);
        if (!owner || file === mark) continue;
        if (owner !== process.pid && isRunning(owner) && ageOf(file) < ABANDONED_MS) return owner;
        discard(file);
      }
    }
    return undefined;
  }
}

function ageOf(file: string): number {
  try {
    return Date.now() - fs.statSync(onDisk(file)).mtimeMs;
  } catch (error) {
    // Windows denies access to a file that its owner is just removing.
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? Infinity : 0;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readEntries(folder).map(({ name }) => name);
  } catch {
    // A folder can be writable without being readable.
    return [];
  }
}

function isRunning(pid: number): boolean {
  // A process that was killed stays a zombie until its parent notices.
  if (process.platform === "linux" && /\) Z /.test(readIfPresent(`/proc/${pid}/stat`) ?? "")) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

// Keeps two runs from writing in one folder at once. A run marks each folder with a file named for its process id, and
// goes ahead only if it then sees no mark of another live process. So a run that was killed blocks no other.
import fs from "node:fs";
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { onDisk, readEntries } from "../../base/files/file-names.js";
import { readIfPresent } from "../../base/files/files.js";
import { withRetries, pause, MOVE_RETRY_CODES, OPEN_RETRY_CODES } from "./retry.js";

/** Matches a lock file or a temporary copy. Each is hidden and not Go, so one left by a killed run breaks no build. */
const TEMPORARY = /^\.stringer-migrate-(\d+)-\d+\.tmp$/;
const TIMEOUT_MS = 15_000;
/** The age at which a lock file is stale: no write takes this long, so its process id must have been reused. */
const ABANDONED_MS = 5 * 60_000;
let count = 0;

export function temporaryFileIn(folder: string): string {
  return path.join(folder, `.stringer-migrate-${process.pid}-${count++}.tmp`);
}

export function discard(file: string): void {
  try {
    // Except on Windows, a refusal to remove a file is about permissions, and retrying would not help.
    const codes = process.platform === "win32" ? MOVE_RETRY_CODES : OPEN_RETRY_CODES;
    withRetries(codes, () => fs.unlinkSync(onDisk(file)));
  } catch {
    // The failure that led here is the one to report, and the next write removes what is left.
  }
}

export class WriteLock {
  /** The folder in which a lock file was last being created, for an error message. */
  folder = "";
  private readonly marks: string[] = [];

  /** Locks the folders. It waits for any other run that writes in them, and removes the files that dead runs left. */
  acquire(folders: readonly string[]): void {
    const deadline = performance.now() + TIMEOUT_MS;
    for (;;) {
      const other = this.tryToMark(folders);
      if (other === undefined) return;
      this.release();
      if (performance.now() > deadline)
        throw new MigrateError(`another run (process ${other}) is writing in its folder; run again`);
      // The pause is random, so that two runs that saw each other do not retry together.
      pause(10 + Math.random() * 100);
    }
  }

  release(): void {
    this.marks.splice(0).forEach(discard);
  }

  /** Creates a lock file in each folder. Returns the id of another process that has locked one of them, if any. */
  private tryToMark(folders: readonly string[]): number | undefined {
    for (const folder of folders.toSorted()) {
      this.folder = folder;
      const mark = temporaryFileIn(folder);
      fs.writeFileSync(onDisk(mark), "");
      this.marks.push(mark);
      for (const name of namesIn(folder)) {
        const file = path.join(folder, name);
        const pid = Number(TEMPORARY.exec(name)?.[1]);
        if (!pid || file === mark) continue;
        if (pid !== process.pid && isRunning(pid) && ageOf(file) < ABANDONED_MS) return pid;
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
    // Windows denies access to a file that another process is removing.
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

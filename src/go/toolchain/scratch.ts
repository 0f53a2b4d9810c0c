// A temporary folder and its child processes, which are removed when the work ends, even by a signal.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onExit } from "signal-exit";
import { causeOf, MigrateError } from "../../base/errors.js";

export class Scratch {
  readonly folder: string;
  /** The process IDs of the running children. Each leads a process group, which is killed with it. */
  readonly children = new Set<number>();

  private constructor() {
    try {
      this.folder = fs.mkdtempSync(path.join(path.resolve(os.tmpdir()), "stringer-migrate-"));
    } catch (error) {
      throw failure("make a temporary folder", error);
    }
  }

  static async during<T>(work: (scratch: Scratch) => Promise<T>): Promise<T> {
    let scratch: Scratch | undefined;
    const forget = onExit(() => scratch?.clear());
    try {
      scratch = new Scratch();
      return await work(scratch);
    } finally {
      scratch?.clear();
      // A signal that came just now is delivered in the next turn of the event loop, and must not be lost.
      await new Promise((resolve) => setImmediate(resolve));
      forget();
    }
  }

  write(name: string, text: string | Uint8Array): string {
    const file = path.join(this.folder, name);
    try {
      fs.writeFileSync(file, text);
    } catch (error) {
      throw failure("write a temporary file", error);
    }
    return file;
  }

  private clear(): void {
    for (const pid of this.children) {
      try {
        process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
      } catch {
        // It has just ended.
      }
    }
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function failure(what: string, error: unknown): MigrateError {
  return new MigrateError(`cannot ${what} in ${os.tmpdir()}: ${causeOf(error)}; set TMPDIR to a writable one`);
}

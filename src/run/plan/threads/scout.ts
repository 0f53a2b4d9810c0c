// A shortcut. In a large tree nearly every file fails the built-in prefilter, so a thread reads ahead and marks those.
// Nobody waits for it: a file that has no mark yet, or that the thread cannot read, is planned as if it were not there.
import { createRequire } from "node:module";
import type * as Threads from "node:worker_threads";
import { installedFile } from "../../../base/installation.js";
import { readBytes } from "../../../go/packages/read-source.js";

export interface Errand {
  readonly files: readonly string[];
  /** 1 for each file that fails the prefilter. */
  readonly marks: Int32Array;
  /** Its one element is the index of the file that is being planned. */
  readonly reached: Int32Array;
}

/** The files just after the one that is being planned would be read twice. */
const LEAD = 16;

export class Scout {
  private readonly errand: Errand;
  private readonly thread: Threads.Worker;

  constructor(files: readonly string[]) {
    const { Worker } = createRequire(import.meta.url)("node:worker_threads") as typeof Threads;
    this.errand = { files, marks: sharedArray(files.length), reached: sharedArray(1) };
    this.thread = new Worker(installedFile("dist/js/scout.cjs"), { workerData: this.errand, execArgv: [] });
    this.thread.on("error", () => {}).unref();
  }

  /** Whether a file is known to fail the prefilter. They are asked about in order. */
  rulesOut(index: number): boolean {
    Atomics.store(this.errand.reached, 0, index);
    return Atomics.load(this.errand.marks, index) === 1;
  }

  stop(): void {
    void this.thread.terminate();
  }
}

/** What the thread does. */
export function markAhead({ files, marks, reached }: Errand, prefilter: (bytes: Buffer) => boolean): void {
  for (let index = 0; index < files.length; index++) {
    if (index < Atomics.load(reached, 0) + LEAD) continue;
    try {
      if (!prefilter(readBytes({ file: files[index]! }))) Atomics.store(marks, index, 1);
    } catch {
      // The planner meets the same error, and reports it.
    }
  }
}

function sharedArray(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

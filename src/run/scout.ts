// A second thread reads ahead and marks the files that no built-in transform wants. The main thread never
// waits for it, and looks for itself at any file that is not marked, so the scout can change only the speed.
import { Worker } from "node:worker_threads";
import { installedFile } from "../go/installation.js";
import type { Input } from "./model.js";

export interface ScoutData {
  /** Joined by NUL, which is far quicker to send than a list. */
  readonly files: string;
  /** 1 for each file that can be passed over. */
  readonly unwanted: Uint8Array;
  /** The index of the file that the main thread is at. */
  readonly reached: Int32Array;
}

export class Scout {
  private readonly data: ScoutData;
  private readonly worker: Worker;

  constructor(inputs: readonly Input[]) {
    this.data = {
      files: inputs.map(({ file }) => file).join("\0"),
      unwanted: new Uint8Array(new SharedArrayBuffer(inputs.length)),
      reached: new Int32Array(new SharedArrayBuffer(4)),
    };
    this.worker = new Worker(installedFile("dist/js/scout-thread.cjs"), {
      workerData: this.data,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    this.worker.on("error", () => {});
  }

  rulesOut(index: number): boolean {
    Atomics.store(this.data.reached, 0, index);
    return Atomics.load(this.data.unwanted, index) === 1;
  }

  stop(): void {
    void this.worker.terminate();
  }
}

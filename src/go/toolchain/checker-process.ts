// One running checker. A transform asks in the middle of a callback, so each request waits for its answer.
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import type { Line } from "./checker-thread.js";
import { GoFailure } from "./command.js";

interface Answer {
  readonly result?: unknown;
  readonly error?: string;
  readonly goFailure?: { readonly cause: string; readonly dir: string };
}

/** A question takes less than this, unless the go command has packages to load for it. */
const PATIENCE_MS = 200;

export class CheckerProcess {
  private readonly ready = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly thread: Worker;

  /** `onWait` is called again and again during a long wait, when no timer can run. */
  constructor(
    program: string,
    private readonly onWait?: () => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    const workerData: Line = { program, port: port2, ready: this.ready };
    this.port = port1;
    this.thread = new Worker(installedFile("dist/js/checker-thread.js"), {
      workerData,
      transferList: [port2],
      execArgv: [],
    });
    this.thread.unref();
  }

  request(request: object): unknown {
    const { result, error, goFailure } = JSON.parse(this.exchange(JSON.stringify(request))) as Answer;
    if (goFailure) throw new GoFailure(goFailure.cause, goFailure.dir);
    if (error !== undefined) throw new MigrateError(error);
    return result;
  }

  /** Returns once the checker has cleared its files and gone. */
  async stop(): Promise<void> {
    this.exchange(null);
    this.port.close();
    await this.thread.terminate();
  }

  private exchange(request: string | null): string {
    this.port.postMessage(request);
    for (;;) {
      Atomics.store(this.ready, 0, 0);
      const received = receiveMessageOnPort(this.port);
      if (received) return received.message as string;
      if (Atomics.wait(this.ready, 0, 0, PATIENCE_MS) === "timed-out" && request !== null) this.onWait?.();
    }
  }
}

// web-tree-sitter can only be loaded asynchronously, and a script's query returns at once. So the library lives in a
// thread of its own, which the first query starts and each query waits for.
import type * as Threads from "node:worker_threads";
import { createRequire } from "node:module";
import { MigrateError } from "../../../base/errors.js";
import { installedFile } from "../../../base/installation.js";
import { Signal, type Answer, type Line, type QueryFault, type Request, type Results } from "./messages.js";

let running: GrammarThread | undefined;

export function ask(request: Request): Results | QueryFault {
  running ??= new GrammarThread();
  const answer = running.exchange(request);
  if (answer.kind !== "failure") return answer;
  // Its memory may be in any state, so the next query starts another.
  running.stop();
  running = undefined;
  throw new MigrateError(`tree-sitter could not run the query: ${answer.message}`);
}

class GrammarThread {
  /** Required here, so that a run with no query does not pay for the module. */
  private readonly threads = createRequire(import.meta.url)("node:worker_threads") as typeof Threads;
  private readonly signal = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly port: Threads.MessagePort;
  private readonly worker: Threads.Worker;

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    const workerData: Line = { port: port2, signal: this.signal };
    const options = { workerData, transferList: [port2], execArgv: [] };
    this.port = port1;
    this.worker = new this.threads.Worker(installedFile("dist/js/tree-sitter-thread.js"), options);
    this.worker.unref();
  }

  exchange(request: Request): Answer {
    this.port.postMessage(request);
    for (;;) {
      const before = Atomics.compareExchange(this.signal, 0, Signal.answered, Signal.waiting);
      const received = this.threads.receiveMessageOnPort(this.port);
      if (received) return received.message as Answer;
      if (before === Signal.stopped) return { kind: "failure", message: "its thread stopped, as when memory runs out" };
      Atomics.wait(this.signal, 0, Signal.waiting);
    }
  }

  stop(): void {
    this.port.close();
    void this.worker.terminate();
  }
}

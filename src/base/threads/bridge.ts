// Lets code that must return at once, such as a transform's callback, wait for work that can only be done
// asynchronously. The work is done in another thread, and each request blocks until it is answered.
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { installedFile } from "../installation.js";

/** The `workerData` of a worker thread that does asynchronous work for a caller that blocks until it is answered. */
export interface BridgeThreadData {
  readonly serviceFile: string;
  readonly setup: unknown;
  readonly port: MessagePort;
  /** Shared memory whose only element is a `BridgeState`. */
  readonly state: Int32Array;
}

export const BridgeState = { waiting: 0, answered: 1, stopped: 2 } as const;

/** The cause that an error message gives when the worker thread of the type checker or of tree-sitter has died. */
export const THREAD_STOPPED = "its thread stopped, as when memory runs out";

const WAKE_INTERVAL_MS = 200;

export class Bridge<Request, Answer> {
  private readonly state = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly port: MessagePort;
  private readonly thread: Worker;

  /**
   * Starts the thread. The default export of `serviceFile` takes `setup`, and returns an asynchronous function from a
   * request to its answer. If either throws, the thread stops.
   */
  constructor(serviceFile: string, setup?: unknown) {
    const { port1, port2 } = new MessageChannel();
    const workerData: BridgeThreadData = { serviceFile, setup, port: port2, state: this.state };
    const options = { workerData, transferList: [port2], execArgv: [] };
    this.port = port1;
    this.thread = new Worker(installedFile("dist/js/bridge-thread.js"), options);
    this.thread.unref();
  }

  /**
   * Sends a request and blocks until the answer comes. Returns undefined if the thread has stopped. No timer runs
   * meanwhile, so `onWait` is called regularly. If that throws, close the bridge, since the answer is still to come.
   */
  ask(request: Request, onWait?: () => void): Answer | undefined {
    this.port.postMessage(request);
    for (;;) {
      const before = Atomics.compareExchange(this.state, 0, BridgeState.answered, BridgeState.waiting);
      const received = receiveMessageOnPort(this.port);
      if (received) return received.message as Answer;
      if (before === BridgeState.stopped) return undefined;
      if (Atomics.wait(this.state, 0, BridgeState.waiting, WAKE_INTERVAL_MS) === "timed-out") onWait?.();
    }
  }

  async close(): Promise<void> {
    this.port.close();
    await this.thread.terminate();
  }
}

// The entry point of tree-sitter's two threads. One answers requests. The other only watches it, since a transform's
// thread is blocked while it waits, and would never hear that the first had run out of memory.
import { Worker, workerData } from "node:worker_threads";
import { causeOf } from "../../../base/errors.js";
import { Signal, type Answer, type Line, type Request } from "./messages.js";

const { port, signal, isWatched } = workerData as Line & { readonly isWatched?: true };

if (isWatched) await serve();
else watch();

function watch(): void {
  const options = { workerData: { port, signal, isWatched: true }, transferList: [port] };
  try {
    const server = new Worker(new URL(import.meta.url), options);
    server.on("error", () => send(Signal.stopped));
    server.on("exit", () => send(Signal.stopped));
  } catch {
    send(Signal.stopped);
  }
}

async function serve(): Promise<void> {
  try {
    const { Engine } = await import("./engine.js");
    const engine = await Engine.load();
    port.on("message", (request: Request) => {
      try {
        reply(engine.answer(request));
      } catch (error) {
        fail(error);
      }
    });
  } catch (error) {
    fail(error);
  }
}

function fail(error: unknown): void {
  const message = error instanceof WebAssembly.RuntimeError ? "it ran out of memory" : causeOf(error);
  reply({ kind: "failure", message });
}

function reply(answer: Answer): void {
  port.postMessage(answer);
  send(Signal.answered);
}

function send(value: number): void {
  Atomics.store(signal, 0, value);
  Atomics.notify(signal, 0);
}

// The entry point of a `Bridge`'s two worker threads. The server answers requests. The watcher only reports the
// server's death, which the caller would never notice while it is blocked.
import { pathToFileURL } from "node:url";
import { Worker, workerData } from "node:worker_threads";
import { BridgeState, type BridgeThreadData } from "./bridge.js";

interface Service {
  readonly default: (setup: unknown) => (request: unknown) => Promise<unknown>;
}

const end = workerData as BridgeThreadData & { readonly isWatched?: true };

if (end.isWatched) await serve();
else watch();

function watch(): void {
  const stopped = (): void => announce(BridgeState.stopped);
  try {
    const options = { workerData: { ...end, isWatched: true }, transferList: [end.port] };
    const server = new Worker(new URL(import.meta.url), options);
    server.on("error", stopped);
    server.on("exit", stopped);
  } catch {
    stopped();
  }
}

async function serve(): Promise<void> {
  const service = (await import(pathToFileURL(end.serviceFile).href)) as Service;
  const answer = service.default(end.setup);
  end.port.on("message", (request) => {
    answer(request)
      .then(reply)
      .catch(() => process.exit(1));
  });
}

function reply(answer: unknown): void {
  end.port.postMessage(answer);
  announce(BridgeState.answered);
}

function announce(state: number): void {
  Atomics.store(end.state, 0, state);
  Atomics.notify(end.state, 0);
}

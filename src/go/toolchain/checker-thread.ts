// The entry point of the thread that talks to the checker's process, while the main thread waits for each answer.
import { spawn } from "node:child_process";
import readline from "node:readline";
import { workerData, type MessagePort } from "node:worker_threads";

export interface Line {
  readonly program: string;
  /** Takes a request as JSON, or null to stop the checker, and gives an answer as JSON. */
  readonly port: MessagePort;
  /** Set to 1 when an answer is waiting. */
  readonly ready: Int32Array;
}

const { program, port, ready } = workerData as Line;
// Detached, so that Ctrl-C reaches the tool alone. The checker then sees its input close, and clears up.
const child = spawn(program, { detached: process.platform !== "win32" });
let complaint = "";
let failure: string | undefined;

function answer(json: string): void {
  port.postMessage(json);
  Atomics.store(ready, 0, 1);
  Atomics.notify(ready, 0);
}

function fail(cause: string): void {
  if (failure !== undefined) return;
  failure = JSON.stringify({ error: `the type checker stopped: ${cause}` });
  answer(failure);
}

readline.createInterface({ input: child.stdout }).on("line", answer);
child.stderr.on("data", (chunk: Buffer) => {
  complaint = (complaint + chunk.toString()).slice(0, 1000);
});
child.stdin.on("error", () => {});
child.on("error", ({ message }) => fail(message));
child.on("close", (status, signal) => fail(complaint.trim().split("\n")[0] || (signal ?? `exit status ${status}`)));
port.on("message", (request: string | null) => {
  if (failure !== undefined) answer(failure);
  else if (request === null) child.stdin.end();
  else child.stdin.write(`${request}\n`);
});

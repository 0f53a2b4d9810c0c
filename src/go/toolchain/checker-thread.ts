// Runs in a `Bridge`'s worker thread, and relays requests to the type checker's process.
import { spawn } from "node:child_process";
import readline from "node:readline";

/** Starts the type checker's process. Returns a function that sends it JSON, or null to stop it, and gets the reply. */
export default function startChecker(program: string): (request: string | null) => Promise<string> {
  // Detached, so that Ctrl-C reaches the tool alone. The checker then sees its input close, and clears up.
  const child = spawn(program, { detached: process.platform !== "win32" });
  let stderr = "";
  let failure: string | undefined;
  let answer: ((json: string) => void) | undefined;

  const fail = (cause: string): void => {
    failure ??= JSON.stringify({ error: `the type checker stopped: ${cause}` });
    answer?.(failure);
  };
  readline.createInterface({ input: child.stdout }).on("line", (line) => answer?.(line));
  child.stderr.on("data", (chunk: Buffer) => {
    stderr = (stderr + chunk.toString()).slice(0, 1000);
  });
  child.stdin.on("error", () => {});
  child.on("error", ({ message }) => fail(message));
  child.on("close", (status, signal) => fail(stderr.trim().split("\n")[0] || (signal ?? `exit status ${status}`)));

  return (request) =>
    new Promise((resolve) => {
      answer = resolve;
      if (failure !== undefined) resolve(failure);
      else if (request === null) child.stdin.end();
      else child.stdin.write(`${request}\n`);
    });
}

// In a worker thread, `process.exit` ends only that thread, and the pool would wait for its answer for ever.
import { syncBuiltinESMExports } from "node:module";

let call: Error | undefined;

/** Makes `process.exit` throw in this thread. */
export function forbidExit(): void {
  const exit = process.exit.bind(process);
  // Node itself calls `process.exit`, to end the thread after an uncaught error.
  process.once("uncaughtExceptionMonitor", () => {
    process.exit = exit;
  });
  process.exit = (status) => {
    call = new Error(
      `the script called process.exit(${status ?? ""}) in a worker thread; throw an error to fail the run, or return to leave a file as it is`,
    );
    throw call;
  };
  syncBuiltinESMExports();
}

/** Returns the error thrown by this thread's last call of `process.exit`, or undefined if there was no call. */
export function exitCall(): Error | undefined {
  return call;
}

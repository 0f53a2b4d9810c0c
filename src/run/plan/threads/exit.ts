// In a worker thread, `process.exit` ends only that thread, and the pool would wait for its answer for ever.
import { syncBuiltinESMExports } from "node:module";

/** The error thrown by this thread's last call of `process.exit`, or undefined if there was no call. */
export let exitError: Error | undefined;

/** Makes `process.exit` throw in this thread. */
export function forbidExit(): void {
  const exit = process.exit.bind(process);
  // Node itself calls `process.exit`, to end the thread after an uncaught error.
  process.once("uncaughtExceptionMonitor", () => {
    process.exit = exit;
  });
  process.exit = (status) => {
    exitError = new Error(
      `the script called process.exit(${status ?? ""}) in a worker thread; throw an error to fail the run, or return to leave a file as it is`,
    );
    throw exitError;
  };
  syncBuiltinESMExports();
}

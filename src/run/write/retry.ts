// A virus scanner or an indexer opens each new file for a moment. Until it lets go, Windows refuses to rename,
// replace or remove the file, and so do its disks and shares when they are used from other systems.
const TIMEOUT_MS = 3000;
const LONGEST_PAUSE_MS = 200;

/** The error codes of opening a file that another program has open. */
export const OPEN_RETRY_CODES = ["EBUSY"];
/** The error codes of renaming or removing a file that another program has open. */
export const MOVE_RETRY_CODES = ["EBUSY", "EPERM", "EACCES"];

/** Returns the result of `work`, which is retried for a few seconds while it fails with one of these codes. */
export function withRetries<T>(codes: readonly string[], work: () => T): T {
  const deadline = performance.now() + TIMEOUT_MS;
  let pauseMs = 5;
  for (;;) {
    try {
      return work();
    } catch (error) {
      const isTransient = codes.includes((error as NodeJS.ErrnoException).code ?? "");
      if (!isTransient || performance.now() > deadline) throw error;
    }
    pause(pauseMs);
    pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS);
  }
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

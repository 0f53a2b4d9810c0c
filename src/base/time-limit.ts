// The limit on how long a search of one file may take. Patterns, queries and regular expressions all try one way after
// another, and a short one can have more ways than there is time for. Nothing else is timed: not what a script does
// itself, and not the wait for Go.
import { MigrateError } from "./errors.js";

const VARIABLE = "STRINGER_MIGRATE_SEARCH_SECONDS";
const DEFAULT_SECONDS = 5;

/** It ends the run, since each later file could take as long. */
export class OutOfTime extends MigrateError {}

export function searchSeconds(): number {
  const text = process.env[VARIABLE];
  if (!text) return DEFAULT_SECONDS;
  const seconds = Number(text);
  if (!(seconds > 0)) throw new MigrateError(`${VARIABLE} must be a number of seconds above 0, not ${text}`);
  return seconds;
}

/** What a message says of a search that has run out of time. */
export interface Culprit {
  readonly name: string;
  readonly remedy: string;
}

/** The time that some searches have left between them. */
export class Allowance {
  private readonly seconds = searchSeconds();
  private spentMs = 0;

  get leftMs(): number {
    return this.seconds * 1000 - this.spentMs;
  }

  /** Starts to time a search. Call the result now and then: it throws once no time is left. */
  start({ name, remedy }: Culprit): () => void {
    let last = readClocks();
    return () => {
      const now = readClocks();
      // The wall's clock runs on while a busy machine keeps the process waiting, and the processor's counts every thread.
      this.spentMs += Math.min(now.wall - last.wall, now.processor - last.processor);
      last = now;
      if (this.leftMs > 0) return;
      throw new OutOfTime(
        `${name} took over ${this.seconds} s, which is the limit for one file, so the run stopped; ${remedy}, or raise the limit with ${VARIABLE}`,
      );
    };
  }
}

function readClocks(): { wall: number; processor: number } {
  const { user, system } = process.cpuUsage();
  return { wall: performance.now(), processor: (user + system) / 1000 };
}

// Limits how long the search of one file may take. Patterns, queries and regular expressions all backtrack, so even a
// short one can take exponential time. A script's own work and the wait for Go are not timed.
import { MigrateError } from "./errors.js";

const VARIABLE = "STRINGER_MIGRATE_SEARCH_SECONDS";
const DEFAULT_SECONDS = 5;

/** Thrown when a search exceeds the time limit. It ends the run, since each later file could take as long. */
export class OutOfTime extends MigrateError {}

export function searchSeconds(): number {
  const text = process.env[VARIABLE];
  if (!text) return DEFAULT_SECONDS;
  const seconds = Number(text);
  if (!(seconds > 0)) throw new MigrateError(`${VARIABLE} must be a number of seconds above 0, not ${text}`);
  return seconds;
}

/** Names a search, and says how to make it faster, for the error that reports its timeout. */
export interface SearchDescription {
  readonly name: string;
  readonly remedy: string;
}

/** The time budget that the searches of one file share. */
export class TimeBudget {
  private readonly seconds = searchSeconds();
  private spentMs = 0;

  get leftMs(): number {
    return this.seconds * 1000 - this.spentMs;
  }

  /** Starts to time a search. Returns a function to call during the search, which throws once the budget is spent. */
  start({ name, remedy }: SearchDescription): () => void {
    let last = readClocks();
    return () => {
      const now = readClocks();
      // Wall time overstates on a busy machine, and processor time counts every thread, so take the smaller.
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

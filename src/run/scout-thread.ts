// The entry point of the scout's thread.
import { workerData } from "node:worker_threads";
import { mayHoldSite } from "./built-ins.js";
import { readBytes } from "./read.js";
import type { ScoutData } from "./scout.js";

/** Far enough ahead that the two threads seldom read the same file. */
const LEAD = 64;

const { files, unwanted, reached } = workerData as ScoutData;
const list = files.split("\0");
for (let index = 0; index < list.length; index++) {
  const main = Atomics.load(reached, 0);
  if (index <= main) index = Math.min(main + LEAD, list.length - 1);
  try {
    if (!mayHoldSite(readBytes({ file: list[index]! }))) Atomics.store(unwanted, index, 1);
  } catch {
    // The main thread meets the same error, and reports it.
  }
}

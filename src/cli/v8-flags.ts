// Shortcuts. The flags hold for the whole process, so the command sets them, and the Node API does not.
import { loadV8 } from "../base/v8.js";

/** By V8's major version, since V8 complains on standard error of a flag that it does not know. */
type Flags = Readonly<Record<number, readonly string[]>>;

/** When every core is busy, V8's helper threads take their time from the work: so inline less, and collect alone. */
const BUSY_CORES = ["--max-inlined-bytecode-size-cumulative=200", "--no-parallel-scavenge"];
const LATE_WEBASSEMBLY = "--wasm-tiering-budget=200000000";

const SHORT_RUN: Flags = {
  11: [
    ...BUSY_CORES,
    LATE_WEBASSEMBLY,
    "--interrupt-budget=600000",
    "--no-regexp-tier-up",
    "--semi-space-growth-factor=16",
  ],
  12: [LATE_WEBASSEMBLY],
  13: [LATE_WEBASSEMBLY],
};
const WORKERS: Flags = { 11: [...BUSY_CORES, "--no-allocation-site-pretenuring"] };

/** A default run over a tree is over so soon that optimising early, and growing the heap in steps, do not pay. */
export function tuneForShortRun(): void {
  set(SHORT_RUN);
}

/** Most trees die young. One large file must not teach V8 to allocate them among the old. */
export function tuneForWorkers(): void {
  set(WORKERS);
}

function set(byVersion: Flags): void {
  const flags = byVersion[parseInt(process.versions.v8)];
  if (flags) loadV8().setFlagsFromString(flags.join(" "));
}

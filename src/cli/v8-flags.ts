import { loadV8 } from "../base/v8.js";

const COMPILER = ["--wasm-tiering-budget=200000000"];
/** The collector's helper threads would wait for a core, and its young generation would grow in many small steps. */
const COLLECTOR = ["--no-parallel-scavenge", "--semi-space-growth-factor=16"];

/** By V8's major version, since V8 complains on standard error of a flag that it does not know. */
const FLAGS: Readonly<Record<number, readonly string[]>> = {
  11: [...COMPILER, "--interrupt-budget=600000", "--no-regexp-tier-up", ...COLLECTOR],
  12: COMPILER,
  13: COMPILER,
};

/** A default run over a tree is over so soon that V8's early optimising costs more than it saves. */
export function tuneForShortRun(): void {
  const flags = FLAGS[parseInt(process.versions.v8)];
  if (flags) loadV8().setFlagsFromString(flags.join(" "));
}

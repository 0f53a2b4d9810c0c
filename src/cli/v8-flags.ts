import { loadV8 } from "../base/v8.js";

/** By V8's major version, since V8 complains on standard error of a flag that it does not know. */
const FLAGS: Readonly<Record<number, string>> = {
  11: "--wasm-tiering-budget=200000000 --interrupt-budget=600000 --no-regexp-tier-up",
  12: "--wasm-tiering-budget=200000000",
  13: "--wasm-tiering-budget=200000000",
};

/** A default run over a tree is over so soon that V8's early optimising costs more than it saves. */
export function optimiseLater(): void {
  const flags = FLAGS[parseInt(process.versions.v8)];
  if (flags) loadV8().setFlagsFromString(flags);
}

// Asks convert whether it would have anything to do after a plan.
import type { Transform } from "../../codemod/transform-api.js";
import type { Change, Input } from "../outcome.js";
import { Planner, type Settings } from "./one-file.js";

export async function wouldConvert(
  inputs: readonly Input[],
  changes: readonly Change[],
  converter: Transform,
  settings: Settings,
): Promise<boolean> {
  const planner = new Planner([{ name: "convert", transform: converter }], settings);
  const planned = new Map(changes.map(({ file, after }) => [file, after]));
  for (const input of inputs) {
    const text = planned.get(input.file);
    const outcome = await planner.plan(text === undefined ? input : { ...input, bytes: Buffer.from(text) });
    if (outcome?.change) return true;
  }
  return false;
}

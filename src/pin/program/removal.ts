// Decides whether a pin program goes, once pins have been taken out.
import { displayPath, readIfPresent } from "../../base/files.js";
import { pathKey, realPath } from "../../base/letter-case.js";
import { isLeftOut, type Pinned, type Pinning } from "../pinning.js";
import type { PlannedFile } from "../planned-file.js";
import { callersOf } from "./callers.js";
import { isUntouchedProgram } from "./ours.js";

const MAX_CALLERS_SHOWN = 3;

/** `freedBy` are the files whose changes take out the pins that ran it. */
export function programRemoval(
  file: string,
  freedBy: readonly string[],
  changes: ReadonlyMap<string, PlannedFile>,
  pinning: Pinning,
): Pick<Pinned, "changes" | "notes"> {
  const path = displayPath(pinning.cwd, file);
  const before = readIfPresent(file);
  if (before === undefined) return { changes: [], notes: [] };
  const reason = reasonToKeep(file, before, changes, pinning);
  if (reason) return { changes: [], notes: [{ path, message: `this program stays, since ${reason}` }] };
  return { changes: [{ path, file, before, after: "", isDeleted: true, freedBy }], notes: [] };
}

function reasonToKeep(
  file: string,
  text: string,
  changes: ReadonlyMap<string, PlannedFile>,
  { cwd, isExcluded, planned }: Pinning,
): string | undefined {
  if (pathKey(realPath(file)) !== pathKey(file)) return "it is reached through a link";
  if (isLeftOut(file, { cwd, isExcluded })) return "it is excluded";
  const callers = callersOf(file, cwd, (each) => (changes.get(each) ?? planned(each))?.after);
  const places = [...new Set(callers.map((caller) => `${displayPath(cwd, caller.file)}:${caller.line}`))];
  if (places.length > 0) {
    const hidden = places.length - MAX_CALLERS_SHOWN;
    return `it is still needed at ${places.slice(0, MAX_CALLERS_SHOWN).join(", ")}${hidden > 0 ? ` and ${hidden} more` : ""}`;
  }
  if (!isUntouchedProgram(text)) return "it is not as pinning wrote it; no pin needs it, so you may delete it";
  return undefined;
}

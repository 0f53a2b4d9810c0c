import path from "node:path";
import { displayPath, findUpwards, readIfPresent } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { isLeftOut, type Pinned, type Pinning } from "../pinning.js";
import type { PlannedFile } from "../planned-file.js";
import { callersOf } from "../search/mentions.js";
import { isUntouchedProgram } from "./ours.js";
import { holdsProgram, programIn } from "./program.js";

const MAX_CALLERS_SHOWN = 3;

/** Plans to delete a pin program, or notes why it stays. `freedBy` lists the files that lose pins which ran it. */
export function programRemoval(
  file: string,
  freedBy: readonly string[],
  changes: ReadonlyMap<string, PlannedFile>,
  pinning: Pinning,
): Pick<Pinned, "changes" | "notes"> {
  const shown = displayPath(pinning.cwd, file);
  const before = readIfPresent(file);
  if (before === undefined) return { changes: [], notes: [] };
  const reason = reasonToKeep(file, before, changes, pinning);
  if (reason) return { changes: [], notes: [{ path: shown, message: `this program stays, since ${reason}` }] };
  return { changes: [{ path: shown, file, before, after: "", isDeleted: true, freedBy }], notes: [] };
}

function reasonToKeep(
  file: string,
  text: string,
  changes: ReadonlyMap<string, PlannedFile>,
  { cwd, isExcluded, planned }: Pinning,
): string | undefined {
  if (isLinked(file)) return "it is reached through a link";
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

/** Reports whether the program's path goes through a link, or the module's usual path for it links to this file. */
function isLinked(file: string): boolean {
  if (pathKey(realPath(file)) !== pathKey(file)) return true;
  const root = findUpwards(path.dirname(file), "go.mod");
  const usual = root === undefined ? file : programIn(root);
  return pathKey(usual) !== pathKey(file) && holdsProgram(usual) && pathKey(realPath(usual)) === pathKey(file);
}

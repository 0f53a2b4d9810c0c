import path from "node:path";
import { displayPath, findUpwards, isInside, readIfPresent } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { isLeftOut, type Pinned, type Pinning } from "../pinning.js";
import type { PlannedFile } from "../planned-file.js";
import { Mentions } from "../search/mentions.js";
import { projectOf } from "../search/text-files.js";
import { holdsProgram } from "./mark.js";
import { hasOwnHeader, isUntouchedProgram } from "./ours.js";
import { programIn } from "./program.js";

const MAX_PLACES_SHOWN = 3;

/**
 * Plans to delete each fixguards program (it redoes the migration) that is unused after `changes`, or notes why not.
 * `freed` maps each program's path to the files that lose a command that ran it.
 */
export function programRemovals(
  freed: ReadonlyMap<string, ReadonlySet<string>>,
  changes: readonly PlannedFile[],
  pinning: Pinning,
): Pick<Pinned, "changes" | "notes"> {
  const newTexts = new Map(changes.map(({ file, after }) => [file, after]));
  const created = changes.filter(({ isNew }) => isNew).map(({ file }) => file);
  const mentions = new Mentions(pinning.cwd, (file) => newTexts.get(file) ?? pinning.planned(file)?.after, created);
  const result: Pick<Pinned, "changes" | "notes"> = { changes: [], notes: [] };
  for (const [file, users] of freed) {
    const before = readIfPresent(file);
    if (before === undefined) continue;
    const shown = displayPath(pinning.cwd, file);
    const removal = { path: shown, file, before, after: "", isDeleted: true, freedBy: [...users] };
    const reason = reasonToKeep(removal, mentions, pinning);
    if (reason) result.notes.push({ path: shown, message: `this program stays, since ${reason}` });
    else result.changes.push(removal);
  }
  return result;
}

function reasonToKeep(
  { file, before, freedBy = [] }: PlannedFile,
  mentions: Mentions,
  pinning: Pinning,
): string | undefined {
  const { cwd } = pinning;
  if (isLinked(file)) return "it is reached through a link";
  if (isLeftOut(file, pinning)) return "it is excluded";
  const project = projectOf(path.dirname(file), cwd);
  if (!freedBy.every((user) => isInside(project, user))) return "it is outside the repository, and others may run it";
  const found = mentions.ofProgram(file);
  const named = found.filter(({ line }) => line !== undefined);
  const places = [...new Set(named.map((mention) => `${displayPath(cwd, mention.file)}:${mention.line}`))];
  if (places.length > 0) {
    const shown = places.slice(0, MAX_PLACES_SHOWN).join(", ");
    const more = places.length > MAX_PLACES_SHOWN ? ` and ${places.length - MAX_PLACES_SHOWN} more` : "";
    return `it is still needed at ${shown}${more}`;
  }
  if (found[0]) return `${displayPath(cwd, found[0].file)} could not be read, and may name it`;
  if (!isUntouchedProgram(before) || hasOwnHeader(before, project))
    return "it is not as pinning wrote it; no pin needs it, so you may delete it";
  return undefined;
}

/** Reports whether `file` is reached by a symlink: one in its path, or its module's `internal/fixguards/main.go`. */
function isLinked(file: string): boolean {
  if (pathKey(realPath(file)) !== pathKey(file)) return true;
  const root = findUpwards(path.dirname(file), "go.mod");
  const usual = root === undefined ? file : programIn(root);
  return pathKey(usual) !== pathKey(file) && holdsProgram(usual) && pathKey(realPath(usual)) === pathKey(file);
}

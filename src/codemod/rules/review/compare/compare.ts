// Runs every comparison between a file's old text and the text that a rule made of it.
import { addTo } from "../../../../base/lists.js";
import type { Match } from "../../../query/match.js";
import type { SideEffects } from "../side-effects.js";
import { renamedFields } from "./renamed-fields.js";
import { hoistedBounds } from "./hoisted-bounds.js";
import { hoistedCalls } from "./hoisted-calls.js";
import { changedConstants } from "./changed-constants.js";
import { changedJumps } from "./changed-jumps.js";
import { changedNames } from "./changed-names.js";
import { lostImports } from "./lost-imports.js";
import { overwrittenVariables } from "./overwritten-variables.js";
import { tooNewNames } from "./too-new-names.js";
import type { FileVersions } from "./versions.js";

const COMPARERS = [
  changedNames,
  overwrittenVariables,
  lostImports,
  changedJumps,
  hoistedCalls,
  hoistedBounds,
  renamedFields,
  changedConstants,
  tooNewNames,
];

/** Compares the code before and after a rule's edits, and returns each match's warnings, at most one of each kind. */
export function differencesBetween(versions: FileVersions, effects: SideEffects): Map<Match, string[]> {
  const messages = new Map<Match, string[]>();
  for (const compare of COMPARERS) {
    const seen = new Set<Match>();
    // A difference that belongs to no match is reported at the first.
    for (const { match = versions.matches[0]!, message } of compare(versions, effects)) {
      if (!seen.has(match)) addTo(messages, match, message);
      seen.add(match);
    }
  }
  return messages;
}

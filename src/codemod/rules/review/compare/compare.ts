// Compares a rule's edits with the code that they replaced.
import { addTo } from "../../../../base/lists.js";
import type { Match } from "../../../query/match.js";
import type { SideEffects } from "../side-effects.js";
import { renamedFields } from "./renamed-fields.js";
import { hoistedCalls } from "./hoisted-calls.js";
import { changedConstants } from "./changed-constants.js";
import { changedJumps } from "./changed-jumps.js";
import { changedNames } from "./changed-names.js";
import { lostImports } from "./lost-imports.js";
import { tooNewNames } from "./too-new-names.js";
import type { FileVersions } from "./versions.js";

const COMPARERS = [changedNames, lostImports, changedJumps, hoistedCalls, renamedFields, changedConstants, tooNewNames];

/** For each match, the first difference of each kind. */
export function differencesBetween(versions: FileVersions, effects: SideEffects): Map<Match, string[]> {
  const messages = new Map<Match, string[]>();
  for (const compare of COMPARERS) {
    const seen = new Set<Match>();
    // A difference that no match owns is still said.
    for (const { match = versions.matches[0]!, message } of compare(versions, effects)) {
      if (!seen.has(match)) addTo(messages, match, message);
      seen.add(match);
    }
  }
  return messages;
}

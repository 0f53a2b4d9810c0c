import type { PlannedFile } from "../planned-file.js";
import { startOfProgram } from "./mark.js";
import { isUntouchedProgram } from "./ours.js";
import { withPlusBuild } from "./plus-build.js";

const IGNORED = /^\/\/go:build ignore\r?$/m;

/** Reports whether a change only updates a working pin program or companion file to this release's format. */
export function isOnlyUpgrade({ file, before, after }: PlannedFile): boolean {
  const start = startOfProgram(before);
  if (start === undefined) return after === withPlusBuild(before, file);
  return IGNORED.test(before) && isUntouchedProgram(before.slice(start));
}

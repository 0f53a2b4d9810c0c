import { splitLines } from "../../base/text/text.js";
import { GENERATE } from "../directives/directives.js";
import { withoutNames } from "../directives/write-pin.js";
import type { PlannedFile } from "../planned-file.js";
import { startOfProgram } from "./mark.js";
import { isUntouchedProgram } from "./ours.js";
import { withPlusBuild } from "./plus-build.js";

const IGNORED = /^\/\/go:build ignore\r?$/m;

/** Reports whether a change merely upgrades the Go program that redoes the migration, or its `//go:generate` lines. */
export function isOnlyUpgrade({ file, before, after }: PlannedFile): boolean {
  const start = startOfProgram(before);
  if (start === undefined) return [before, withPlusBuild(before, file)].some((old) => onlyGainsNames(old, after));
  return IGNORED.test(before) && isUntouchedProgram(before.slice(start));
}

/** Reports whether `after` is `before` with at most `-after GENERATOR` flags added to its `//go:generate` lines. */
function onlyGainsNames(before: string, after: string): boolean {
  const oldLines = splitLines(before);
  const newLines = splitLines(after);
  const isUpgraded = (line: string, at: number): boolean =>
    line === oldLines[at] || (line.startsWith(GENERATE) && withoutNames(line) === oldLines[at]);
  return oldLines.length === newLines.length && newLines.every(isUpgraded);
}

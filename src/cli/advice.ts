import { BUILT_INS } from "../built-ins.js";
import { FORM_NAMES } from "../codemod/form-names.js";
import { needsPin } from "../pin/pin.js";
import { PinSearch } from "../pin/search/search.js";
import { ignoredAmong } from "../run/discover/git-ignore.js";
import type { FinishedRun } from "../run/result.js";
import { gitApplyAdvice } from "./git-apply.js";
import type { CliOptions } from "./options.js";

/** Returns the last lines of the summary, which say what the user may want to do next. */
export function adviceFor(run: FinishedRun, options: CliOptions): string[] {
  const { changes, diffRoot, leavesConvertible } = run.planned;
  if (run.errors.length > 0) return [];
  const { guards } = BUILT_INS;
  const { to, pin, pinWith, pinProgram, unpin, transforms, write, interactive, list } = options;
  const isPreview = changes.length > 0 && !write && !interactive && !list;
  const advice: string[] = [];
  if (isPreview && diffRoot !== "")
    advice.push(
      `The diff reaches outside this folder, so its paths start at ${diffRoot.slice(0, -1)}; apply it there.`,
    );
  if (
    !pin &&
    !pinWith &&
    !pinProgram &&
    !unpin &&
    needsPin(changes, guards, new PinSearch(process.cwd(), ignoredAmong))
  )
    advice.push(
      "Regenerating (go generate) will undo the change to generated files; add --pin-with go to keep them migrated.",
    );
  if ((pin || pinWith) && options.migrate === false)
    advice.push("With --no-migrate, only files that are migrated already get pins.");
  if (unpin && !transforms && changes.length > 0)
    advice.push("Guards stay as they are until go generate writes them again.");
  if (leavesConvertible) {
    const other = FORM_NAMES.find((form) => form !== to)!;
    advice.push(
      `Some assertions are already in the ${other} form, and --to rewrites only old ones; -t convert --to ${to} changes them.`,
    );
  }
  return isPreview ? [...advice, ...gitApplyAdvice(run.planned)] : advice;
}

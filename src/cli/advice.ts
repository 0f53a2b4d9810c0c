// What the user may want to do next.
import { BUILT_INS } from "../built-ins.js";
import { FORM_NAMES } from "../codemod/form-names.js";
import type { Form } from "../codemod/transform-api.js";
import { readBytes } from "../go/packages/read-source.js";
import { needsPin } from "../pin/pin.js";
import type { Pipeline } from "../run/run.js";
import type { CliOptions } from "./options.js";

export function adviceFor({ changes, inputs, diffRoot, errors }: Pipeline, options: CliOptions): string[] {
  if (errors.length > 0) return [];
  const { guards } = BUILT_INS;
  const { to, pin, pinWith, transforms, write, interactive, list } = options;
  const advice: string[] = [];
  if (diffRoot !== "" && !write && !interactive && !list)
    advice.push(
      `The diff reaches outside this folder, so its paths start at ${diffRoot.slice(0, -1)}; apply it there.`,
    );
  if (!pin && !pinWith && needsPin(changes, guards))
    advice.push(
      "Regenerating (go generate) will undo the change to generated files; add --pin-with go to keep them migrated.",
    );
  if (to && !transforms && changes.length === 0) {
    const has = (form: Form): boolean => inputs.some((input) => guards.seemsToHave(form, readBytes(input)));
    const other = FORM_NAMES.find((form) => form !== to && has(form));
    if (other && !has(to))
      advice.push(
        `The assertions here are already in the ${other} form, and --to rewrites only old ones; with --pin it also converts generated guards.`,
      );
  }
  return advice;
}

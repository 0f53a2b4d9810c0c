import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import { asShellWord } from "../../base/text/text.js";
import { parseRule } from "../../codemod/rules/read/parse.js";
import { describeTarget } from "../../go/packages/targets.js";
import type { Batch, Built } from "../../go/toolchain/compile.js";
import type { Prepared } from "../prepare/prepare.js";
import type { RunError } from "../run-api.js";

const MAX_MESSAGE_LINES = 20;

/**
 * Describes a package's failed build. `blockedPaths` is given only if the package was already broken, and lists the
 * changed files to exclude in order to go ahead.
 */
export function describeFailure(batch: Batch, built: Built, cwd: string, blockedPaths?: readonly string[]): string {
  const shown = firstLinesOf(built, cwd);
  if (blockedPaths?.length) shown.push(`to go ahead without it, add ${blockedPaths.map(exclusionOf).join(" ")}`);
  const history = blockedPaths ? "it already failed before the migration too" : "it built before the migration";
  return [`package ${built.name} does not build for ${describeTarget(batch.target)}; ${history}:`, ...shown].join("\n");
}

/** Describes the type errors that the changes add to a package which this machine cannot build. */
export function describeTypeErrors({ target }: Batch, built: Built, cwd: string): string {
  const heading = `package ${built.name} cannot be built here for ${describeTarget(target)}, but the change adds type errors to it:`;
  return [heading, ...firstLinesOf(built, cwd)].join("\n");
}

/** Adds the advice to try `--skip-broken` to the last error, if the run has a rule that edits. */
export function withPointerToSkipping(errors: readonly RunError[], { options, rules }: Prepared): readonly RunError[] {
  const last = errors.at(-1);
  if (!last || options.skipBroken || !rules.some(({ rule }) => parseRule(rule).replacement)) return errors;
  const advice = "to leave the rule's edits that do not compile and make the others, add --skip-broken";
  return errors.with(-1, { ...last, message: `${last.message}\n${advice}` });
}

/** Says that an unchanged package is not verified because it already failed to build, which does not stop the run. */
export function describeOldFailure({ target }: Batch, built: Built, cwd: string): string {
  const [first] = linesOf(built, cwd);
  return `package ${built.name} is not verified, since it did not build for ${describeTarget(target)} before the change either: ${first}`;
}

export function folderOf({ files }: Batch, { folder }: Built): string {
  return folder || path.dirname(files[0]!);
}

function firstLinesOf(built: Built, cwd: string): string[] {
  const lines = linesOf(built, cwd);
  const shown = lines.slice(0, MAX_MESSAGE_LINES);
  return lines.length > shown.length ? [...shown, `and ${lines.length - shown.length} more lines`] : shown;
}

function linesOf({ errors }: Built, cwd: string): string[] {
  const place = /^(\t*)(\S.*?\.go)(?=:\d)/gm;
  return errors.replace(place, (_, indent: string, file: string) => indent + displayPath(cwd, file)).split("\n");
}

/** Returns the `--exclude` argument that leaves out one file, and no file of the same name in another folder. */
function exclusionOf(file: string): string {
  const literal = file.replace(/[\\*?[\]{}()!+@|]/g, "\\$&");
  return `--exclude ${asShellWord(`./${literal}`)}`;
}

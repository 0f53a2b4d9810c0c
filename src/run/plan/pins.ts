import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import { displayPath } from "../../base/files/files.js";
import type { Finding, Note } from "../../codemod/findings.js";
import { pin } from "../../pin/pin.js";
import type { Pinning } from "../../pin/pinning.js";
import type { FilePaths } from "../../pin/planned-file.js";
import { refuseMisplaced, requestedProgram } from "../../pin/program/location.js";
import { isOnlyUpgrade } from "../../pin/program/upgrade.js";
import { repin } from "../../pin/repin.js";
import { PinSearch } from "../../pin/search/search.js";
import { unpin } from "../../pin/unpin.js";
import type { Discovery } from "../discover/discover.js";
import { ignoredAmong } from "../discover/git-ignore.js";
import { findGoFiles, withoutEllipsis } from "../discover/walk.js";
import type { Input, Outcome } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import { isBuiltIn } from "../prepare/steps.js";
import { Planner } from "./one-file.js";

/** What a run does to the `//go:generate` lines that redo the migration: add, remove, or change their `--to`. */
type PinTask = "pin" | "unpin" | "repin";

export function pinTaskOf({ options, steps, builtIns }: Prepared): PinTask | undefined {
  if (options.unpin) return "unpin";
  if (options.pin || options.pinWith) return "pin";
  return steps.some(({ transform }) => transform === builtIns.guards.converter) ? "repin" : undefined;
}

const UPGRADE = "this file works as it is, and --pin --write would upgrade it";

/** Returns the per-file results with edits added for the `//go:generate` lines that redo the migration. */
export async function withPins(
  task: PinTask,
  prepared: Prepared,
  { inputs, isExcluded }: Discovery,
  outcomes: readonly Outcome[],
  isCheck: boolean | undefined,
): Promise<{ outcomes: Outcome[]; notes: Note[] }> {
  const { options, settings, steps } = prepared;
  const { guards } = prepared.builtIns;
  const refusals: (Finding & FilePaths)[] = [];
  const result = new Map(outcomes.map((outcome) => [outcome.input.file, outcome]));
  const converter = new Planner([{ name: "--pin", transform: guards.converter }], settings);
  const { cwd } = settings;
  const folders = (options.paths ?? ["."]).map((given) => path.resolve(cwd, withoutEllipsis(given)));
  const program = options.pinProgram === undefined ? undefined : requestedProgram(options.pinProgram, cwd);
  // Each pin checks the path for its own repository. This check reports a mistake even if there is nothing to pin.
  if (program !== undefined && inputs[0]) refuseMisplaced(program, path.dirname(inputs[0].file), cwd);
  const pinning: Pinning = {
    cwd,
    program,
    search: new PinSearch(cwd, ignoredAmong),
    isCheck: isCheck === true,
    includeGenerated: settings.options.includeGenerated,
    to: options.to,
    isExcluded,
    guards,
    isMigrationOnly: steps.every(isBuiltIn),
    kind: options.pinWith,
    filesOf: (root) => findGoFiles([root], root, () => false, { entersModules: false }).inputs.map(({ file }) => file),
    planned: (file) => result.get(file)?.change,
    async convert({ path, file }, text) {
      const outcome = await converter.plan({ path, file, location: file, bytes: Buffer.from(text) });
      if (outcome?.errors) throw new MigrateError(outcome.errors[0]!.message, path);
      // In a file that the transforms changed, they have already reported why they left the rest.
      const { change, findings: known = [] } = result.get(file) ?? {};
      const fresh = outcome?.findings?.filter(({ line }) => !known.some((each) => each.line === line)) ?? [];
      if (!change) refusals.push(...fresh.map((finding) => ({ ...finding, file })));
      return outcome?.change?.after ?? text;
    },
  };
  const tasks = {
    pin: () => pin(inputs, pinning),
    repin: () => repin(inputs, settings.options.to, pinning),
    unpin: () => unpin(inputs, folders, pinning),
  };
  const { changes, findings, notes, needed, withheld } = await tasks[task]();
  const outcomeOf = ({ path, file }: Pick<Input, "path" | "file">): Outcome =>
    result.get(file) ?? { input: { path, file, location: file } };
  for (const file of withheld) {
    const { input, findings = [] } = result.get(file)!;
    result.set(file, { input, findings });
  }
  // `--check` must not fail only because a new release would upgrade the pins.
  const skipsUpgrades =
    isCheck && task === "pin" && changes.every(isOnlyUpgrade) && !outcomes.some(({ change }) => change);
  const upgrades = skipsUpgrades ? changes.map(({ path }) => ({ path, message: UPGRADE })) : [];
  for (const change of skipsUpgrades ? [] : changes) {
    const outcome = outcomeOf(change);
    result.set(change.file, { ...outcome, change: { ...outcome.input, ...change } });
  }
  for (const { file, ...finding } of [...refusals, ...findings]) {
    const outcome = outcomeOf({ path: finding.path, file });
    result.set(file, { ...outcome, findings: [...(outcome.findings ?? []), finding] });
  }
  return { outcomes: [...result.values()], notes: [...notes, ...upgrades, ...warningsOfIgnored(needed, cwd)] };
}

function warningsOfIgnored(files: readonly string[], cwd: string): Note[] {
  const message = "git ignores this path, and pins need the file in every clone; commit it with git add --force";
  return ignoredAmong(files, cwd).map((file) => ({ path: displayPath(cwd, file), message, isWarning: true }));
}

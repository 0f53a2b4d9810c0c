// Combines a run's options with a configuration file. An option overrides a single value, and adds to a list.
// A key that does not apply to the run is passed over, as `pinWith` is when a rule runs in place of the migration.
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { displayPath } from "../../base/files/files.js";
import { realPath } from "../../base/files/letter-case.js";
import type { Note } from "../../codemod/findings.js";
import type { RunOptions } from "../run-api.js";
import type { Config } from "./config-file.js";

export interface ConfigInUse {
  /** The file's path from the working folder. */
  readonly path: string;
  /** The absolute path of the file's folder, at which the globs of `exclude` start. */
  readonly folder: string;
  readonly values: Config;
  readonly notes: readonly Note[];
}

/** Returns the options with the values of the file that `config` names, or as they are if it names none. */
export async function withConfig(
  given: RunOptions,
  cwd: string,
): Promise<{ options: RunOptions; config?: ConfigInUse }> {
  if (given.config === undefined) return { options: given };
  if (typeof given.config !== "string") throw new MigrateError("config must be the path of a file");
  const { readConfigFile } = await import("./config-file.js");
  const values = readConfigFile(given.config, cwd);
  const file = path.resolve(cwd, given.config);
  const folder = realPath(path.dirname(file));
  const shown = displayPath(cwd, file);
  const options = combined(given, values, folder);
  const notes = pitfallsIn(values, given, options).map((message): Note => ({ path: shown, message, isWarning: true }));
  return { options, config: { path: shown, folder, values, notes } };
}

/** Runs `check` on the configuration file's list under `key`, and rethrows an error with that file's name. */
export function checkEntries(
  config: ConfigInUse | undefined,
  key: "enable" | "targets",
  check: (entries: readonly string[]) => unknown,
): void {
  try {
    if (config?.values[key]) check(config.values[key]);
  } catch (error) {
    throw new MigrateError(`in ${key}: ${causeOf(error)}`, config!.path);
  }
}

/** Warns of config settings that may surprise: `disable` overriding `--enable`, or audit keys with the audit off. */
function pitfallsIn(values: Config, given: RunOptions, options: RunOptions): string[] {
  if (options.audit) {
    const overruled = given.enable?.filter((code) => values.disable?.includes(code)) ?? [];
    return overruled.map((code) => `this file disables ${code}, which wins over --enable`);
  }
  if (given.transforms || given.unpin) return [];
  const keys = values.enable?.length ? ["enable"] : [];
  if (values.migrate === false && !asksToPin(given)) keys.push("migrate: false");
  return keys.map((key) => `${key} has no effect without audit: true or --audit`);
}

function combined(given: RunOptions, values: Config, folder: string): RunOptions {
  const isMigration = !given.transforms && !given.unpin;
  const audit = given.audit ?? (isMigration || given.fix || given.enable?.length ? values.audit : undefined);
  // Pins keep files migrated, so asking for them is asking for the migration too.
  const migrate = given.migrate ?? (audit && !asksToPin(given) ? values.migrate : undefined);
  const usesTargets = audit || given.verify || given.transforms?.includes("init-checks");
  const isText = given.paths?.includes("-");
  const pins = asksToPin(given) || (isMigration && migrate !== false && !isText);
  return {
    ...given,
    to: given.to ?? values.to,
    audit,
    migrate,
    targets: joined(usesTargets ? values.targets : [], given.targets),
    enable: joined(audit ? values.enable : [], given.enable),
    disable: joined(values.disable, given.disable),
    ...(pins && !given.unpin && pinOptions(given, values, folder)),
  };
}

function pinOptions(given: RunOptions, values: Config, folder: string): Pick<RunOptions, "pinWith" | "pinProgram"> {
  if (given.pinProgram !== undefined || given.pinWith === "command") return {};
  const pinProgram = values.pinProgram === undefined ? undefined : path.resolve(folder, values.pinProgram);
  return { pinWith: given.pinWith ?? values.pinWith, pinProgram };
}

function asksToPin({ pin, pinWith, pinProgram }: RunOptions): boolean {
  return pin === true || pinWith !== undefined || pinProgram !== undefined;
}

function joined(fromFile: readonly string[] = [], given: readonly string[] = []): string[] {
  return fromFile.concat(given);
}

import { causeOf, MigrateError } from "../../base/errors.js";
import { realPath } from "../../base/files/letter-case.js";
import type { Note } from "../../codemod/findings.js";
import { DEFAULT_FORM, FORM_NAMES } from "../../codemod/form-names.js";
import type { RuleRecipe } from "../../codemod/rules/rule-api.js";
import type { Platform } from "../../go/packages/tags.js";
import { nameOfPlatform, platformsNamed, type Toolchain } from "../../go/packages/targets.js";
import type { Settings } from "../plan/one-file.js";
import type { RunOptions } from "../run-api.js";
import { checkEntries, withConfig, type ConfigInUse } from "./configured.js";
import { refuseFilesAsRules } from "./misplaced.js";
import { auditSteps, isBuiltIn, loadSteps, rulesAmong, type BuiltIns, type Step } from "./steps.js";

export interface Prepared {
  /** The caller's options, combined with the configuration file's. */
  readonly options: RunOptions;
  readonly config: ConfigInUse | undefined;
  readonly builtIns: BuiltIns;
  readonly settings: Settings;
  readonly steps: readonly Step[];
  readonly rules: readonly RuleRecipe[];
  /** The warnings about how the rule files are written. */
  readonly notes: readonly Note[];
  /** The Go toolchain, or undefined if the run does not need Go. */
  readonly toolchain: Toolchain | undefined;
  /** The targets named by `--target`. */
  readonly platforms: readonly Platform[];
  /** The codes of the findings that `--disable` drops. */
  readonly disabled: ReadonlySet<string>;
}

/** Checks the options and loads the transforms that they name, before any Go file is read. Throws for a mistake. */
export async function prepare(given: RunOptions, builtIns: BuiltIns): Promise<Prepared> {
  const { options: combined, config } = await withConfig(given, workingFolderOf(given));
  const options: RunOptions =
    combined.pinProgram === undefined ? combined : { ...combined, pinWith: combined.pinWith ?? "go" };
  const { audit, fix: fixes = false, verify, targets = [] } = options;
  const hasTargets = targets.length > 0;
  const enabled = codesIn(options, "enable");
  refuseConflicts(options);
  const settings = settingsOf(options);
  refuseFilesAsRules(options, settings.cwd);
  const migrates = !options.unpin && options.migrate !== false;
  const transforms = await loadSteps(options.transforms ?? (migrates ? undefined : []), settings.cwd, builtIns);
  const usesTargets = audit || verify || transforms.some((step) => isBuiltIn(step) && step.transform.needsTypes);
  if (hasTargets && !usesTargets) throw new MigrateError("--target goes with --audit or --verify, or -t init-checks");
  const disabled = codesIn(options, "disable");
  checkEntries(config, "enable", (enable) =>
    auditSteps(builtIns, { hasTargets, fixes, enabled: codesIn({ enable }, "enable") }),
  );
  const audits = audit ? auditSteps(builtIns, { hasTargets, fixes, enabled }) : [];
  // The audits come first, since they judge the code as it was. An audit's name is the code that it reports.
  const steps = [...audits.filter(({ name }) => !disabled.has(name)), ...transforms];
  const rules = rulesAmong(steps);
  const notes = rules.flatMap(({ warnings }) => warnings ?? []);
  const common = { options, config, builtIns, steps, rules, notes, disabled };

  const goUser = userOfGo(options, transforms);
  if (!goUser) return { ...common, settings, toolchain: undefined, platforms: [] };
  const { findToolchain } = await import("../../go/toolchain/find.js");
  const found = findToolchain(settings.cwd, goUser);
  if (hasTargets) checkEntries(config, "targets", (entries) => platformsNamed(entries, found));
  const platforms = platformsNamed(targets, found);
  const toolchain = verify ? { ...found, platforms: [...platforms, ...found.platforms] } : found;
  const named = platforms.length > 0 && { targets: platforms.map(nameOfPlatform) };
  return { ...common, settings: { ...settings, options: { ...settings.options, ...named } }, toolchain, platforms };
}

function refuseConflicts(options: RunOptions): void {
  const { audit, enable = [], pinWith, pinProgram } = options;
  if (options.fix && !audit) throw new MigrateError("--fix goes with --audit");
  if (options.migrate === false && !audit) throw new MigrateError("--no-migrate goes with --audit");
  if (enable.length > 0 && !audit) throw new MigrateError("--enable goes with --audit");
  if (options.skipBroken && !options.verify) throw new MigrateError("--skip-broken goes with --verify");
  if (pinProgram !== undefined && options.unpin) throw new MigrateError("--unpin cannot be used with --pin-program");
  if (pinProgram !== undefined && pinWith === "command")
    throw new MigrateError("--pin-program cannot be used with --pin-with command, which needs no program");
  if (options.unpin && (options.pin || pinWith))
    throw new MigrateError("--unpin cannot be used with --pin or --pin-with");
}

function codesIn(options: RunOptions, key: "enable" | "disable"): Set<string> {
  const lists = options[key] ?? [];
  if (!Array.isArray(lists) || lists.some((each) => typeof each !== "string"))
    throw new MigrateError(`${key} must be a list of codes`);
  const codes = lists.flatMap((list: string) => list.split(",")).map((code) => code.trim());
  return new Set(codes.filter((code) => code !== ""));
}

/** Names the option or transform that needs Go, for an error message, or returns undefined if none does. */
function userOfGo({ verify, fix, targets = [] }: RunOptions, transforms: readonly Step[]): string | undefined {
  if (verify) return "--verify";
  if (fix) return "--fix";
  if (targets.length > 0) return "--target";
  const typed = transforms.find(({ transform }) => transform.needsTypes);
  return typed && `${typed.name}, which asks about types,`;
}

function settingsOf(given: RunOptions): Settings {
  const { to = DEFAULT_FORM, options, includeGenerated = false, jobs = 1, pinWith = "go" } = given;
  if (!FORM_NAMES.includes(to))
    throw new MigrateError(`the form must be ${FORM_NAMES.join(" or ")}, not ${String(to)}`);
  if (pinWith !== "go" && pinWith !== "command")
    throw new MigrateError(`pinWith must be go or command, not ${String(pinWith)}`);
  if (!Number.isInteger(jobs) || jobs < 1) throw new MigrateError(`jobs must be a whole number from 1 up, not ${jobs}`);
  return { cwd: workingFolderOf(given), options: { ...options, to, includeGenerated } };
}

function workingFolderOf({ cwd = "." }: RunOptions): string {
  try {
    return realPath(cwd);
  } catch (error) {
    throw new MigrateError(causeOf(error), cwd);
  }
}

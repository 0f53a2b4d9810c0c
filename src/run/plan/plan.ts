import path from "node:path";
import { byPath, displayPath } from "../../base/files/files.js";
import { unifiedDiff } from "../../base/text/unified-diff.js";
import type { Note } from "../../codemod/findings.js";
import type { Discovery } from "../discover/discover.js";
import { toRunErrors, type Change, type Outcome } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import type { RunError, Summary } from "../run-api.js";
import { isUnblocked } from "../write/decisions.js";
import type { PlanControls } from "./all-files.js";
import { Planner } from "./one-file.js";
import { pinTaskOf, withPins } from "./pins.js";
import { planInRounds } from "./rounds.js";
import type { RuleResults } from "./rule-results.js";

export interface Plan {
  /** The working folder, which displayed paths are relative to. */
  readonly cwd: string;
  readonly outcomes: readonly Outcome[];
  /** The changes to write, in path order. */
  readonly changes: readonly Change[];
  /** The folder the diff's paths are relative to, like "" or "../../": `patch` and `git apply` reject `..` in them. */
  readonly diffRoot: string;
  readonly errors: readonly RunError[];
  /** Notes for the user, other than the transforms' own: on skipped edits and commands that redo the migration. */
  readonly notes: readonly Note[];
  readonly packages?: Summary["packages"];
  readonly ruleResults?: RuleResults | undefined;
  /** True if the `convert` transform would still find something to change. Set only if `findsConvertible` is on. */
  readonly leavesConvertible?: boolean;
}

/** A run's results so far: its checked options, the files found, and the changes computed but not yet written. */
export interface PlannedRun {
  readonly prepared: Prepared;
  readonly discovery: Discovery;
  readonly planned: Plan;
}

type Transformed = Pick<Plan, "outcomes" | "packages">;

export const EMPTY_PLAN: Plan = { cwd: "", outcomes: [], changes: [], diffRoot: "", errors: [], notes: [] };

/** Computes the changes to code and then to `//go:generate` lines. A failure returns the error and the work so far. */
export function plan(prepared: Prepared, discovery: Discovery, controls: PlanControls): Promise<Plan> {
  return planWith(() => planInRounds(prepared, discovery, controls), prepared, discovery, controls);
}

/** Computes the changes again, leaving out some edits by rewrite rules. `skipped` lists their keys for each file. */
export async function replan(
  { prepared, discovery, planned }: PlannedRun,
  skipped: ReadonlyMap<string, readonly string[]>,
  controls: PlanControls,
): Promise<Plan> {
  const isStale = ({ input }: Outcome): boolean =>
    (input.skippedEdits ?? []).join() !== (skipped.get(input.file) ?? []).join();
  const stale = new Set(planned.outcomes.filter(isStale).map(({ input }) => input.file));
  if (stale.size === 0) return planned;
  const inputs = discovery.inputs.map((input) => ({ ...input, skippedEdits: skipped.get(input.file) }));
  // A later round's types depend on the edits in other files, and so do pins.
  const areIndependent = !pinTaskOf(prepared) && !prepared.steps.slice(1).some(({ transform }) => transform.needsTypes);
  if (!areIndependent) return plan(prepared, { ...discovery, inputs }, controls);

  const transformStale = async (): Promise<Transformed> => {
    const only = { ...discovery, inputs: inputs.filter(({ file }) => stale.has(file)) };
    const { outcomes } = await planInRounds(prepared, only, controls);
    const fresh = new Map(outcomes.map((outcome) => [outcome.input.file, outcome]));
    return { outcomes: planned.outcomes.map((old) => fresh.get(old.input.file) ?? old), packages: planned.packages };
  };
  return planWith(transformStale, prepared, discovery, controls);
}

async function planWith(
  transform: () => Promise<Transformed>,
  prepared: Prepared,
  discovery: Discovery,
  controls: PlanControls,
): Promise<Plan> {
  const { rules, settings } = prepared;
  let result: Plan = { ...EMPTY_PLAN, cwd: settings.cwd };
  try {
    const { outcomes, packages } = await transform();
    result = withOutcomes({ ...result, packages }, outcomes);
    if (discovery.errors.length + result.errors.length > 0) return result;
    if (rules.length > 0) {
      const { ruleResults } = await import("./rule-results.js");
      result = { ...result, ruleResults: ruleResults(rules, discovery.inputs, outcomes, settings.cwd) };
    }
    // A text that is not from a file, such as standard input, has no pins.
    const task = discovery.inputs[0]?.bytes ? undefined : pinTaskOf(prepared);
    if (task) {
      const pinned = await withPins(task, prepared, discovery, outcomes, controls.isCheck);
      result = withOutcomes({ ...result, notes: pinned.notes }, pinned.outcomes);
    }
    const leavesConvertible = controls.findsConvertible && (await wouldConvert(prepared, discovery, result.changes));
    return { ...result, leavesConvertible };
  } catch (error) {
    return { ...result, errors: toRunErrors(error) };
  }
}

/** Returns a copy of the run's planned changes, limited to those that the user accepted. */
export async function narrowPlan(run: PlannedRun, accepted: readonly Change[], controls: PlanControls): Promise<Plan> {
  const { prepared, discovery, planned: whole } = run;
  const keptPrograms = whole.changes.filter((change) => !isUnblocked(change, accepted));
  const message = "this program stays, since a pin that you kept still needs it";
  const notes = [...whole.notes, ...keptPrograms.map(({ path }) => ({ path, message }))];
  const leavesConvertible = controls.findsConvertible && (await wouldConvert(prepared, discovery, accepted));
  return { ...whole, changes: accepted, notes, leavesConvertible };
}

export function diffOf({ path: shown, before, after, isNew, isDeleted }: Change, { cwd, diffRoot }: Plan): string {
  const name = displayPath(path.resolve(cwd, diffRoot), path.resolve(cwd, shown));
  return unifiedDiff(name, isNew ? undefined : before, isDeleted ? undefined : after);
}

/** Reports whether, after `changes`, the `convert` transform would still switch an assertion to or from map syntax. */
async function wouldConvert(prepared: Prepared, { inputs }: Discovery, changes: readonly Change[]): Promise<boolean> {
  const planner = new Planner([{ name: "convert", transform: prepared.builtIns.guards.converter }], prepared.settings);
  const newTexts = new Map(changes.map(({ file, after }) => [file, after]));
  for (const input of inputs) {
    const text = newTexts.get(input.file);
    const outcome = await planner.plan(text === undefined ? input : { ...input, bytes: Buffer.from(text) });
    if (outcome?.change) return true;
  }
  return false;
}

function withOutcomes(base: Plan, outcomes: readonly Outcome[]): Plan {
  const changes = outcomes.flatMap(({ change }) => change ?? []).sort(byPath);
  const parentPrefixes = changes.map(({ path }) => /^(?:\.\.\/)*/.exec(path)![0]);
  const diffRoot = parentPrefixes.reduce((longest, each) => (each.length > longest.length ? each : longest), "");
  return { ...base, outcomes, changes, diffRoot, errors: outcomes.flatMap(({ errors }) => errors ?? []) };
}

// Puts the stages of a run in order: options → prepare → discover → plan → verify → write → report.
// Each stage is a function from the earlier stages' results to its own, which does not change afterwards.
// With --skip-broken, plan and verify are repeated, and each time make new results.
import { discover, type InputText } from "./discover/discover.js";
import { gatherFindings, type GatheredFindings } from "./findings/gather.js";
import { toRunErrors } from "./outcome.js";
import type { PlanControls } from "./plan/all-files.js";
import { EMPTY_PLAN, narrowPlan, plan, type Plan, type PlannedRun } from "./plan/plan.js";
import { prepare, type Prepared } from "./prepare/prepare.js";
import type { BuiltIns } from "./prepare/steps.js";
import type { RunError, RunOptions } from "./run-api.js";
import type { Verification } from "./verify/verify.js";
import { writeChanges, type Written } from "./write/write.js";

/** What the command or the Node API gives a run besides the user's options. */
export interface RunEnvironment extends PlanControls {
  readonly builtIns: BuiltIns;
  /** The single text to work on in place of paths, such as standard input. */
  readonly text?: InputText | undefined;
}

/** The results of the stages before `write`. A stage that was not reached has an empty result, or none. */
export interface DryRun extends Omit<PlannedRun, "prepared"> {
  readonly prepared: Prepared | undefined;
  readonly verification?: Verification | undefined;
  readonly gathered?: GatheredFindings | undefined;
  /** The errors of every stage before files are written, in order. */
  readonly errors: readonly RunError[];
}

/** Runs every stage before `write`. A failure is returned in `errors`, and never thrown. */
export async function dryRun(options: RunOptions, environment: RunEnvironment): Promise<DryRun> {
  let prepared: Prepared | undefined;
  try {
    prepared = await prepare(options, environment.builtIns);
    const discovery = await discover(prepared, environment.text);
    const planned = await plan(prepared, discovery, environment);
    const run = { prepared, discovery, planned };
    if (!prepared.options.skipBroken || hasFailed(run)) return withFindings(run, await verifyIfAsked(run, environment));
    const { skipBroken } = await import("./verify/skip-broken.js");
    const compiled = await skipBroken(run, environment);
    return withFindings({ ...run, planned: compiled.planned }, compiled.verification);
  } catch (error) {
    const discovery = { inputs: [], errors: [], notes: [], isExcluded: () => false };
    return { prepared, discovery, planned: EMPTY_PLAN, errors: toRunErrors(error) };
  }
}

/** Limits a run to the changes that the user accepted, and verifies again, since a subset may not compile. */
export async function narrow(run: DryRun, accepted: Plan["changes"], controls: PlanControls): Promise<DryRun> {
  const { prepared, discovery, planned } = run;
  if (!prepared || accepted.length === planned.changes.length) return run;
  const narrowed = {
    prepared,
    discovery,
    planned: await narrowPlan({ prepared, discovery, planned }, accepted, controls),
  };
  return withFindings(narrowed, await verifyIfAsked(narrowed, controls));
}

/** Writes the planned changes, unless an earlier stage has failed. */
export function write({ planned, errors }: DryRun): Written | undefined {
  return errors.length === 0 ? writeChanges(planned.changes) : undefined;
}

function hasFailed({ discovery, planned }: PlannedRun): boolean {
  return discovery.errors.length + planned.errors.length > 0;
}

async function verifyIfAsked(run: PlannedRun, { progress }: PlanControls): Promise<Verification | undefined> {
  if (!run.prepared.options.verify || hasFailed(run)) return undefined;
  const { verify } = await import("./verify/verify.js");
  return verify(run.prepared, run.planned.changes, progress);
}

function withFindings(run: PlannedRun, verification: Verification | undefined): DryRun {
  const { prepared, discovery, planned } = run;
  const gathered = gatherFindings(run, verification);
  const errors = [discovery, planned, verification, gathered].flatMap((stage) => stage?.errors ?? []);
  return { prepared, discovery, planned, verification, gathered, errors };
}

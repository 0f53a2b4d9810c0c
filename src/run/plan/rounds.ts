// A transform that asks about types must see every file as the transforms before it left it, so it starts a new round
// over all the files. With steps A, B and C, of which B needs types, the rounds are [A] and [B, C].
import { byPath } from "../../base/files/files.js";
import type { Tools } from "../../codemod/session.js";
import { Workspace } from "../../go/packages/workspace.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Checker } from "../../go/toolchain/checker.js";
import type { Discovery } from "../discover/discover.js";
import { sumOfStats, type Outcome, type Progress } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import { rulesAmong, type Step } from "../prepare/steps.js";
import type { Summary } from "../run-api.js";
import { planAll, type PlanControls } from "./all-files.js";
import { Planner } from "./one-file.js";

/** Runs the transforms on every file. Returns each file's result in path order, and counts of type-checked packages. */
export async function planInRounds(
  prepared: Prepared,
  { inputs, errors }: Discovery,
  controls: PlanControls,
): Promise<{ outcomes: Outcome[]; packages: Summary["packages"] }> {
  const { options, steps, settings, toolchain } = prepared;
  const { progress } = controls;
  const settles = options.verify === true && errors.length === 0;
  const outcomes = new Map<string, Outcome>();
  let checker: Checker | undefined;
  const startChecker = async (): Promise<Checker> => {
    const { Checker } = await import("../../go/toolchain/checker.js");
    checker ??= new Checker(toolchain!, settings.cwd, progress?.onBuild, progress?.onWait);
    const changes = [...outcomes.values()].flatMap(({ change }) => (change?.location === undefined ? [] : change));
    checker.overlay(Object.fromEntries(changes.map(({ location, after }) => [location!, after])));
    return checker;
  };
  try {
    const all = split(steps);
    const hasTypedRule = rulesAmong(steps.filter(({ transform }) => transform.needsTypes)).length > 0;
    // With --verify, the compiler reports what the edits break.
    const checksResult = hasTypedRule && !options.verify;
    const logsEdits = checksResult || options.skipBroken === true;
    for (const round of all) {
      const tools = round[0]!.transform.needsTypes ? { checker: await startChecker() } : {};
      const keepsRevisions = logsEdits || round !== all.at(-1);
      const planner = new Planner(round, { ...settings, keepsRevisions, logsEdits }, tools);
      const roundInputs =
        outcomes.size === 0 ? inputs : inputs.map((input) => ({ ...input, earlier: outcomes.get(input.file)?.change }));
      let planned = await planAll(roundInputs, planner, controls, options.jobs);
      const hasFailed = planned.some(({ errors }) => errors);
      // If any rule has a condition on a type, the rules before it may use the type checker too.
      const retriesWithTypes = settles || (hasTypedRule && !tools.checker && rulesAmong(round).length > 0);
      if (retriesWithTypes && !hasFailed && planned.some(({ unprovenSource }) => unprovenSource !== undefined))
        planned = await replanWithTypes(planned, planner, { checker: await startChecker(), settles }, progress);
      if (checker?.failure) throw checker.failure;
      for (const outcome of planned)
        outcomes.set(outcome.input.file, joined(outcomes.get(outcome.input.file), outcome));
      if (hasFailed) break;
    }
    let sorted = [...outcomes.values()].sort((a, b) => byPath(a.input, b.input));
    if (checksResult && checker && !sorted.some((outcome) => outcome.errors)) {
      const { withTypeErrors } = await import("../blame/broken-by-rules.js");
      sorted = withTypeErrors(sorted, checker, prepared);
    }
    const needsTypes = steps.some(({ transform }) => transform.needsTypes);
    return { outcomes: sorted, packages: needsTypes ? checker?.countPackages() : undefined };
  } finally {
    await checker?.stop();
  }
}

/** Reruns the transforms with go/types on each file that source analysis left in doubt. Returns all files' results. */
async function replanWithTypes(
  outcomes: readonly Outcome[],
  { steps, settings }: Planner,
  tools: Required<Tools>,
  progress: Progress | undefined,
): Promise<Outcome[]> {
  const replanned = [...outcomes];
  for (const [index, { input, unprovenSource }] of outcomes.entries()) {
    if (unprovenSource === undefined) continue;
    progress?.update("Asking the type checker", index, outcomes.length);
    // Checking downloads missing packages. The checker sees one target and the proof all, so the proof is tried first.
    const folders = tools.checker.check(new SourceFile(unprovenSource, input.location), { runCgo: true }).folders();
    const planner = new Planner(steps, settings, tools, new Workspace(settings.cwd, folders));
    replanned[index] = (await planner.plan(input)) ?? { input };
  }
  return replanned;
}

function split(steps: readonly Step[]): Step[][] {
  const rounds: Step[][] = [];
  for (const step of steps) {
    if (step.transform.needsTypes || rounds.length === 0) rounds.push([]);
    rounds.at(-1)!.push(step);
  }
  return rounds;
}

function joined(earlier: Outcome | undefined, later: Outcome): Outcome {
  if (!earlier) return later;
  return {
    ...later,
    findings: [...(earlier.findings ?? []), ...(later.findings ?? [])],
    notes: [...(earlier.notes ?? []), ...(later.notes ?? [])],
    tallies: [...(earlier.tallies ?? []), ...(later.tallies ?? [])],
    edits: [...(earlier.edits ?? []), ...(later.edits ?? [])],
    stats: sumOfStats([earlier, later]),
    skippedGenerated: earlier.skippedGenerated || later.skippedGenerated,
  };
}

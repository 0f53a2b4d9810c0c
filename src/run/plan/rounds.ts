// A transform that asks about types must see every file as the transforms before it left it, not only its own.
// So each such transform starts a new round over all the files.
import { byPath } from "../../base/files/files.js";
import type { Toolchain } from "../../go/packages/targets.js";
import type { Checker } from "../../go/toolchain/checker.js";
import { sumOfStats, type Input, type Outcome } from "../outcome.js";
import { rulesAmong, type Step } from "../prepare/steps.js";
import type { Summary } from "../run-api.js";
import { planAll, type Pace } from "./all-files.js";
import { Planner, type Settings } from "./one-file.js";
import { settle } from "./unproven.js";

export interface Rounds extends Pace {
  readonly settings: Settings;
  /** It is there if anything needs Go. */
  readonly toolchain: Toolchain | undefined;
  /** Whether the type checker is to settle what the proof leaves unknown. */
  readonly settles: boolean;
  /** Called before the type checker is built, which can take a while. */
  readonly onBuild?: (() => void) | undefined;
  /** Called now and then while the thread waits for Go to load packages. */
  readonly onWait?: (() => void) | undefined;
}

export interface Plan {
  readonly outcomes: Outcome[];
  /** It is there if a transform needs types. */
  readonly packages: Summary["packages"];
}

export async function planInRounds(inputs: readonly Input[], steps: readonly Step[], rounds: Rounds): Promise<Plan> {
  const { settings, toolchain } = rounds;
  const outcomes = new Map<string, Outcome>();
  let checker: Checker | undefined;
  const startChecker = async (): Promise<Checker> => {
    const { Checker } = await import("../../go/toolchain/checker.js");
    checker ??= new Checker(toolchain!, settings.cwd, rounds.onBuild, rounds.onWait);
    const changes = [...outcomes.values()].flatMap(({ change }) => (change?.location === undefined ? [] : change));
    checker.overlay(Object.fromEntries(changes.map(({ location, after }) => [location!, after])));
    return checker;
  };
  try {
    const all = split(steps);
    const hasTypedRule = rulesAmong(steps.filter(({ transform }) => transform.needsTypes)).length > 0;
    for (const round of all) {
      const tools = round[0]!.transform.needsTypes ? { checker: await startChecker() } : {};
      const planner = new Planner(round, { ...settings, keepsSteps: round !== all.at(-1) }, tools);
      const drafts =
        outcomes.size === 0 ? inputs : inputs.map((input) => ({ ...input, earlier: outcomes.get(input.file)?.change }));
      let planned = await planAll(drafts, planner, rounds);
      const hasFailed = planned.some(({ errors }) => errors);
      // One rule's condition on a type makes it a run with types for the rules before it too.
      const asksAgain = rounds.settles || (hasTypedRule && !tools.checker && rulesAmong(round).length > 0);
      if (asksAgain && !hasFailed && planned.some(({ doubted }) => doubted !== undefined))
        planned = await settle(planned, planner, await startChecker(), rounds);
      if (checker?.failure) throw checker.failure;
      for (const outcome of planned)
        outcomes.set(outcome.input.file, joined(outcomes.get(outcome.input.file), outcome));
      if (hasFailed) break;
    }
    const sorted = [...outcomes.values()].sort((a, b) => byPath(a.input, b.input));
    const needsTypes = steps.some(({ transform }) => transform.needsTypes);
    return { outcomes: sorted, packages: needsTypes ? checker?.countPackages() : undefined };
  } finally {
    await checker?.stop();
  }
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
    stats: sumOfStats([earlier, later]),
    skippedGenerated: earlier.skippedGenerated || later.skippedGenerated,
  };
}

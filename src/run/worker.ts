// The entry point of a worker thread.
import { sendLogsToStderr } from "./logs.js";
import type { Input, Outcome } from "./model.js";
import { Planner, type Settings } from "./planner.js";
import { stepFrom, type Recipe, type Step } from "./steps.js";

export interface WorkerSetup {
  readonly recipes: readonly Recipe[];
  readonly settings: Settings;
  readonly logToStderr: boolean;
}

let planner: Planner | undefined;

export default async function planBatch({
  setup,
  inputs,
}: {
  setup: WorkerSetup;
  inputs: readonly Input[];
}): Promise<Outcome[]> {
  planner ??= await start(setup);
  const outcomes: Outcome[] = [];
  for (const input of inputs) {
    const outcome = await planner.plan(input);
    if (outcome) outcomes.push(outcome);
  }
  return outcomes;
}

async function start({ recipes, settings, logToStderr }: WorkerSetup): Promise<Planner> {
  if (logToStderr) sendLogsToStderr();
  const steps: Step[] = [];
  for (const recipe of recipes) steps.push(await stepFrom(recipe));
  return new Planner(steps, settings);
}

// What a worker thread does.
import { Planner, type Settings } from "../one-file.js";
import type { Input, Outcome } from "../../outcome.js";
import { stepFrom, type BuiltIns, type Recipe, type Step } from "../../prepare/steps.js";
import { sendLogsToStderr } from "./logs.js";

export interface WorkerSetup {
  readonly recipes: readonly Recipe[];
  readonly settings: Settings;
  readonly logToStderr: boolean;
}

export interface WorkerTask {
  readonly setup: WorkerSetup;
  readonly inputs: readonly Input[];
}

export function batchPlanner(builtIns: BuiltIns): (batch: WorkerTask) => Promise<Outcome[]> {
  let planner: Planner | undefined;
  return async ({ setup, inputs }) => {
    planner ??= await start(setup, builtIns);
    const outcomes: Outcome[] = [];
    for (const input of inputs) {
      const outcome = await planner.plan(input);
      if (outcome) outcomes.push(outcome);
    }
    return outcomes;
  };
}

async function start({ recipes, settings, logToStderr }: WorkerSetup, builtIns: BuiltIns): Promise<Planner> {
  if (logToStderr) sendLogsToStderr();
  const steps: Step[] = [];
  for (const recipe of recipes) steps.push(await stepFrom(recipe, builtIns));
  return new Planner(steps, settings);
}

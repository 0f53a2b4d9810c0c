// What a worker thread does.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Planner, type Settings } from "../one-file.js";
import type { Input, Outcome } from "../../outcome.js";
import { stepFrom, type BuiltIns, type Recipe, type Step } from "../../prepare/steps.js";
import { sendLogsToStderr } from "./logs.js";

export interface WorkerTask {
  readonly recipes: readonly Recipe[];
  readonly settings: Settings;
  readonly logToStderr: boolean | undefined;
  readonly inputs: readonly Input[];
}

export function batchPlanner(builtIns: BuiltIns): (task: WorkerTask) => Promise<Outcome[]> {
  let planner: Planner | undefined;
  return async (task) => {
    planner ??= await start(task, builtIns);
    return planBatch(task.inputs, planner);
  };
}

export async function planBatch(batch: readonly Input[], planner: Planner): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const input of batch) {
    // A worker that has finished gets its next batch in a turn of the main thread's event loop.
    await nextTurn();
    const outcome = await planner.plan(input);
    if (outcome) outcomes.push(outcome);
  }
  return outcomes;
}

async function start({ recipes, settings, logToStderr }: WorkerTask, builtIns: BuiltIns): Promise<Planner> {
  if (logToStderr) sendLogsToStderr();
  const steps: Step[] = [];
  for (const recipe of recipes) steps.push(await stepFrom(recipe, builtIns));
  return new Planner(steps, settings);
}

import { setImmediate as nextTurn } from "node:timers/promises";
import { Planner, type Settings } from "../one-file.js";
import type { Input, Outcome } from "../../outcome.js";
import { stepFrom, type BuiltIns, type StepSource, type Step } from "../../prepare/steps.js";
import { exitError, forbidExit } from "./exit.js";
import { sendLogsToStderr, type Logs } from "./logs.js";

export interface WorkerTask {
  readonly stepSources: readonly StepSource[];
  readonly settings: Settings;
  readonly logs: Logs | undefined;
  readonly inputs: readonly Input[];
}

/** Returns the function that a worker thread runs for each batch. The first call loads the transforms. */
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
    // The script may have caught the error that its `process.exit` threw.
    if (exitError) {
      const errors = outcome?.errors ?? [{ path: input.path, message: exitError.message }];
      return [...outcomes, { input, errors, endsRun: true }];
    }
    if (outcome) outcomes.push(outcome);
    if (outcome?.endsRun) break;
  }
  return outcomes;
}

async function start({ stepSources, settings, logs }: WorkerTask, builtIns: BuiltIns): Promise<Planner> {
  forbidExit();
  if (logs) sendLogsToStderr(logs);
  const steps: Step[] = [];
  for (const loadedFrom of stepSources) steps.push(await stepFrom(loadedFrom, builtIns));
  return new Planner(steps, settings);
}

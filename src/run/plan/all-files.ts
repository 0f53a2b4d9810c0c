import os from "node:os";
import { searchSeconds } from "../../base/time-limit.js";
import type { Planner } from "./one-file.js";
import type { Input, Outcome, Progress } from "../outcome.js";
import { isBuiltIn, rulesAmong } from "../prepare/steps.js";
import type { Logs } from "./threads/logs.js";

/** Settings for computing a run's changes that come from the calling code, and not from the user's options. */
export interface PlanControls {
  /** Whether any change fails the run, as under `--check`. */
  readonly isCheck?: boolean | undefined;
  /** Whether to find out if `-t convert` would still change any file, which reads the files once more. */
  readonly findsConvertible?: boolean;
  readonly progress?: Progress | undefined;
  /** If set, worker threads redirect a transform script's console output to standard error, with these settings. */
  readonly logs?: Logs;
}

/** Files are processed on one thread for `trialMs`. Workers start if the rest would take longer than `worthMs`. */
const USUAL_START = { trialMs: 200, worthMs: 2000 };
/**
 * Longer delays for starting workers when rules run on two cores. V8 spends seconds of the second core optimizing the
 * rules' code, and does so again for each worker. The main thread is slow meanwhile, so a short trial would
 * overestimate the remaining time.
 */
const LATE_START = { trialMs: 2000, worthMs: 5000 };
const MAX_DEFAULT_JOBS = 8;

/** Transforms the files in memory, on threads if that is faster. Returns results in order, omitting skipped files. */
export async function planAll(
  inputs: readonly Input[],
  planner: Planner,
  { progress, logs }: PlanControls,
  maxJobs: number | undefined,
): Promise<Outcome[]> {
  // Check the time limit's setting now, and not only once a search is slow.
  searchSeconds();
  const jobs = maxJobs ?? Math.min(os.availableParallelism(), MAX_DEFAULT_JOBS);
  // Threads help scripts, which spend their time parsing, and not built-in transforms, which spend it reading. A
  // function cannot be sent to a thread, and nor can the type checker, which has threads of its own.
  const isSendable = !planner.tools.checker && planner.steps.every(({ loadedFrom }) => loadedFrom);
  const canShare = jobs > 1 && isSendable && !planner.steps.every(isBuiltIn);
  const isCoreBusy = os.availableParallelism() <= 2 && rulesAmong(planner.steps).length > 0;
  const { trialMs, worthMs } = isCoreBusy ? LATE_START : USUAL_START;
  const outcomes: Outcome[] = [];
  let started: number | undefined;
  for (let index = 0; index < inputs.length; index++) {
    progress?.update("Reading files", index, inputs.length);
    const planning = planner.plan(inputs[index]!);
    if (!planning) continue;
    const outcome = await planning;
    outcomes.push(outcome);
    if (outcome.endsRun) break;
    if (!canShare) continue;

    // The first file pays for warming up, so it is left out of the estimate.
    started ??= performance.now();
    const elapsed = performance.now() - started;
    const rest = inputs.length - index - 1;
    if (elapsed > trialMs && rest > 1 && (elapsed / (index + 1)) * rest > worthMs) {
      const { planInWorkers } = await import("./threads/pool.js");
      const report = (done: number): void => progress?.update("Reading files", index + done, inputs.length);
      return outcomes.concat(await planInWorkers(inputs.slice(index + 1), planner, { jobs, logs }, report));
    }
  }
  return outcomes;
}

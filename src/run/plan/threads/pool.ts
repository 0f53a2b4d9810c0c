import { pathToFileURL } from "node:url";
import { SHARE_ENV } from "node:worker_threads";
import { causeOf, MigrateError } from "../../../base/errors.js";
import { installedFile } from "../../../base/installation.js";
import type { Planner } from "../one-file.js";
import type { Input, Outcome } from "../../outcome.js";
import { planBatch, type WorkerTask } from "./worker.js";

const MAX_BATCH = 16;
/** The size of a worker's young generation: large enough that most syntax trees die before they must be copied. */
const YOUNG_GENERATION_MB = 192;

/** Transforms the files in batches on worker threads. This thread takes some too, as workers are slow to start. */
export async function planInWorkers(
  inputs: readonly Input[],
  planner: Planner,
  { jobs, logs }: Pick<WorkerTask, "logs"> & { jobs: number },
  report: (done: number) => void,
): Promise<Outcome[]> {
  const { Tinypool } = await import("tinypool");
  const size = Math.min(MAX_BATCH, Math.ceil(inputs.length / jobs / 4));
  const batches = Array.from({ length: Math.ceil(inputs.length / size) }, (_, index) =>
    inputs.slice(index * size, (index + 1) * size),
  );
  const threads = Math.min(jobs - 1, batches.length);
  const stepSources = planner.steps.map(({ loadedFrom }) => loadedFrom!);
  const filename = pathToFileURL(installedFile("dist/js/worker.js")).href;
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    // With Atomics an idle thread blocks, which would stall any timers that a script has set.
    useAtomics: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    // On Windows, a thread's own copy of the environment would tell PATH from Path. Tinypool passes this to Node.
    env: SHARE_ENV as unknown as Record<string, string>,
  });
  // A script's timer can fail while its thread has no batch.
  let idleFailure: MigrateError | undefined;
  pool.on("error", (error) => (idleFailure ??= new MigrateError(`a worker thread failed: ${causeOf(error)}`)));
  const planThere = async (batch: readonly Input[]): Promise<Outcome[]> => {
    const task: WorkerTask = { stepSources, settings: planner.settings, logs, inputs: batch };
    try {
      return (await pool.run(task)) as Outcome[];
    } catch (error) {
      const message = `a worker thread failed at this file or one of the next ${batch.length - 1}: ${causeOf(error)}`;
      throw new MigrateError(message, batch[0]!.path);
    }
  };

  const outcomes: Outcome[][] = [];
  let taken = 0;
  let done = 0;
  const takeBatches = async (plan: (batch: readonly Input[]) => Promise<Outcome[]>): Promise<void> => {
    while (taken < batches.length) {
      const index = taken++;
      const planned = await plan(batches[index]!);
      outcomes[index] = planned;
      if (planned.at(-1)?.endsRun) taken = batches.length;
      done += batches[index]!.length;
      report(done);
    }
  };
  try {
    const workers = Array.from({ length: threads }, () => takeBatches(planThere));
    await Promise.all([...workers, takeBatches((batch) => planBatch(batch, planner))]);
    if (idleFailure) throw idleFailure;
    return outcomes.flat();
  } finally {
    // After a failure, no thread takes any more.
    taken = batches.length;
    await pool.destroy();
  }
}

import { pathToFileURL } from "node:url";
import { SHARE_ENV } from "node:worker_threads";
import { causeOf, MigrateError } from "../../../base/errors.js";
import { installedFile } from "../../../base/installation.js";
import type { Planner } from "../one-file.js";
import type { Input, Outcome } from "../../outcome.js";
import type { Pace } from "../all-files.js";
import type { WorkerSetup } from "./worker.js";

const MAX_BATCH = 16;
/** With room for the trees of most files, they die young, and the collector need not copy them. */
const YOUNG_GENERATION_MB = 192;

export async function planInWorkers(
  inputs: readonly Input[],
  planner: Planner,
  pace: Pace & { jobs: number },
  report: (done: number) => void,
): Promise<Outcome[]> {
  const { Tinypool } = await import("tinypool");
  const size = Math.min(MAX_BATCH, Math.ceil(inputs.length / pace.jobs / 4));
  const batches = Array.from({ length: Math.ceil(inputs.length / size) }, (_, index) =>
    inputs.slice(index * size, (index + 1) * size),
  );
  const threads = Math.min(pace.jobs, batches.length);
  const setup: WorkerSetup = {
    recipes: planner.steps.map(({ recipe }) => recipe!),
    settings: planner.settings,
    logToStderr: pace.logToStderr ?? false,
  };
  const filename = pathToFileURL(installedFile("dist/js/worker.js")).href;
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    // With Atomics an idle thread blocks, which would stall any timers that a script has set.
    useAtomics: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    // A thread's own copy would tell PATH from Path, as Windows does not. Tinypool hands this to Node as it is.
    env: SHARE_ENV as unknown as Record<string, string>,
  });
  let done = 0;
  const planBatch = async (batch: readonly Input[]): Promise<Outcome[]> => {
    const outcomes = (await pool.run({ setup, inputs: batch }).catch((error: unknown) => {
      throw new MigrateError(
        `a worker thread failed at this file or one of the next ${batch.length - 1}: ${causeOf(error)}`,
        batch[0]!.path,
      );
    })) as Outcome[];
    done += batch.length;
    report(done);
    return outcomes;
  };
  try {
    return (await Promise.all(batches.map(planBatch))).flat();
  } finally {
    await pool.destroy();
  }
}

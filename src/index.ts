// The public API. Whatever is exported here stays supported.
import { MigrateError } from "./base/errors.js";
import { BUILT_INS } from "./built-ins.js";
import { describeError } from "./run/outcome.js";
import { finish } from "./run/result.js";
import type { RunOptions, RunResult, SourceOptions, SourceResult } from "./run/run-api.js";
import { dryRun, write } from "./run/run.js";

export type * from "./public-types.js";

/**
 * Plans a migration of some paths, and writes it if `write` is set.
 * It prints nothing and does not reject: whatever goes wrong is in `errors`.
 */
export async function run(options: RunOptions = {}): Promise<RunResult> {
  const preview = await dryRun(options, { builtIns: BUILT_INS });
  const written = options.write ? write(preview) : undefined;
  return finish(preview, written).result;
}

/** Returns the result of transforming one text in memory. It rejects if a transform cannot be loaded or fails. */
export async function transformSource(source: string, options: SourceOptions = {}): Promise<SourceResult> {
  const { cwd, to, transforms, includeGenerated, path } = options;
  const preview = await dryRun(
    { cwd, to, transforms, includeGenerated, options: options.options },
    { builtIns: BUILT_INS, text: { bytes: Buffer.from(source), path } },
  );
  const { files, findings, notes, errors, summary } = finish(preview).result;
  if (errors.length > 0) throw new MigrateError(errors.map(describeError).join("\n"));
  return { source: files[0]?.after ?? source, findings, ...(notes && { notes }), stats: summary.stats };
}

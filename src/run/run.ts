import { MigrateError } from "../go/errors.js";
import type { RunError, RunOptions, RunResult, SourceOptions, SourceResult } from "./api.js";
import { Pipeline } from "./pipeline.js";

/**
 * Plans a migration of some paths, and writes it if `write` is set.
 * It prints nothing and does not reject: whatever goes wrong is in `errors`.
 */
export async function run(options: RunOptions = {}): Promise<RunResult> {
  const pipeline = new Pipeline(options);
  await pipeline.plan();
  if (options.write) pipeline.write();
  return pipeline.result();
}

/** Transforms one text, and writes nothing. It rejects if a transform cannot be loaded or fails. */
export async function transformSource(source: string, options: SourceOptions = {}): Promise<SourceResult> {
  const { cwd, to, transforms, includeGenerated, path } = options;
  const pipeline = new Pipeline(
    { cwd, to, transforms, includeGenerated, options: options.options },
    { text: { bytes: Buffer.from(source), path } },
  );
  await pipeline.plan();
  const { files, findings, errors, summary } = pipeline.result();
  if (errors.length > 0) throw new MigrateError(errors.map(describeError).join("\n"));
  return { source: files[0]?.after ?? source, findings, stats: summary.stats };
}

export function describeError({ path, line, column, message }: RunError): string {
  const place = [path, line, column].filter((part) => part !== undefined).join(":");
  return place ? `${place}: ${message}` : message;
}

import { MigrateError } from "../base/errors.js";
import { BUILT_INS } from "../built-ins.js";
import { explanationOf } from "../explanations.js";
import { describeError, toRunErrors } from "../run/outcome.js";
import { diffOf } from "../run/plan/plan.js";
import { sendLogsToStderr } from "../run/plan/threads/logs.js";
import { finish } from "../run/result.js";
import type { RunResult } from "../run/run-api.js";
import { dryRun, narrow, write, type DryRun, type RunEnvironment } from "../run/run.js";
import { findConfig } from "./find-config.js";
import { parseArguments, type CliOptions } from "./options.js";
import { Output, printable, type Streams } from "./output.js";
import { ProgressLine } from "./progress.js";
import { FORMATS } from "./reports/formats.js";
import { printReport, showsSummary } from "./reports/report.js";
import { formatErrors, formatWarning } from "./reports/text.js";
import { textFor } from "./standard-input.js";

const DONE = 0;
const CHECK_FAILED = 1;
const ERROR = 2;
const INTERRUPTED = 130;

/** Runs the command and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  let streams = streamsFor({});
  try {
    const request = parseArguments(args);
    if (request.kind === "print") return await streams.out.print(request.text).then(() => DONE);
    const { options } = request;
    streams = streamsFor(options);
    if (options.explain !== undefined) {
      const { explainCode } = await import("./explain.js");
      await streams.out.print(explainCode(options.explain));
    } else if (options.tree) {
      const { printTrees } = await import("./tree.js");
      await printTrees(options, streams.out);
    } else return await unlessAbandoned(migrate(options, streams), streams.err);
    return DONE;
  } catch (error) {
    await streams.err.print(formatErrors(toRunErrors(error), streams.err.colors));
    return ERROR;
  }
}

function streamsFor({ color = "auto", format }: Partial<CliOptions>): Streams {
  const err = new Output(process.stderr, color, format === "github");
  return { out: new Output(process.stdout, color), err };
}

async function migrate(given: CliOptions, streams: Streams): Promise<number> {
  const { out, err } = streams;
  const options = await withFoundConfig(given, err);
  if (options.interactive && !(process.stdin.isTTY && process.stderr.isTTY)) {
    throw new MigrateError(
      "--interactive needs a terminal; without one, preview with no options and apply with --write",
    );
  }
  const logs = { areForGitHub: options.format === "github" };
  if (options.transforms) sendLogsToStderr(logs);
  const text = await textFor(options);
  const progress =
    process.stderr.isTTY && !options.quiet && process.env.TERM !== "dumb" ? new ProgressLine() : undefined;
  const environment: RunEnvironment = {
    builtIns: BUILT_INS,
    text,
    isCheck: options.check,
    findsConvertible: showsSummary(options) && options.to !== undefined && !options.transforms?.includes("convert"),
    progress,
    logs,
  };
  let preview: DryRun;
  try {
    preview = await dryRun(options, environment);
    progress?.clear();
    if (options.interactive && preview.errors.length === 0) {
      const { planned } = preview;
      const diffs = options.format === "diff" ? out : err;
      const { review } = await import("./prompt.js");
      const accepted = await review(planned.changes, (change) => diffs.print(diffs.diff(diffOf(change, planned))));
      if (!accepted) return await err.print("\nNothing was written.\n").then(() => INTERRUPTED);
      preview = await narrow(preview, accepted, environment);
    }
  } finally {
    progress?.stop();
  }

  const { beforeWrite } = FORMATS[options.format];
  if (beforeWrite) await out.print(beforeWrite(finish(preview), options, out));
  const writing = options.write || options.interactive ? await uninterrupted(() => write(preview)) : undefined;
  const finished = finish(preview, writing?.value);
  await printReport(finished, { ...options, ...finished.prepared?.options }, streams);
  return writing?.interrupted ? INTERRUPTED : statusOf(finished.result, options);
}

/** Returns the options with the nearest configuration file, unless they have --config or --no-config. */
async function withFoundConfig(options: CliOptions, err: Output): Promise<CliOptions> {
  if (options.config !== undefined || options.hasNoConfig) return options;
  const { config, note } = await findConfig(options, process.cwd());
  if (note?.isWarning) await err.print(formatWarning(note, err.colors));
  else if (note && !options.quiet) await err.print(`${printable(describeError(note))}\n`);
  return { ...options, config };
}

function statusOf({ files, findings, errors }: RunResult, { check, strict }: CliOptions): number {
  if (errors.length > 0) return ERROR;
  const failed = (check && files.length > 0) || (strict && findings.some(({ code }) => !explanationOf(code).isNote));
  return failed ? CHECK_FAILED : DONE;
}

/** Runs `work` with Ctrl-C and other signals held back. Returns its value, and whether a signal came meanwhile. */
async function uninterrupted<T>(work: () => T): Promise<{ value: T; interrupted: boolean }> {
  let interrupted = false;
  const note = (): void => {
    interrupted = true;
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, note);
  const value = work();
  // A signal is delivered in the next full turn of the event loop.
  await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
  for (const signal of signals) process.off(signal, note);
  return { value, interrupted };
}

/**
 * Returns `work`, but fails with a message if a script throws from a timer or returns a promise that never settles.
 * Node would otherwise print a stack, or exit in silence.
 */
function unlessAbandoned(work: Promise<number>, err: Output): Promise<number> {
  return new Promise((resolve, reject) => {
    process.once("beforeExit", () => reject(new MigrateError("a transform returned a promise that never settled")));
    process.once("uncaughtException", (error) => {
      const message = `a transform failed outside its own call: ${toRunErrors(error)[0]!.message}`;
      void err.print(formatErrors([{ message }], err.colors));
      process.exit(ERROR);
    });
    work.then(resolve, reject);
  });
}

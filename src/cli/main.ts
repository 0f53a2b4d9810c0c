import { MigrateError } from "../base/errors.js";
import { BUILT_INS } from "../built-ins.js";
import type { Note } from "../codemod/findings.js";
import { explanationOf } from "../explanations.js";
import { MAX_FILE_BYTES } from "../go/syntax/limits.js";
import { toRunErrors } from "../run/outcome.js";
import { sendLogsToStderr } from "../run/plan/threads/logs.js";
import type { RunResult } from "../run/run-api.js";
import { Pipeline } from "../run/run.js";
import { adviceFor } from "./advice.js";
import { gitApplyAdvice } from "./git-apply.js";
import { parseArguments, type CliOptions } from "./options.js";
import { Output, printable } from "./output.js";
import { withPointer } from "./pointers.js";
import { ProgressLine } from "./progress.js";
import { jsonReport } from "./reports/json.js";
import { formatErrors, formatFindings, formatSummary, formatWarning } from "./reports/text.js";

const DONE = 0;
const CHECK_FAILED = 1;
const ERROR = 2;
const INTERRUPTED = 130;

interface Streams {
  readonly out: Output;
  readonly err: Output;
}

/** Runs the command and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const streams = { out: new Output(process.stdout), err: new Output(process.stderr) };
  try {
    const request = parseArguments(args);
    if (request.kind === "run") return await unlessAbandoned(migrate(request.options, streams));
    await streams.out.print(request.text);
    return DONE;
  } catch (error) {
    await streams.err.print(formatErrors(toRunErrors(error), streams.err.colors));
    return ERROR;
  }
}

async function migrate(options: CliOptions, streams: Streams): Promise<number> {
  const { out, err } = streams;
  if (options.interactive && !(process.stdin.isTTY && process.stderr.isTTY)) {
    throw new MigrateError(
      "--interactive needs a terminal; without one, preview with no options and apply with --write",
    );
  }
  if (options.transforms) sendLogsToStderr();
  const text = options.paths[0] === "-" ? { bytes: await readStandardInput(), path: options.stdinFilename } : undefined;
  const progress =
    process.stderr.isTTY && !options.quiet && process.env.TERM !== "dumb" ? new ProgressLine() : undefined;
  const onBuild = progress && ((): void => progress.say("Building the type checker, once for this version of Go…"));
  const pipeline = new Pipeline(options, {
    builtIns: BUILT_INS,
    text,
    progress: progress?.update,
    onBuild,
    onWait: progress && ((): void => progress.showWaiting("Go is loading packages")),
    logToStderr: true,
  });
  const showsDiff = options.format === "diff" && !options.list;
  try {
    await pipeline.plan();
    progress?.clear();
    if (options.interactive && pipeline.errors.length === 0) {
      const diffs = showsDiff ? out : err;
      const { review } = await import("./prompt.js");
      const accepted = await review(pipeline.changes, (change) => diffs.print(diffs.diff(pipeline.diffOf(change))));
      if (!accepted) return await err.print("\nNothing was written.\n").then(() => INTERRUPTED);
      await pipeline.narrow(accepted);
    }
  } finally {
    progress?.stop();
  }

  if (options.list) await out.print(pipeline.changes.map(({ path }) => `${printable(path)}\n`).join(""));
  if (showsDiff && text && pipeline.errors.length === 0) await out.print(pipeline.changes[0]?.after ?? text.bytes);
  if (showsDiff && !text && !options.quiet && !options.interactive) {
    await out.print(
      pipeline
        .result()
        .files.map(({ diff }) => out.diff(diff))
        .join(""),
    );
  }
  const interrupted = (options.write || options.interactive) && (await uninterrupted(() => pipeline.write()));
  const result = await report(pipeline, options, streams);
  return interrupted ? INTERRUPTED : statusOf(result, options);
}

async function report(pipeline: Pipeline, options: CliOptions, { out, err }: Streams): Promise<RunResult> {
  const result = pipeline.result();
  if (options.format === "json") await out.print(jsonReport(result));
  if (options.format === "sarif") await out.print((await import("./reports/sarif.js")).sarifReport(result));
  const errors = result.errors.map((error) => withPointer(error, options));
  await err.print(formatFindings(result.findings, err.colors) + formatErrors(errors, err.colors));
  const warnings: Note[] = result.notes?.filter(({ isWarning }) => isWarning) ?? [];
  if (pipeline.inputs.length === 0 && result.errors.length === 0)
    warnings.push({ message: `no Go file was found in ${options.paths.join(", ")}` });
  await err.print(warnings.map((warning) => formatWarning(warning, err.colors)).join(""));
  if (options.quiet || options.paths[0] === "-") return result;
  const advice = [...(await adviceFor(pipeline, options)), ...gitApplyAdvice(pipeline, options)];
  await err.print(formatSummary(result, options, advice));
  return result;
}

function statusOf({ files, findings, errors }: RunResult, { check, strict }: CliOptions): number {
  if (errors.length > 0) return ERROR;
  const failed = (check && files.length > 0) || (strict && findings.some(({ code }) => !explanationOf(code).isNote));
  return failed ? CHECK_FAILED : DONE;
}

/** Holds back Ctrl-C until the work is done, and returns whether there was one. */
async function uninterrupted(work: () => void): Promise<boolean> {
  let interrupted = false;
  const note = (): void => {
    interrupted = true;
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, note);
  work();
  // A signal is delivered in the next full turn of the event loop.
  await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
  for (const signal of signals) process.off(signal, note);
  return interrupted;
}

/** A script can throw from a timer, or return a promise that never settles. Node would print a stack, or exit in silence. */
function unlessAbandoned(work: Promise<number>): Promise<number> {
  return new Promise((resolve, reject) => {
    process.once("beforeExit", () => reject(new MigrateError("a transform returned a promise that never settled")));
    process.once("uncaughtException", (error) => {
      process.stderr.write(`error: a transform failed outside its own call: ${toRunErrors(error)[0]!.message}\n`);
      process.exit(ERROR);
    });
    work.then(resolve, reject);
  });
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk as Buffer);
    length += (chunk as Buffer).length;
    // One byte too many is enough for the limit to be reported.
    if (length > MAX_FILE_BYTES) break;
  }
  return Buffer.concat(chunks);
}

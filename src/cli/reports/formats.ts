// The values of `--format`, and what each prints on standard output.
import type { Finding, Note } from "../../codemod/findings.js";
import type { FinishedRun } from "../../run/result.js";
import type { CliOptions } from "../options.js";
import type { Output } from "../output.js";
import { diffReport } from "./text.js";

export interface Report {
  readonly text: string;
  /** Extra findings that this output format prints on standard error, before the run's own findings. */
  readonly findings?: readonly Finding[];
  /** Warnings about the report itself, for standard error. */
  readonly warnings?: readonly Note[];
}

interface Format {
  /** Returns the text to print before any file is written. If it cannot be printed, no file is. */
  readonly beforeWrite?: (run: FinishedRun, options: CliOptions, out: Output) => string | Uint8Array;
  /** Returns the report to print once the run is over. */
  readonly atEnd?: (run: FinishedRun, options: CliOptions) => Report | Promise<Report>;
}

/** The version of the JSON report. Fields may be added under it, but none is removed or changed. */
const JSON_VERSION = 1;

export const FORMATS: Readonly<Record<CliOptions["format"], Format>> = {
  diff: { beforeWrite: diffReport },
  json: { atEnd: jsonReport },
  sarif: { atEnd: async (run) => (await import("./sarif.js")).sarifReport(run) },
  github: { atEnd: async (run, options) => (await import("./github.js")).githubReport(run, options) },
};

function jsonReport({ result }: FinishedRun): Report {
  const { findings, notes, errors, summary } = result;
  const files = result.files.map(({ path, diff, isDeleted }) => ({ path, diff, isDeleted }));
  return { text: `${JSON.stringify({ version: JSON_VERSION, files, findings, notes, errors, summary }, null, 2)}\n` };
}

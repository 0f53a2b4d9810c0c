import type { FinishedRun } from "../../run/result.js";
import { adviceFor } from "../advice.js";
import type { CliOptions } from "../options.js";
import type { Streams } from "../output.js";
import { FORMATS } from "./formats.js";
import { formatErrors, formatFindings, formatSummary, formatWarning, problemsOf } from "./text.js";

/** Prints the chosen format's report on standard output, and the findings, problems and summary on standard error. */
export async function printReport(run: FinishedRun, options: CliOptions, { out, err }: Streams): Promise<void> {
  const report = await FORMATS[options.format].atEnd?.(run, options);
  if (report) await out.print(report.text);
  const { errors, warnings } = problemsOf(run.result, options);
  const allWarnings = [...warnings, ...(report?.warnings ?? [])];
  await err.print(formatFindings([...(report?.findings ?? []), ...run.result.findings], err.colors));
  await err.print(formatErrors(errors, err.colors, options.format === "github"));
  await err.print(allWarnings.map((warning) => formatWarning(warning, err.colors)).join(""));
  if (showsSummary(options)) await err.print(formatSummary(run.result, options, adviceFor(run, options)));
}

export function showsSummary({ quiet, paths }: CliOptions): boolean {
  return !quiet && paths[0] !== "-";
}

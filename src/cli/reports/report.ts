// Prints what a run has come to, in the format that was asked for.
import type { Note } from "../../codemod/findings.js";
import type { RunResult } from "../../run/run-api.js";
import type { Pipeline } from "../../run/run.js";
import { adviceFor } from "../advice.js";
import { gitApplyAdvice } from "../git-apply.js";
import type { CliOptions } from "../options.js";
import type { Streams } from "../output.js";
import { withPointer } from "../pointers.js";
import { jsonReport } from "./json.js";
import { formatErrors, formatFindings, formatSummary, formatWarning } from "./text.js";

export async function printReport(pipeline: Pipeline, options: CliOptions, { out, err }: Streams): Promise<RunResult> {
  const result = pipeline.result();
  const errors = result.errors.map((error) => withPointer(error, options));
  const warnings: Note[] = result.notes?.filter(({ isWarning }) => isWarning) ?? [];
  if (pipeline.inputs.length === 0 && errors.length === 0)
    warnings.push({ message: `no Go file was found in ${options.paths.join(", ")}` });

  if (options.format === "json") await out.print(jsonReport(result));
  if (options.format === "sarif") {
    const { sarifReport } = await import("./sarif.js");
    const sarif = sarifReport(pipeline, result);
    await out.print(sarif.text);
    warnings.push(...sarif.warnings);
  }
  if (options.format === "github") {
    const { githubReport } = await import("./github.js");
    await out.print(githubReport(pipeline, { ...result, errors }, warnings));
  }
  await err.print(formatFindings(result.findings, err.colors) + formatErrors(errors, err.colors));
  await err.print(warnings.map((warning) => formatWarning(warning, err.colors)).join(""));
  if (options.quiet || options.paths[0] === "-") return result;
  const advice = [...(await adviceFor(pipeline, options)), ...gitApplyAdvice(pipeline, options)];
  await err.print(formatSummary(result, options, advice));
  return result;
}

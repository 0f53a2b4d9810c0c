import { explanationOf } from "../../explanations.js";
import type { RunError } from "../../run/run-api.js";
import type { FinishedRun } from "../../run/result.js";
import type { CliOptions } from "../options.js";
import { printable } from "../output.js";
import { alertsOf, fromRoot, type Alert } from "./alerts.js";
import type { Report } from "./formats.js";
import { problemsOf } from "./text.js";

type AnnotationLevel = "notice" | "warning" | "error";

const TITLE = "stringer-migrate";
/** Matches what must be escaped in an annotation's message. Its properties need `:` and `,` escaped too. */
const IN_MESSAGE = /[%\r\n]/g;
const IN_PROPERTY = /[%\r\n:,]/g;

/** Returns the workflow commands that GitHub Actions shows as annotations. */
export function githubReport(run: FinishedRun, options: CliOptions): Report {
  const { errors, warnings } = problemsOf(run.result, options);
  // GitHub shows only the first few of each level.
  const annotations = [
    ...errors.map((error) => ofProblem("error", error)),
    ...alertsOf(run).map(ofAlert),
    ...warnings.map((warning) => ofProblem("warning", warning)),
  ];
  return { text: annotations.join("") };
}

function ofAlert({ path, line, column, end, code, message }: Alert): string {
  // An annotation of several lines cannot have columns.
  const extent = end.line === line ? { col: column, endColumn: end.column } : { endLine: end.line };
  const level = explanationOf(code).isNote ? "notice" : "warning";
  return annotation(level, { file: path, line, ...extent, title: `${TITLE} (${code})` }, message);
}

function ofProblem(level: AnnotationLevel, { path, line, column, message }: RunError): string {
  const file = path === undefined ? undefined : fromRoot(path) || ".";
  return annotation(level, { file, line, col: column, title: TITLE }, message);
}

function annotation(
  level: AnnotationLevel,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  const list = given.map(([name, value]) => `${name}=${escaped(String(value), IN_PROPERTY)}`);
  return `::${level} ${list.join(",")}::${escaped(message, IN_MESSAGE)}\n`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}

import { explanationOf } from "../../explanations.js";
import type { RunError } from "../../run/run-api.js";
import type { FinishedRun } from "../../run/result.js";
import type { CliOptions } from "../options.js";
import { printable } from "../output.js";
import { alertsOf, fromRoot, type Alert } from "./alerts.js";
import type { Report } from "./formats.js";
import { count, problemsOf } from "./text.js";

const LEVELS = ["error", "warning", "notice"] as const;
type AnnotationLevel = (typeof LEVELS)[number];

/** The most annotations of each level that GitHub shows for one step. */
const MAX_SHOWN = 10;
const TITLE = "stringer-migrate";
/** Matches what must be escaped in an annotation's message. Its properties need `:` and `,` escaped too. */
const IN_MESSAGE = /[%\r\n]/g;
const IN_PROPERTY = /[%\r\n:,]/g;

/** Returns the workflow commands that GitHub Actions shows as annotations. */
export function githubReport(run: FinishedRun, options: CliOptions): Report {
  const { errors, warnings } = problemsOf(run.result, options);
  const alerts = alertsOf(run);
  // Errors come first, and warnings about the run last, since GitHub shows only the first few of each level.
  const annotations = [
    ...errors.map((error) => ofProblem("error", error)),
    ...alerts.map(ofAlert),
    ...warnings.map((warning) => ofProblem("warning", warning)),
  ];
  // The log shows an annotation without its place, so the files that would change are listed with the findings.
  const pending = alerts.flatMap((alert) => (alert.change ? { ...alert, path: alert.change.path } : []));
  return { text: [...overflowNotices(annotations), ...annotations].join(""), findings: pending };
}

/** Returns a notice with the count of each level, if there are more annotations than GitHub shows, or else none. */
function overflowNotices(annotations: readonly string[]): string[] {
  const countOf = (level: AnnotationLevel): number =>
    annotations.filter((each) => each.startsWith(`::${level} `)).length;
  const levels = LEVELS.filter((level) => countOf(level) > 0);
  if (levels.every((level) => countOf(level) <= MAX_SHOWN)) return [];
  const counts = new Intl.ListFormat("en-GB").format(levels.map((level) => count(countOf(level), level)));
  const message = `This run has ${counts}. GitHub shows only ${MAX_SHOWN} of each level; the step's log lists them all.`;
  return [annotation("notice", { title: TITLE }, message)];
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

// The workflow commands that GitHub Actions shows as annotations.
import type { Note } from "../../codemod/findings.js";
import { explanationOf } from "../../explanations.js";
import type { RunError, RunResult } from "../../run/run-api.js";
import type { Pipeline } from "../../run/run.js";
import { printable } from "../output.js";
import { alertsOf, fromRoot, type Alert } from "./alerts.js";

type Level = "notice" | "warning" | "error";

const TITLE = "stringer-migrate";
/** What would end a message, and what would end a property, with the character that escapes them. */
const IN_MESSAGE = /[%\r\n]/g;
const IN_PROPERTY = /[%\r\n:,]/g;

export function githubReport(pipeline: Pipeline, result: RunResult, warnings: readonly Note[]): string {
  // GitHub shows only the first few of each level.
  return [
    ...result.errors.map((error) => ofProblem("error", error)),
    ...alertsOf(pipeline, result).map(ofAlert),
    ...warnings.map((warning) => ofProblem("warning", warning)),
  ].join("");
}

function ofAlert({ path, line, column, end, code, message }: Alert): string {
  // An annotation of several lines cannot have columns.
  const extent = end.line === line ? { col: column, endColumn: end.column } : { endLine: end.line };
  const level = explanationOf(code).isNote ? "notice" : "warning";
  return annotation(level, { file: path, line, ...extent, title: `${TITLE} (${code})` }, message);
}

function ofProblem(level: Level, { path, line, column, message }: RunError): string {
  const file = path === undefined ? undefined : fromRoot(path) || ".";
  return annotation(level, { file, line, col: column, title: TITLE }, message);
}

function annotation(level: Level, properties: Record<string, string | number | undefined>, message: string): string {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  const list = given.map(([name, value]) => `${name}=${escaped(String(value), IN_PROPERTY)}`);
  return `::${level} ${list.join(",")}::${escaped(message, IN_MESSAGE)}\n`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}

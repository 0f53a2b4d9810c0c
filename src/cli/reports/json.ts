import type { RunResult } from "../../run/run-api.js";

/** The version of the JSON report. Fields may be added under it, but none is removed or changed. */
const VERSION = 1;

export function jsonReport({ files, findings, notes, errors, summary }: RunResult): string {
  const report = {
    version: VERSION,
    files: files.map(({ path, diff, isDeleted }) => ({ path, diff, isDeleted })),
    findings,
    notes,
    errors,
    summary,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

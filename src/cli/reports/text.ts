// The report for people: the diff for standard output, and the rest for standard error.
import type { Finding, Note } from "../../codemod/findings.js";
import { describeError } from "../../run/outcome.js";
import type { FinishedRun } from "../../run/result.js";
import type { RunError, RunResult, Summary } from "../../run/run-api.js";
import type { CliOptions } from "../options.js";
import { printable, type Colors, type Output } from "../output.js";
import { withPointer } from "../pointers.js";

/** The most errors without a line that are printed, since a script that throws usually throws in every file. */
const MAX_ERRORS_SHOWN = 20;

/** Returns the diff, or in its place the changed paths for `--list`, or the new text for standard input. */
export function diffReport({ result, discovery }: FinishedRun, options: CliOptions, out: Output): string | Uint8Array {
  const { files, errors } = result;
  if (options.list) return files.map(({ path }) => `${printable(path)}\n`).join("");
  if (options.paths[0] === "-") return errors.length > 0 ? "" : (files[0]?.after ?? discovery.inputs[0]!.bytes!);
  return options.quiet || options.interactive ? "" : files.map(({ diff }) => out.diff(diff)).join("");
}

/** Returns a run's errors and warnings for display, with hints about mistaken arguments that the JSON report omits. */
export function problemsOf(result: RunResult, options: CliOptions): { errors: RunError[]; warnings: Note[] } {
  const errors = result.errors.map((error) => withPointer(error, options));
  const warnings = result.notes?.filter(({ isWarning }) => isWarning) ?? [];
  if (result.summary.scanned === 0 && errors.length === 0)
    warnings.push({ message: `no Go file was found in ${options.paths.join(", ")}` });
  return { errors, warnings };
}

export function formatFindings(findings: readonly Finding[], { bold, yellow }: Colors): string {
  const format = ({ path, line, column, code, message }: Finding): string =>
    `${bold(`${printable(path)}:${line}:${column}:`)} ${printable(message)} ${yellow(`(${printable(code)})`)}\n`;
  return findings.map(format).join("");
}

export function formatErrors(errors: readonly RunError[], { red }: Colors, showsAll = false): string {
  const format = (error: RunError): string => {
    const lines = describeError({ ...error, path: error.path && printable(error.path) }).split("\n");
    return `${red("error:")} ${lines.map(printable).join("\n    ")}\n`;
  };
  // An error with a line is always shown, since it is specific to that place.
  const shown = errors.filter(({ line }, index) => showsAll || line !== undefined || index < MAX_ERRORS_SHOWN);
  const hidden = errors.length - shown.length;
  return (
    shown.map(format).join("") + (hidden > 0 ? `and ${count(hidden, "more error")}; --format json lists all\n` : "")
  );
}

export function formatWarning(warning: Note, { yellow }: Colors): string {
  return `${yellow("warning:")} ${printable(describeError(warning))}\n`;
}

export function formatSummary(
  { summary, files: changes, notes = [] }: RunResult,
  options: CliOptions,
  advice: readonly string[],
): string {
  const { scanned, changed, written, skippedGenerated, findings, errors } = summary;
  // Without the audits, a counter of that name is a script's own.
  const fixable = options.audit ? (summary.stats.fixable ?? 0) : 0;
  const stats = Object.entries(summary.stats).filter(([name]) => !options.audit || name !== "fixable");
  const left =
    written > 0 ? `${count(written, "file")} could not be restored, and no other was written` : "Nothing was written";
  if (errors > 0) return `${count(errors, "error")}. ${left}.\n`;

  const files = count(Math.max(changed, scanned + changes.filter(({ isNew }) => isNew).length), "file");
  let outcome = changed > 0 ? `${changed} of ${files} would change` : `Nothing to change in ${files}`;
  if (written > 0 || options.interactive) outcome = `Wrote ${written} of ${files}`;
  // The counters cover the whole plan, and under `--interactive` the user may have accepted only part of it.
  const counters = (options.interactive ? [] : stats).map(([name, value]) => `${printable(name)}: ${value}`);
  const { matches } = summary;
  const isSearch = matches !== undefined && changed === 0 && !options.interactive;
  if (isSearch) outcome = `Searched ${files}: ${matches} ${matches === 1 ? "match" : "matches"}`;
  else if (matches !== undefined) counters.push(`matches: ${matches}`);
  const counted = counters.length > 0 ? ` (${counters.join(", ")})` : "";
  const reported = isSearch && findings === matches ? "" : `; ${count(findings, "finding")}`;
  const lines = [`${outcome}${counted}${reported}.`];
  if (summary.config !== undefined) lines.push(`Read the configuration in ${printable(summary.config)}.`);
  if (summary.packages) {
    const { checked, notChecked } = summary.packages;
    const rest = notChecked > 0 ? `; ${notChecked} could not be checked, as the warnings say` : "";
    lines.push(`Checked ${count(checked, "package")}${rest}.`);
  }
  if (summary.verified) lines.push(describeVerified(summary.verified, changed));
  const deleted = changes.filter(({ isDeleted }) => isDeleted).length;
  if (deleted > 0) lines.push(`That ${written > 0 ? "deleted" : "would delete"} ${count(deleted, "file")}.`);
  for (const note of notes) if (!note.isWarning) lines.push(printable(describeError(note)));
  if (fixable > 0) lines.push(`Add --fix to mend ${count(fixable, "finding")}, where what is claimed holds.`);
  if (summary.skippedOlder)
    lines.push(`Skipped ${count(summary.skippedOlder, "file")} whose Go is older than a rule needs.`);
  if (skippedGenerated > 0)
    lines.push(`Skipped ${count(skippedGenerated, "generated file")}; --include-generated takes them in.`);
  if (changed > 0 && written === 0)
    lines.push(`Run again with --write${options.check ? " in place of --check" : ""} to apply the changes.`);
  return [...lines, ...advice].map((line) => `${line}\n`).join("");
}

function describeVerified({ packages, targets }: NonNullable<Summary["verified"]>, changed: number): string {
  if (packages > 0)
    return `Compiled ${count(packages, "package")} for ${printable(new Intl.ListFormat("en-GB").format(targets))}.`;
  return `Compiled nothing, since ${changed === 0 ? "no file changes" : "no build here takes a changed file"}.`;
}

export function count(quantity: number, noun: string): string {
  return `${quantity} ${noun}${quantity === 1 ? "" : "s"}`;
}

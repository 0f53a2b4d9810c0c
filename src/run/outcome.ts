import { resolve } from "node:path";
import { causeOf, MigrateError } from "../base/errors.js";
import { readIfPresent } from "../base/files/files.js";
import type { Note, SpannedFinding } from "../codemod/findings.js";
import type { HistoryEntry } from "../codemod/history.js";
import type { IgnoreComment } from "../codemod/query/ignore.js";
import type { RuleEdit } from "../codemod/rules/edit-log.js";
import type { Tally } from "../codemod/rules/report/tally.js";
import type { PlannedFile } from "../pin/planned-file.js";
import type { RunError } from "./run-api.js";

export interface Input {
  /** The path as it is shown to the user. */
  readonly path: string;
  /** The real, absolute path of the file that is read and replaced. */
  readonly file: string;
  /** The path at which Go compiles the file, which may be a symbolic link to `file`. Undefined for unnamed text. */
  readonly location: string | undefined;
  /** The content, if it does not come from the disk. */
  readonly bytes?: Uint8Array;
  /** The change that earlier transforms made to the file, in previous passes over all the files. */
  readonly earlier?: Pick<Change, "before" | "after" | "steps"> | undefined;
  /** The keys of the rules' edits that `--skip-broken` leaves out. */
  readonly skippedEdits?: readonly string[] | undefined;
}

export interface Change extends Input, PlannedFile {
  readonly steps?: readonly HistoryEntry[] | undefined;
}

/** The result of transforming one file in memory. It is plain data, so it can come from a worker thread. */
export interface Outcome {
  readonly input: Input;
  readonly change?: Change;
  readonly errors?: readonly RunError[];
  readonly findings?: readonly SpannedFinding[];
  readonly ignoreComments?: readonly IgnoreComment[];
  readonly stats?: ReadonlyMap<string, number>;
  /** The rules' edits, if the run may have to trace a compile error to one. */
  readonly edits?: readonly RuleEdit[] | undefined;
  readonly tallies?: readonly Tally[];
  readonly notes?: readonly Note[];
  /** The file's text, set only if the file should be transformed again with the help of Go's type checker. */
  readonly unprovenSource?: string | undefined;
  readonly skippedGenerated?: boolean;
  readonly endsRun?: boolean;
}

export interface Progress {
  update(activity: string, done: number, total: number): void;
  /** Called before the type checker is built, which can take a while. */
  readonly onBuild: () => void;
  /** Called now and then while the thread waits for Go to load packages. */
  readonly onWait: () => void;
}

export function sumOfStats(outcomes: readonly Outcome[]): Map<string, number> {
  const sums = new Map<string, number>();
  for (const { stats } of outcomes)
    for (const [name, count] of stats ?? []) sums.set(name, (sums.get(name) ?? 0) + count);
  return sums;
}

/** Returns a function from a displayed path to that file's text before the run, or to "" if it cannot be read. */
export function originalSourceReader(
  cwd: string,
  [first]: readonly Input[],
  changes: readonly Change[],
): (path: string) => string {
  const changed = new Map(changes.map(({ path, before }) => [path, before]));
  return (path) => {
    if (first?.bytes && first.path === path) return Buffer.from(first.bytes).toString();
    return changed.get(path) ?? readIfPresent(resolve(cwd, path)) ?? "";
  };
}

export function toRunErrors(error: unknown): RunError[] {
  if (error instanceof AggregateError) return error.errors.flatMap(toRunErrors);
  const path = error instanceof MigrateError && error.path !== undefined ? { path: error.path, ...error.position } : {};
  return [{ ...path, message: causeOf(error) }];
}

export function describeError({ path, line, column, message }: RunError): string {
  const place = [path, line, column].filter((part) => part !== undefined).join(":");
  return place ? `${place}: ${message}` : message;
}

// What the stages of a run hand to each other.
import { causeOf, MigrateError } from "../base/errors.js";
import type { Note, SpannedFinding } from "../codemod/findings.js";
import type { HistoryEntry } from "../codemod/history.js";
import type { IgnoreComment } from "../codemod/query/ignore.js";
import type { Tally } from "../codemod/rules/report/tally.js";
import type { PlannedFile } from "../pin/planned-file.js";
import type { RunError } from "./run-api.js";

export interface Input {
  /** As shown to the user. */
  readonly path: string;
  /** What is read and replaced. */
  readonly file: string;
  /** Where it stands in its package. This differs from `file` for a symbolic link, and a bare text has none. */
  readonly location: string | undefined;
  /** The content, when it does not come from the file. */
  readonly bytes?: Uint8Array;
  /** What an earlier round of transforms made of it. */
  readonly earlier?: Pick<Change, "before" | "after" | "steps"> | undefined;
}

export interface Change extends Input, PlannedFile {
  readonly steps?: readonly HistoryEntry[] | undefined;
}

/** What became of one file. It is plain data, so it can come from a worker thread. */
export interface Outcome {
  readonly input: Input;
  readonly change?: Change;
  readonly errors?: readonly RunError[];
  readonly findings?: readonly SpannedFinding[];
  readonly ignoreComments?: readonly IgnoreComment[];
  readonly stats?: ReadonlyMap<string, number>;
  readonly tallies?: readonly Tally[];
  readonly notes?: readonly Note[];
  /** The file's text, if the proof left something unknown that the type checker could settle. */
  readonly doubted?: string | undefined;
  readonly skippedGenerated?: boolean;
}

export type Progress = (activity: string, done: number, total: number) => void;

export function sumOfStats(outcomes: readonly Outcome[]): Map<string, number> {
  const sums = new Map<string, number>();
  for (const { stats } of outcomes)
    for (const [name, count] of stats ?? []) sums.set(name, (sums.get(name) ?? 0) + count);
  return sums;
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

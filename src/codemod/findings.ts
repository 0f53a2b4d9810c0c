import type { Position } from "../base/text/text.js";

/** Something to tell the user about a place in a file, as the file was before the run. */
export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

/** A finding inside a run. Programs compare findings whole, so results leave out its end. */
export interface SpannedFinding extends Finding {
  /** Just after the code that it is about, if that is known. */
  readonly end?: Position;
}

/** A remark for the summary. Unlike a finding it has no code, and never fails a run. */
export interface Note {
  readonly path?: string;
  readonly line?: number;
  readonly message: string;
  /** The result may be incomplete, or not what was meant. `--quiet` prints it too. */
  readonly isWarning?: true;
}

export const FINDING_CODES = [
  "cannot-edit",
  "check-edit",
  "fails-on-target",
  "fragile",
  "generated",
  "kept-array",
  "match",
  "never-fails",
  "not-constant",
  "not-searched",
  "one-sided",
  "pending-rewrite",
  "report",
  "stale-guard",
  "syntax-error",
  "unpinned",
  "unproven",
  "unverified",
  "wide-guard",
] as const;

/** The codes of the tool's own findings. A script may use others. */
export type FindingCode = (typeof FINDING_CODES)[number];

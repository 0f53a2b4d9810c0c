import type { Position } from "../base/text/text.js";

/** A message for the user about a position in a file, as the file was before the run. */
export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

/** A finding with its end position. Public results omit the end, since callers compare findings by deep equality. */
export interface SpannedFinding extends Finding {
  /** The position just after the code that the finding is about, if known. */
  readonly end?: Position;
}

/** A remark for the summary. Unlike a finding it has no code, and never fails a run. */
export interface Note {
  readonly path?: string;
  readonly line?: number;
  readonly message: string;
  /** Set if the note warns that the result may be incomplete or unintended. `--quiet` still prints a warning. */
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
  "missing-name",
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

/** Something to tell the user about a place in a file, as the file was before the run. */
export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

/** A remark for the summary. Unlike a finding it has no code, and never fails a run. */
export interface Note {
  readonly path?: string;
  readonly line?: number;
  readonly message: string;
  /** The result may be incomplete. There is one of these at most for a path, and `--quiet` prints it too. */
  readonly isWarning?: true;
}

/** The codes of the tool's own findings. A script may use others. */
export type FindingCode =
  | "cannot-edit"
  | "check-edit"
  | "fails-on-target"
  | "fragile"
  | "generated"
  | "kept-array"
  | "match"
  | "never-fails"
  | "not-constant"
  | "not-searched"
  | "one-sided"
  | "pending-rewrite"
  | "report"
  | "stale-guard"
  | "syntax-error"
  | "unpinned"
  | "unproven"
  | "unverified"
  | "wide-guard";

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

/** What a finding's code means. */
export interface Explanation {
  readonly summary: string;
  /** What to do about it. */
  readonly help: string;
  /** It needs no action, and passes `--strict`. */
  readonly isNote?: true;
}

/** The codes other than those of the checks, each of which explains its own. */
export const EXPLANATIONS = {
  unproven: {
    summary: "The rewrite could not be shown to be safe.",
    help: "Run go mod download, or pass --verify. Where the message names another cause, edit the assertion by hand.",
  },
  "syntax-error": {
    summary: "The declaration could not be parsed, so it was not examined.",
    help: "Fix the syntax error, which gofmt -e describes, and run again.",
  },
  "not-searched": {
    summary: "A tree-sitter query could not give an answer for this code.",
    help: "Look at the place by hand, or search for it with a pattern.",
  },
  generated: {
    summary: "The assertion is in a generated file, and its generator would write it again.",
    help: "Change the generator, or pass --include-generated.",
  },
  "kept-array": {
    isNote: true,
    summary: "The array form was used where the map form would be unsafe or slow.",
    help: "Nothing needs doing. For the map form, move the assertion to package level or into func _().",
  },
  unverified: {
    summary: "No available target builds the file, so the compiler has not judged it.",
    help: "Build the file on a system where it is used.",
  },
  unpinned: {
    summary: "The generated file cannot be given a pin, so regenerating it undoes the migration.",
    help: "Run the command in the message after whatever generates the file, or use the kind of pin that it names.",
  },
  "cannot-edit": {
    summary: "A rewrite rule matched here, and its replacement could not safely take the place.",
    help: "Edit the place by hand, or mark it // stringer-migrate:ignore.",
  },
  "check-edit": {
    summary: "A rewrite rule was applied here, and the result may not mean what the old code did.",
    help: "Read the edit. To keep the old code, mark it // stringer-migrate:ignore and run again.",
  },
  match: {
    summary: "The pattern that was searched for matches here.",
    help: "Change the code, or mark it // stringer-migrate:ignore.",
  },
  "pending-rewrite": {
    summary: "The file has code to rewrite.",
    help: "Run stringer-migrate again with --write.",
  },
  report: {
    summary: "A transform reported this place.",
    help: "See the message, and the transform that was run.",
  },
} as const satisfies Record<string, Explanation>;

/** The codes of the tool's own findings. A script may use others. */
export type FindingCode =
  | keyof typeof EXPLANATIONS
  | "fails-on-target"
  | "fragile"
  | "never-fails"
  | "not-constant"
  | "one-sided"
  | "stale-guard"
  | "wide-guard";

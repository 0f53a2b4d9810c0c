/** Something to tell the user about a place in a file, as the file was before the run. */
export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

/** The finding codes and what each means. A script may add its own. */
export const CODES = {
  "not-constant": "The assertion is not checked at compile time.",
  unproven: "The rewrite could not be shown to be safe.",
  "syntax-error": "The declaration could not be parsed, so it was not examined.",
  generated: "The assertion is in a generated file, and its generator would write it again.",
  "kept-array": "The array form was used where the map form would be unsafe or slow.",
  unverified: "No available target builds the file, so the compiler has not judged it.",
  unpinned: "No go:generate directive for the file was found, so regenerating it undoes the migration.",
  report: "A transform reported this place.",
} as const;

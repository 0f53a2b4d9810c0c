/** Something to tell the user about a place in a file, as the file was before the run. */
export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly message: string;
}

/** What a finding's code means. */
export interface Rule {
  readonly summary: string;
  /** A `note` needs no action, and passes `--strict`. */
  readonly level: "warning" | "note";
}

const RULES = {
  "not-constant": { level: "warning", summary: "The assertion is not checked at compile time." },
  unproven: { level: "warning", summary: "The rewrite could not be shown to be safe." },
  "syntax-error": { level: "warning", summary: "The declaration could not be parsed, so it was not examined." },
  generated: {
    level: "warning",
    summary: "The assertion is in a generated file, and its generator would write it again.",
  },
  "kept-array": { level: "note", summary: "The array form was used where the map form would be unsafe or slow." },
  unverified: { level: "warning", summary: "No available target builds the file, so the compiler has not judged it." },
  unpinned: {
    level: "warning",
    summary: "No go:generate directive for the file was found, so regenerating it undoes the migration.",
  },
  "pending-rewrite": { level: "warning", summary: "The file has code to rewrite." },
  report: { level: "warning", summary: "A transform reported this place." },
} as const satisfies Record<string, Rule>;

/** The codes of the tool's own findings. A script may use others. */
export type FindingCode = keyof typeof RULES;

export function ruleOf(code: string): Rule {
  return Object.hasOwn(RULES, code) ? RULES[code as FindingCode] : RULES.report;
}

import type { Finding, Note } from "../codemod/findings.js";
import type { QueryRule, RewriteRule } from "../codemod/rules/rule-api.js";
import type { Form, Transform } from "../codemod/transform-api.js";

interface CommonOptions {
  /** The folder that paths are relative to. The default is the process's working folder. */
  readonly cwd?: string;
  /** Whether assertions are written with an array's length or with a map's keys. The default is `array`. */
  readonly to?: Form;
  /** The built-in names, script or rule files, functions or rules to run, in order. The default is the migration. */
  readonly transforms?: readonly (string | Transform | RewriteRule | QueryRule)[];
  /** The options that are passed to each transform. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly includeGenerated?: boolean;
}

/** The options of `run`. Each means the same as the command's option of that name. */
export interface RunOptions extends CommonOptions {
  readonly paths?: readonly string[];
  /** The path of a configuration file to read. Unlike the command, `run` does not look for one. */
  readonly config?: string;
  readonly exclude?: readonly string[];
  readonly write?: boolean;
  readonly verify?: boolean;
  /** Whether to skip each edit that stops its package from compiling, and make the others. This needs `verify`. */
  readonly skipBroken?: boolean;
  readonly audit?: boolean;
  /** Set this to false to run only the audit, without the migration. That needs `audit`. */
  readonly migrate?: boolean;
  /** The codes of the checks to run that are off by default. This needs `audit`, and `disable` wins over it. */
  readonly enable?: readonly string[];
  /** Whether to repair assertions that check less than they seem to, such as one that cannot fail. Needs `audit`. */
  readonly fix?: boolean;
  /** The codes of the findings to drop. `fix` leaves the code that they are about as it is. */
  readonly disable?: readonly string[];
  /** The targets to audit or verify for, each `GOOS/GOARCH` or `first-class`. */
  readonly targets?: readonly string[];
  readonly pin?: boolean;
  /** What redoes the migration after `go generate`: a Go program in the module, or this tool. It implies `pin`. */
  readonly pinWith?: "go" | "command";
  /** The path of the Go program that new `//go:generate` lines run to redo the migration. Implies `pinWith: "go"`. */
  readonly pinProgram?: string;
  /** Whether to remove the `//go:generate` lines that `pin` adds. No migration runs, unless `transforms` names one. */
  readonly unpin?: boolean;
  readonly jobs?: number;
}

export interface SourceOptions extends CommonOptions {
  /** The path that places the text in a package, whose other files supply names. The file itself is not read. */
  readonly path?: string;
}

export interface FileChange {
  /** The file's path from the working folder, with forward slashes. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Set for a file that does not exist yet, whose `before` is empty. */
  readonly isNew?: true;
  /** Set for a file that is deleted, whose `after` is empty. */
  readonly isDeleted?: true;
  /** The change as a unified diff. */
  readonly diff: string;
}

export interface RunError {
  readonly message: string;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Summary {
  /** The number of Go files that were looked at. */
  readonly scanned: number;
  /** The number of files that change, or would with `write`. */
  readonly changed: number;
  readonly written: number;
  /** The number of files that some transform skipped because they are generated. */
  readonly skippedGenerated: number;
  /** The number of files whose Go is older than some rule's `since`. It is set only if a rule has `since`. */
  readonly skippedOlder?: number;
  readonly findings: number;
  readonly errors: number;
  /** The counters of `api.stats`. The built-in transforms count `guards` and `assertions`. */
  readonly stats: Readonly<Record<string, number>>;
  /** The number of matches of the rules that only search. It is set only if there are such rules. */
  readonly matches?: number;
  /** How many packages were type-checked, and how many were skipped in whole or in part, if types were needed. */
  readonly packages?: { readonly checked: number; readonly notChecked: number } | undefined;
  /** The path of the configuration file, if one was read. */
  readonly config?: string;
  /** How many packages `verify` compiled, and for which targets. It is set only if `verify` passed. */
  readonly verified?: { readonly packages: number; readonly targets: readonly string[] };
}

export interface RunResult {
  /** The files that change, in path order. */
  readonly files: readonly FileChange[];
  readonly findings: readonly Finding[];
  /** Remarks for the summary, if there are any. */
  readonly notes?: readonly Note[];
  /** The errors. If there is one, no file was written, unless an error says that a file could not be restored. */
  readonly errors: readonly RunError[];
  readonly summary: Summary;
}

export interface SourceResult {
  /** The new text, which is the old one if nothing changed. */
  readonly source: string;
  readonly findings: readonly Finding[];
  readonly notes?: readonly Note[];
  readonly stats: Readonly<Record<string, number>>;
}

// The types of the Node API.
import type { Finding, Note } from "../codemod/findings.js";
import type { QueryRule, RewriteRule } from "../codemod/rules/rule-api.js";
import type { Form, Transform } from "../codemod/transform-api.js";

interface CommonOptions {
  /** What paths are relative to. The default is the process's working folder. */
  readonly cwd?: string;
  /** The default is `array`. */
  readonly to?: Form;
  /** Built-in names, paths of transform files or rule files, functions or rules, run in order. The default is the built-in set. */
  readonly transforms?: readonly (string | Transform | RewriteRule | QueryRule)[];
  /** Passed to each transform. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly includeGenerated?: boolean;
}

/** Each option is that of the command with the same name. */
export interface RunOptions extends CommonOptions {
  readonly paths?: readonly string[];
  readonly exclude?: readonly string[];
  readonly write?: boolean;
  readonly verify?: boolean;
  readonly audit?: boolean;
  /** It goes with `audit`. */
  readonly fix?: boolean;
  /** The codes of findings to drop. `fix` does not mend those. */
  readonly disable?: readonly string[];
  /** Each is `GOOS/GOARCH` or `first-class`, as for `--target`. */
  readonly targets?: readonly string[];
  readonly pin?: boolean;
  /** It implies `pin`. */
  readonly pinWith?: "go" | "command";
  /** Removes pins. No migration runs with it, unless `transforms` names one. */
  readonly unpin?: boolean;
  readonly jobs?: number;
}

export interface SourceOptions extends CommonOptions {
  /** Places the text in a package, whose other files then supply names. The file itself is not read. */
  readonly path?: string;
}

export interface FileChange {
  /** Relative to the working folder, with forward slashes. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Set for a file that does not exist yet, whose `before` is empty. */
  readonly isNew?: true;
  /** Set for a file that is deleted, whose `after` is empty. */
  readonly isDeleted?: true;
  /** A unified diff. */
  readonly diff: string;
}

export interface RunError {
  readonly message: string;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Summary {
  /** Go files looked at. */
  readonly scanned: number;
  /** Files that change, or would. */
  readonly changed: number;
  readonly written: number;
  /** Generated files that a transform was not run on. */
  readonly skippedGenerated: number;
  /** If a rule has `since`: the files that some rule passed over, since their Go is older. */
  readonly skippedOlder?: number;
  readonly findings: number;
  readonly errors: number;
  /** The counters of `api.stats`. The built-in transforms count `guards` and `assertions`. */
  readonly stats: Readonly<Record<string, number>>;
  /** What the rules that only search have found, if there are such rules. */
  readonly matches?: number;
  /** If types were needed: the packages that were type-checked, and those passed over in whole or in part, with a warning. */
  readonly packages?: { readonly checked: number; readonly notChecked: number } | undefined;
  /** If `verify` passed: how many packages it compiled, and the targets that it compiled any of them for. */
  readonly verified?: { readonly packages: number; readonly targets: readonly string[] };
}

export interface RunResult {
  /** In path order. */
  readonly files: readonly FileChange[];
  readonly findings: readonly Finding[];
  /** Remarks for the summary, if there are any. */
  readonly notes?: readonly Note[];
  /** If there is any, nothing was written, unless an error says of a file that it could not be restored. */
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

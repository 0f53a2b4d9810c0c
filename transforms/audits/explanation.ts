// Describes what a finding's code means. --explain, SARIF and the manual's page of codes are all made from this.
import type { FindingCode } from "stringer-migrate";

/** File contents by file name. A Go file that has no package clause is taken to start with `package demo`. */
type Files = Readonly<Record<string, string>>;

export interface Example {
  readonly args: readonly string[];
  readonly failing: Files;
  /** The corrected versions of the example's files, in which the finding is gone. Unchanged files are left out. */
  readonly fixed: Files;
  readonly fixedArgs?: readonly string[];
}

export interface Explanation {
  readonly code: FindingCode;
  readonly summary: string;
  /** Why the finding matters, in a paragraph for the user. */
  readonly reason: string;
  readonly help: string;
  readonly example: Example;
  /** Set if the finding is only a note, which needs no action and does not fail `--strict`. */
  readonly isNote?: true;
}

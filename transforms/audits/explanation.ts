// What a finding's code means. --explain, SARIF and the manual's page of codes are all made from this.
import type { FindingCode } from "stringer-migrate";

/** Files by their names. A Go file that has no package clause is taken to start with `package demo`. */
type Files = Readonly<Record<string, string>>;

export interface Example {
  /** The command's arguments. */
  readonly args: readonly string[];
  readonly failing: Files;
  /** The files that differ from those, and any other arguments. */
  readonly mended: Files;
  readonly mendedArgs?: readonly string[];
}

export interface Explanation {
  readonly code: FindingCode;
  readonly summary: string;
  /** Why it matters. */
  readonly reason: string;
  /** What to do about it. */
  readonly help: string;
  readonly example: Example;
  /** It needs no action, and passes `--strict`. */
  readonly isNote?: true;
}

// A rule as users write it: on the command line, in a rule file, or in a call of the Node API.
import { MigrateError } from "../../base/errors.js";
import type { Note } from "../findings.js";

type OneOrMore = string | readonly string[] | undefined;

interface RuleOptions {
  /** The packages that the patterns name, each as `PATH` or `NAME=PATH`. They match under any import name. */
  readonly from?: OneOrMore;
  /** A version of Go, such as `"1.22"`. Files of an older one are passed over. */
  readonly since?: string | undefined;
  /** Conditions such as `NAME=TYPE`, `NAME~REGEXP`, `X is constant` or `B uses I`, which must all hold. */
  readonly where?: readonly string[] | undefined;
  /** Patterns, each of which some enclosing node must match. */
  readonly inside?: OneOrMore;
  /** Patterns that no enclosing node may match. */
  readonly notInside?: OneOrMore;
  /** What a rule that only searches reports, in place of the matched code. `$NAME` in it is that capture. */
  readonly message?: string | undefined;
  /** The code of those findings, in place of `match`. */
  readonly code?: string | undefined;
}

export interface RewriteRule extends RuleOptions {
  /** `PATTERN -> REPLACEMENT`, or a pattern alone to report each match. */
  readonly rewrite: string;
  /** The packages that the replacement names, each as `PATH` or `NAME=PATH`. */
  readonly imports?: readonly string[] | undefined;
}

export interface QueryRule extends RuleOptions {
  /** A tree-sitter query. Each `@match` is a finding. */
  readonly query: string;
}

export type WrittenRule = RewriteRule | QueryRule;

/** Users keep rule files in their repositories, so a key here must keep its meaning. */
export const RULE_KEYS = {
  rewrite: "text",
  query: "text",
  from: "list",
  imports: "list",
  where: "list",
  inside: "list",
  notInside: "list",
  message: "text",
  code: "text",
  since: "text",
} as const;

export type RuleKey = keyof typeof RULE_KEYS;

/** A rule that is wrong, with the key and the entry of its list that are at fault. */
export class RuleError extends MigrateError {
  constructor(
    message: string,
    readonly key: RuleKey,
    readonly index = 0,
  ) {
    super(message);
  }
}

/** A rule in its run. It is plain data, so it can be sent to a worker thread. */
export interface RuleRecipe {
  readonly rule: WrittenRule;
  /** Its place among the run's rules. */
  readonly id: number;
  /** Where it is written, if that is in a rule file. */
  readonly origin?: { readonly path: string; readonly line: number } | undefined;
  /** What is odd about how that file writes it. */
  readonly warnings?: readonly Note[] | undefined;
  readonly names: ChangedNames;
}

/** What the rules of a run do to names, and the files on disk do not show yet. */
export interface ChangedNames {
  /** Those that their replacements declare, or give to what had another. */
  readonly declared: readonly string[];
  /** Those that give way to another. */
  readonly renamed: readonly string[];
}

/** A rule before it is known what the others are. */
export type LoneRule = Pick<RuleRecipe, "rule" | "origin" | "warnings">;

// A rule as users write it: on the command line, in a rule file, or in a call of the Node API.
import { MigrateError } from "../../base/errors.js";
import type { Note } from "../findings.js";

type OneOrMore = string | readonly string[] | undefined;

interface RuleOptions {
  /** The packages that the patterns name, each as `PATH` or `NAME=PATH`. They match under any import name. */
  readonly from?: OneOrMore;
  /** The oldest version of Go that the rule applies to, such as `"1.22"`. Files of an older one are skipped. */
  readonly since?: string | undefined;
  /** Conditions such as `NAME=TYPE`, `NAME~REGEXP`, `X is constant` or `B uses I`, which must all hold. */
  readonly where?: readonly string[] | undefined;
  /** Patterns, each of which some enclosing node must match. */
  readonly inside?: OneOrMore;
  /** Patterns that no enclosing node may match. */
  readonly notInside?: OneOrMore;
  /** The message that a search rule reports, in place of the matched code. `$NAME` in it is that capture. */
  readonly message?: string | undefined;
  /** The identifier that labels a search rule's findings in reports. The default is `match`. */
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

/** The keys of a rule, and the type of each value. Users keep rule files, so a key must keep its meaning. */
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

/** An error in a rule, with the key at fault and the index in that key's list. */
export class RuleError extends MigrateError {
  constructor(
    message: string,
    readonly key: RuleKey,
    readonly index = 0,
  ) {
    super(message);
  }
}

/** A rewrite rule with all that is needed to rebuild its transform. It is plain data, to send to a worker thread. */
export interface RuleRecipe {
  readonly rule: WrittenRule;
  /** The rule's index among the run's transforms and rules. */
  readonly id: number;
  /** The rule file and line that the rule comes from, or undefined if it is not from a file. */
  readonly origin?: { readonly path: string; readonly line: number } | undefined;
  /** The warnings about likely mistakes in how the rule file writes this rule. */
  readonly warnings?: readonly Note[] | undefined;
  readonly names: ChangedNames;
}

/** The names that a run's rules declare or rename, which the files on disk do not show yet. */
export interface ChangedNames {
  /** The names that the rules' replacements declare, and the new names of whatever they rename. */
  readonly declared: readonly string[];
  /** The old names that replacements change to something else. */
  readonly renamed: readonly string[];
}

/** A rule as it is loaded, before the run's other rules are known. */
export type LoneRule = Pick<RuleRecipe, "rule" | "origin" | "warnings">;

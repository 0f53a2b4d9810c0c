// What a check of --audit is, and how it becomes a transform.
import type { Collection, FindingCode, Node, Transform } from "stringer-migrate";
import { contextOf, type Context } from "../assertions/context.js";

/** What is wrong at a place, and what to do about it. */
export interface Flaw {
  readonly at: Node;
  readonly message: string;
  /** The root of its file, if that is another than the one that is checked. */
  readonly file?: Collection;
}

/** The files of a package by their names. One that has no package clause is taken to start with `package demo`. */
type Files = Readonly<Record<string, string>>;

export interface Check {
  readonly code: FindingCode;
  readonly summary: string;
  /** Why it matters. */
  readonly reason: string;
  /** What to do about it. */
  readonly help: string;
  /** `mended` has the files that differ from `failing`. */
  readonly example: { readonly failing: Files; readonly mended: Files; readonly target?: string };
  /** Whether it cannot run without `--target`, or only knows more with it. It may then ask about types. */
  readonly targets?: "needed" | "used";
  /** A shortcut. Without one, it sees every file. */
  readonly prefilter?: Transform["prefilter"];
  find(context: Context): Iterable<Flaw>;
}

/** The transforms for some checks, by their codes. */
export function auditsOf(checks: readonly Check[], hasTargets: boolean): Map<string, Transform> {
  const plain = checks.filter(({ targets }) => (hasTargets ? targets === undefined : targets !== "needed"));
  const typed = checks.filter(({ targets }) => hasTargets && targets !== undefined);
  // One that needs types starts a round over all files, which the others can share.
  return new Map([...typed, ...plain].map((check) => [check.code, auditOf(check, typed.includes(check))]));
}

function auditOf(check: Check, needsTypes: boolean): Transform {
  const audit: Transform = ({ source }, api, options) => {
    const context = contextOf(source, api, options);
    for (const { at, message, file = context.root } of check.find(context))
      if (!file.isIgnored(at)) api.report(message, at, check.code);
  };
  return Object.assign(audit, { includeGenerated: true, needsTypes, prefilter: check.prefilter });
}

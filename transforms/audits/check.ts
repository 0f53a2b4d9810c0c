// What a check of --audit is, and how it becomes a transform.
import type { Collection, Node, Transform } from "stringer-migrate";
import { contextOf, type FileContext } from "../assertions/context.js";
import { whyNotTrue } from "../assertions/truth.js";
import type { Explanation } from "./explanation.js";
import { applyFixes, type Fix } from "./fix.js";

/** What is wrong at a place, and what to do about it. */
export interface Flaw {
  readonly at: Node;
  readonly message: string;
  /** Other places where a comment silences it. */
  readonly parts?: readonly Node[];
  /** The root of its file, if that is another than the one that is checked. */
  readonly file?: Collection;
  /** It is there if what the code claims is plain. */
  readonly fix?: Fix | undefined;
}

export interface Check extends Explanation {
  /** Whether it cannot run without `--target`, or only knows more with it. It may then ask about types. */
  readonly targets?: "needed" | "used";
  /** Whether a flaw that it finds may have a `mend`. */
  readonly canFix?: true;
  /** A shortcut. Without one, it sees every file. */
  readonly prefilter?: Transform["prefilter"];
  find(context: FileContext): Iterable<Flaw>;
}

export interface AuditRequest {
  readonly hasTargets: boolean;
  readonly fixes: boolean;
  /** Whether the run will drop a finding with this code at this node. */
  readonly isSilenced: (code: string, at: Node) => boolean;
}

/** The transforms for some checks, by their codes. */
export function auditsOf(checks: readonly Check[], request: AuditRequest): Map<string, Transform> {
  const { hasTargets, fixes } = request;
  const wanted = checks.filter(({ targets }) => hasTargets || targets !== "needed");
  const typed = wanted.filter(({ targets, canFix }) => (hasTargets && targets !== undefined) || (fixes && canFix));
  const plain = wanted.filter((check) => !typed.includes(check));
  // One that needs types starts a round over all files, which the others can share.
  return new Map([...typed, ...plain].map((check) => [check.code, auditOf(check, typed.includes(check), request)]));
}

function auditOf(check: Check, needsTypes: boolean, { fixes, isSilenced }: AuditRequest): Transform {
  const audit: Transform = ({ source }, api, options) => {
    const context = contextOf(source, api, options);
    const { root } = context;
    const accepted: Fix[] = [];
    for (const problem of check.find(context)) {
      const { at, message, file = root, parts = [] } = problem;
      if ([at, ...parts].some((place) => file.isIgnored(place) || isSilenced(check.code, place))) continue;
      const fix = root.isGenerated() ? undefined : problem.fix;
      const failure = fix && fixes ? whyNotTrue(fix.claims, context) : undefined;
      if (fix && fixes && !failure) accepted.push(fix);
      else api.report(failure ? `--fix leaves this, since ${failure.text}; ${message}` : message, at, check.code);
      if (fix && !fixes) api.stats("fixable");
    }
    if (accepted.length === 0) return undefined;
    applyFixes(accepted, context);
    api.stats("fixed", accepted.length);
    return root.toSource();
  };
  return Object.assign(audit, { includeGenerated: true, needsTypes, prefilter: check.prefilter });
}

// What a check of --audit is, and how it becomes a transform.
import type { Collection, Node, Transform } from "stringer-migrate";
import { contextOf, type Context } from "../assertions/context.js";
import { untruthOf } from "../assertions/truth.js";
import type { Explanation } from "./explanation.js";
import { applyMends, type Mend } from "./fix.js";

/** What is wrong at a place, and what to do about it. */
export interface Flaw {
  readonly at: Node;
  readonly message: string;
  /** Other places where a comment silences it. */
  readonly parts?: readonly Node[];
  /** The root of its file, if that is another than the one that is checked. */
  readonly file?: Collection;
  /** It is there if what the code claims is plain. */
  readonly mend?: Mend | undefined;
}

export interface Check extends Explanation {
  /** Whether it cannot run without `--target`, or only knows more with it. It may then ask about types. */
  readonly targets?: "needed" | "used";
  /** Whether a flaw that it finds may have a `mend`. */
  readonly canFix?: true;
  /** A shortcut. Without one, it sees every file. */
  readonly prefilter?: Transform["prefilter"];
  find(context: Context): Iterable<Flaw>;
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
    const mends: Mend[] = [];
    for (const flaw of check.find(context)) {
      const { at, message, file = root, parts = [] } = flaw;
      if ([at, ...parts].some((place) => file.isIgnored(place) || isSilenced(check.code, place))) continue;
      const mend = root.isGenerated() ? undefined : flaw.mend;
      const untruth = mend && fixes ? untruthOf(mend.claims, context) : undefined;
      if (mend && fixes && !untruth) mends.push(mend);
      else api.report(untruth ? `--fix leaves this, since ${untruth.text}; ${message}` : message, at, check.code);
      if (mend && !fixes) api.stats("fixable");
    }
    if (mends.length === 0) return undefined;
    applyMends(mends, context);
    api.stats("fixed", mends.length);
    return root.toSource();
  };
  return Object.assign(audit, { includeGenerated: true, needsTypes, prefilter: check.prefilter });
}

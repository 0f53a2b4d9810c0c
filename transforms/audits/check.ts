// Defines a check of --audit, and turns it into a transform that reports or fixes what it finds.
import type { Collection, Node, Transform } from "stringer-migrate";
import { contextOf, type FileContext } from "../assertions/context.js";
import type { Explanation } from "./explanation.js";
import { applyFixes, whyUnsafe, type Fix, type NoFix } from "./fix.js";

export interface AuditProblem {
  readonly at: Node;
  readonly message: string;
  /** Further nodes, besides `at`, where an ignore comment silences the problem. */
  readonly parts?: readonly Node[];
  /** The file that contains the problem's node, if that is not the file being checked. */
  readonly file?: Collection;
  /** The edit that `--fix` makes, or the reason that it makes none. It is undefined if no edit could help. */
  readonly fix?: Fix | NoFix | undefined;
}

export interface Check extends Explanation {
  /** Set if the check runs only when `--enable` names it. New checks set this, so that an upgrade fails no CI job. */
  readonly isOffByDefault?: true;
  /** Whether the check requires `--target` ("needed") or only finds more with it ("used"). With it, types load. */
  readonly targets?: "needed" | "used";
  readonly canFix?: true;
  /** A quick test of a file's bytes that skips files with nothing to find. Without it, the check sees every file. */
  readonly prefilter?: Transform["prefilter"];
  /** Like `prefilter`, but for a check of whole packages: a folder is skipped only if none of its files passes. */
  readonly folderPrefilter?: Transform["prefilter"];
  find(context: FileContext): Iterable<AuditProblem>;
}

export interface AuditRequest {
  readonly hasTargets: boolean;
  readonly fixes: boolean;
  /** The finding codes of the checks that the user turned on with `--enable`. */
  readonly enabled: ReadonlySet<string>;
  /** Reports whether the run will drop a finding with this code at this node, so that it must not be fixed either. */
  readonly isSilenced: (code: string, at: Node) => boolean;
}

/** Returns a transform for each enabled check, keyed by its code. Those that need a `--target` are skipped if none. */
export function auditsOf(checks: readonly Check[], request: AuditRequest): Map<string, Transform> {
  const { hasTargets, fixes, enabled } = request;
  const turnedOn = checks.filter(({ code, isOffByDefault }) => !isOffByDefault || enabled.has(code));
  const wanted = turnedOn.filter(({ targets }) => hasTargets || targets !== "needed");
  const typed = wanted.filter(({ targets, canFix }) => (hasTargets && targets !== undefined) || (fixes && canFix));
  const plain = wanted.filter((check) => !typed.includes(check));
  // Checks that need types go first: each starts a pass over all files, which the others can then share.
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
      const fix = problem.fix && root.isGenerated() ? { reason: "the file is generated" } : problem.fix;
      const isEdit = fix !== undefined && "claims" in fix;
      const reason = fixes && (isEdit ? whyUnsafe(fix, context) : fix?.reason);
      if (isEdit && fixes && !reason) accepted.push(fix);
      else api.report(reason ? `--fix leaves this, since ${reason}; ${message}` : message, at, check.code);
      if (isEdit && !fixes) api.stats("fixable");
    }
    if (accepted.length === 0) return undefined;
    applyFixes(accepted, context);
    api.stats("fixed", accepted.length);
    return root.toSource();
  };
  const { prefilter, folderPrefilter } = check;
  return Object.assign(audit, { includeGenerated: true, needsTypes, prefilter, folderPrefilter });
}

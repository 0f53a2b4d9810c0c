// var _ [16]byte = [unsafe.Sizeof(header{})]byte{}
//
// is reported if the size is 16 here and 12 on one of the targets that were named. The type checker is the judge, so
// the spelling does not matter. A known form only gets a plainer message.
import type { Collection, Failure, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { claimsIn, type Claim } from "../assertions/claims.js";
import { contextOf, report, type Context } from "../assertions/context.js";
import { declarationOf } from "../assertions/sites.js";
import { mayHoldBlank } from "../shortcuts/audits.js";

const failsOnTarget: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const claims = new Claims(context);
  const targetsByCause = new Map<Node, Map<string, string[]>>();

  for (const target of options.targets as readonly string[]) {
    for (const failure of root.failuresOn(target)) {
      if (root.isIgnored(failure.node)) continue;
      const claim = claims.of(failure.node);
      const at = claim?.at ?? failure.node;
      const cause = (claim && whyFalse(claim, target, root)) ?? causeOf(failure);
      const causes = targetsByCause.get(at) ?? new Map<string, string[]>();
      causes.set(cause, [...(causes.get(cause) ?? []), target]);
      targetsByCause.set(at, causes);
    }
  }
  for (const [at, causes] of targetsByCause) report(context, auditMessages.failsOnTarget(causes), at);
};

failsOnTarget.includeGenerated = true;
failsOnTarget.needsTypes = true;
failsOnTarget.prefilter = mayHoldBlank;

export default failsOnTarget;

/** A file's claims by the spec or statement that holds each. Only a declaration with a failure is parsed. */
class Claims {
  private readonly byHolder = new Map<Node, Claim>();
  private readonly read = new Set<Node>();

  constructor(private readonly context: Context) {}

  of(holder: Node): Claim | undefined {
    const declaration = declarationOf(holder);
    if (!this.read.has(declaration)) {
      this.read.add(declaration);
      for (const claim of claimsIn(this.context.api.j(declaration), this.context))
        this.byHolder.set(claim.holder, claim);
    }
    return this.byHolder.get(holder);
  }
}

/** Nothing if the claim holds or lacks a value, so that the failure has another cause. */
function whyFalse({ left, right, relation }: Claim, target: string, root: Collection): string | undefined {
  const got = root.valueOn(target, left);
  const want = right ? root.valueOn(target, right) : "0";
  if (got === undefined || want === undefined) return undefined;
  const isBelow = /^-?\d+$/.test(got) && /^-?\d+$/.test(want) && BigInt(got) < BigInt(want);
  if (relation === "equal" ? got === want : !isBelow) return undefined;

  if (right && left.text === got)
    return `${right.text} is ${want}, and must be ${relation === "equal" ? "" : "at most "}${got}`;
  const wanted = !right || right.text === want ? want : `${right.text}, which is ${want}`;
  return `${left.text} is ${got}, and must be ${relation === "equal" ? "" : "at least "}${wanted}`;
}

function causeOf({ reason, values }: Failure): string {
  const told = values.map(({ text, value }) => `${text} is ${value}`);
  return told.length > 0 ? `${told.join(" and ")} (${reason})` : reason;
}

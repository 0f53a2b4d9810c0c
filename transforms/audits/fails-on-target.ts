// var _ [0]struct{} = [unsafe.Sizeof(header{}) - 16]struct{}{}
//
// is reported if the size is 16 here and 12 on one of the targets that were named.
import type { Collection, Node, Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { blanksIn, boundOf, sidesOf } from "../assertions/bounds.js";
import { contextOf, report, type Context } from "../assertions/context.js";
import { FORMS } from "../assertions/forms/choose.js";
import { arrayVariables, asGuard, oneElementOf } from "../assertions/guards.js";
import { candidates, mayHoldSite } from "../shortcuts/sites.js";
import { oneElement, siteOn } from "../assertions/sites.js";

/** What an assertion says: that two expressions, or one and zero, are equal or in order. */
interface Claim {
  readonly at: Node;
  readonly left: Node;
  readonly right: Node | undefined;
  readonly relation: "equal" | "at least" | "true";
}

const failsOnTarget: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const claims = claimsIn(context).filter(({ at }) => !root.isIgnored(at));
  const failures = new Map(claims.map((claim) => [claim, new Map<string, string[]>()]));

  for (const target of options.targets as readonly string[]) {
    for (const [claim, byValues] of failures) {
      const values = failureOn(target, claim, root);
      if (values) byValues.set(values, [...(byValues.get(values) ?? []), target]);
    }
  }
  for (const [{ at }, byValues] of failures)
    if (byValues.size > 0) report(context, auditMessages.failsOnTarget(byValues), at);
};

failsOnTarget.includeGenerated = true;
failsOnTarget.needsTypes = true;
failsOnTarget.prefilter = (bytes) => mayHoldSite(bytes) || mayHoldBlankAssertion(bytes);

export default failsOnTarget;

/** The assertions of every known form, migrated or not. */
function claimsIn(context: Context): Claim[] {
  const { api, root } = context;
  const declarations = api.j([
    ...candidates(context).nodes(),
    ...blankCandidates(context, "conversion", "array").nodes(),
  ]);
  const aboutZero = (at: Node, index: Node, relation: Claim["relation"]): Claim => {
    // The difference itself has no value where it overflows.
    const [left, right] = sidesOf(index, "-", ...(relation === "equal" ? ["^"] : [])) ?? [index];
    return { at, left, right, relation };
  };
  const ofLiteral = (literal: Node<"composite_literal">): Claim | undefined => {
    const site = siteOn(literal, api.j);
    const index = site && oneElement(literal, root) ? site.index : FORMS.array.recognise(literal)?.index;
    if (index) return aboutZero(literal, index, "equal");
    const keys = FORMS.map.keysOf(literal) ?? [];
    const condition =
      keys.length === 2 && keys.some((key) => key.is("false")) ? keys.find((key) => !key.is("false")) : undefined;
    const [left, right] = (condition && sidesOf(condition, "==")) ?? [condition];
    return left && { at: literal, left, right, relation: right ? "equal" : "true" };
  };
  const guards = declarations
    .nodes()
    .flatMap((each) => arrayVariables(each, api.j))
    .flatMap((each) => asGuard(each, context) ?? []);
  const bounds = blanksIn(declarations).flatMap((holder) => boundOf(holder, root) ?? []);
  return [
    ...declarations
      .find("composite_literal")
      .nodes()
      .flatMap((literal) => ofLiteral(literal) ?? []),
    ...guards
      .filter((guard) => oneElementOf(guard, root))
      .flatMap(({ sites }) => sites.map(({ value, index }) => aboutZero(value, index, "equal"))),
    ...bounds.map(({ holder, index, isEquality }) => aboutZero(holder, index, isEquality ? "equal" : "at least")),
  ];
}

/** The values that make a claim false on a target, if it is. */
function failureOn(target: string, { left, right, relation }: Claim, root: Collection): string | undefined {
  const [got, want] = [root.valueOn(target, left), right ? root.valueOn(target, right) : "0"];
  if (got === undefined || want === undefined) return undefined;
  const told = (node: Node | undefined, value: string): string =>
    !node || node.text === value ? value : `${node.text}, which is ${value}`;
  if (relation === "true") return got === "false" ? `${left.text} is false` : undefined;
  const isBelow = /^-?\d+$/.test(got) && /^-?\d+$/.test(want) && BigInt(got) < BigInt(want);
  if (relation === "equal" ? got === want : !isBelow) return undefined;
  if (right && left.text === got)
    return `${right.text} is ${want}, and must be ${relation === "equal" ? "" : "at most "}${got}`;
  return `${left.text} is ${got}, and must be ${relation === "equal" ? "" : "at least "}${told(right, want)}`;
}

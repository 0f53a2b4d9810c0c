// const _ = uint(got - want)
// const _ = uint(want - got)
//
// and the other ways to assert equality, which bounds.ts lists, become
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Transform, Verdict } from "stringer-migrate";
import { boundsIn, type Blank } from "./assertions/bounds/bounds.js";
import { equalitiesAmong, type Equality } from "./assertions/bounds/equalities.js";
import { isTiedToGroup } from "./assertions/bounds/groups.js";
import { replaceHolders, type HolderReplacement } from "./assertions/bounds/replace.js";
import { contextOf, report, type Context } from "./assertions/context.js";
import { chooseForm, formAt } from "./assertions/forms/choose.js";
import { zeroOf } from "./assertions/forms/form.js";
import { messages, type Message } from "./assertions/messages.js";
import { blankCandidates, mayHoldBlankAssertion } from "./shortcuts/audits.js";

const equalityIdioms: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const bounds = boundsIn(blankCandidates(root, options));
  const safe = equalitiesAmong(bounds).filter((equality) => isSafe(equality, context));

  const replacements = safe.map((equality): HolderReplacement => {
    const [bound] = equality;
    const form = chooseForm(bound.holder, context);
    return { holders: holdersOf(equality), subject: zeroOf(bound), form, keepsVar: true };
  });
  replaceHolders(replacements, context);
  if (safe.length > 0) api.stats("assertions", safe.length);
  return root.toSource();
};

// It runs on generated files in order to report what it leaves there.
equalityIdioms.includeGenerated = true;
equalityIdioms.prefilter = mayHoldBlankAssertion;

export default equalityIdioms;

function holdersOf([bound, mirror]: Equality): Blank[] {
  return mirror ? [bound.holder, mirror.holder] : [bound.holder];
}

function isSafe(equality: Equality, context: Context): boolean {
  const { root, options } = context;
  const bounds = equality.filter((bound) => bound !== undefined);
  const [{ holder, index }] = equality;
  if (bounds.some((bound) => root.isIgnored(bound.holder))) return false;
  const mustBeConstant = bounds.some((bound) => bound.mustBeConstant);
  // Where a name is a variable in some build, the old form fails there, and so does an array. A map would compile.
  const needsProof = !mustBeConstant || !formAt(holder, context).form.insistsOnConstants;
  const verdict: Verdict = needsProof ? root.constness(index) : { kind: "constant" };
  // With variables it is no assertion at all, which is for --audit to say.
  if (verdict.kind === "not-constant" && !mustBeConstant) return false;

  let objection: Message | undefined;
  if (root.isGenerated() && !options.includeGenerated) objection = messages.generated;
  else if (verdict.kind !== "constant")
    objection = mustBeConstant ? messages.mapNeedsProof(verdict) : messages.index(verdict, "assertion", true);
  else if (bounds.some((bound) => isTiedToGroup(bound.holder, holdersOf(equality), root)))
    objection = messages.sharedGroup;
  if (objection) report(context, objection, holder);
  return !objection;
}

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
import { replaceStatements, type StatementReplacement } from "./assertions/bounds/replace.js";
import { contextOf, report, type FileContext } from "./assertions/context.js";
import { chooseForm, formAt } from "./assertions/forms/choose.js";
import { zeroOf } from "./assertions/forms/form.js";
import { messages, type Message } from "./assertions/messages.js";
import { isAtPackageLevel } from "./assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "./shortcuts/audits.js";

const equalityIdioms: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  const bounds = boundsIn(blankCandidates(root, options));
  const safe = equalitiesAmong(bounds).filter((equality) => isSafe(equality, context));

  const replacements = safe.map((equality): StatementReplacement => {
    const [bound] = equality;
    const form = chooseForm(bound.statement, context);
    const code = form.print(zeroOf(bound), isAtPackageLevel(bound.statement), context);
    return { statements: statementsIn(equality), code, keepsVar: true };
  });
  replaceStatements(replacements, context);
  if (safe.length > 0) api.stats("assertions", safe.length);
  return root.toSource();
};

// Generated files are included so that the assertions left in them are reported.
equalityIdioms.includeGenerated = true;
equalityIdioms.prefilter = mayHoldBlankAssertion;

export default equalityIdioms;

function statementsIn([bound, mirror]: Equality): Blank[] {
  return mirror ? [bound.statement, mirror.statement] : [bound.statement];
}

function isSafe(equality: Equality, context: FileContext): boolean {
  const { root, options } = context;
  const bounds = equality.filter((bound) => bound !== undefined);
  const [{ statement, index }] = equality;
  if (bounds.some((bound) => root.isIgnored(bound.statement))) return false;
  const mustBeConstant = bounds.some((bound) => bound.mustBeConstant);
  // Where a name is a variable in some build, the old form fails there, and so does an array. A map would compile.
  const needsProof = !mustBeConstant || !formAt(statement, context).form.requiresConstants;
  const verdict: Verdict = needsProof ? root.constness(index) : { kind: "constant" };
  // On variables this is not an assertion at all, which --audit reports.
  if (verdict.kind === "not-constant" && !mustBeConstant) return false;

  let refusal: Message | undefined;
  if (root.isGenerated() && !options.includeGenerated) refusal = messages.generated;
  else if (verdict.kind !== "constant")
    refusal = mustBeConstant ? messages.mapNeedsProof(verdict) : messages.index(verdict, "assertion", true);
  else if (bounds.some((bound) => isTiedToGroup(bound.statement, statementsIn(equality), root)))
    refusal = messages.sharedGroup;
  if (refusal) report(context, refusal, statement);
  return !refusal;
}

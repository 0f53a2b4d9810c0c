// var _ = [1]struct{}{}[got-want]
//
// becomes
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Transform } from "stringer-migrate";
import { declarationOrSelf } from "./assertions/bounds/bounds.js";
import { contextOf, report, type FileContext } from "./assertions/context.js";
import { rewriteSite } from "./assertions/forms/choose.js";
import { messages } from "./assertions/messages.js";
import { commentsOf, rewordComments } from "./assertions/old-error.js";
import { refusalOf } from "./assertions/refusal.js";
import { oneElement, siteOn, type OneElement, type Site } from "./assertions/sites.js";
import { indexCandidates, mayHoldSite } from "./shortcuts/sites.js";

const indexAssertion: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const declaration of indexCandidates(context).nodes()) {
    const rewritten: Site[] = [];
    let hasOthers = false;
    for (const literal of api.j(declaration).find("composite_literal").nodes()) {
      const site = siteOn(literal);
      const array = site && oneElement(literal, root);
      if (!site || !array) continue;
      if (isSafe(site, array, context)) rewritten.push(site);
      else hasOthers = true;
    }
    if (rewritten.length === 0) continue;
    for (const site of rewritten) rewriteSite(site, context);
    api.stats("assertions", rewritten.length);
    // If an old assertion remains, other comments may be about it, so only those right above a new one are reworded.
    const statements = rewritten.map(({ statement }) => declarationOrSelf(statement));
    rewordComments(hasOthers ? api.j(statements).commentsAbove() : commentsOf(declaration, api.j), rewritten);
  }
  return root.toSource();
};

// Generated files are included so that the assertions left in them are reported.
indexAssertion.includeGenerated = true;
indexAssertion.prefilter = mayHoldSite;

export default indexAssertion;

function isSafe(site: Site, array: OneElement, context: FileContext): boolean {
  const { root, options } = context;
  if (root.isIgnored(site.value)) return false;
  const refusal =
    root.isGenerated() && !options.includeGenerated ? messages.generated : refusalOf(site, array, root, "assertion");
  if (refusal) report(context, refusal, site.value);
  return !refusal;
}

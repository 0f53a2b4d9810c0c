// var _ = [1]struct{}{}[got-want]
//
// becomes
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Transform } from "stringer-migrate";
import { report, rewrite } from "./forms.js";
import { messages } from "./messages.js";
import { INDEXED_LITERAL, mayHoldSite } from "./prefilter.js";
import { oneElement, refusal, siteOn } from "./sites.js";

const indexAssertion: Transform = ({ source }, api, { to, includeGenerated }) => {
  const root = api.j(source);
  const context = { api, root, source, to };

  for (const literal of root.declarations(INDEXED_LITERAL).find("composite_literal").nodes()) {
    const site = siteOn(literal, api.j);
    const array = site && oneElement(literal, root);
    if (!site || !array || root.isIgnored(site.value)) continue;

    const objection =
      root.isGenerated() && !includeGenerated ? messages.generated : refusal(site, array, root, "assertion");
    if (objection) report(context, objection, site.value);
    else {
      rewrite(site, context);
      api.stats("assertions");
    }
  }
  return root.toSource();
};

// It runs on generated files in order to report what it leaves there.
indexAssertion.includeGenerated = true;
indexAssertion.prefilter = mayHoldSite;

export default indexAssertion;

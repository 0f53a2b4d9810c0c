// var _ = [1]struct{}{}[got-want]
//
// becomes
//
// var _ [0]struct{} = [got - want]struct{}{}
// var _ = map[bool]struct{}{got == want: {}, false: {}}
import type { Transform } from "stringer-migrate";
import { contextOf, report } from "./assertions/context.js";
import { rewrite } from "./assertions/forms.js";
import { messages } from "./assertions/messages.js";
import { candidates, mayHoldSite } from "./assertions/shortcuts.js";
import { oneElement, refusal, siteOn } from "./assertions/sites.js";

const indexAssertion: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const literal of candidates(context).find("composite_literal").nodes()) {
    const site = siteOn(literal, api.j);
    const array = site && oneElement(literal, root);
    if (!site || !array || root.isIgnored(site.value)) continue;

    const objection =
      root.isGenerated() && !options.includeGenerated ? messages.generated : refusal(site, array, root, "assertion");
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

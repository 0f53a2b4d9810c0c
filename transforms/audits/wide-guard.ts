// func _() {
// 	var x [3]struct{}
// 	_ = x[A-0]
// }
//
// is reported: A can become 1 or 2, and the index is still in range.
import type { Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { mayHoldBlankAssertion, wideCandidates } from "../shortcuts/audits.js";
import { sidesOf } from "../assertions/bounds.js";
import { contextOf, report } from "../assertions/context.js";
import { arrayVariables, asGuard } from "../assertions/guards.js";
import type { Site } from "../assertions/sites.js";

const wideGuard: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const declaration of wideCandidates(context).nodes()) {
    for (const variable of arrayVariables(declaration, api.j)) {
      const length = Number(/^\[\s*(\d+)\s*\]\s*struct\s*\{\s*\}/.exec(variable.spellings[0]!.text)?.[1]);
      const guard = length > 1 ? asGuard(variable, context) : undefined;
      if (!guard || [guard.name, ...guard.sites.map(({ value }) => value)].some((node) => root.isIgnored(node)))
        continue;
      // With a plain index, or one counted from another constant, it checks a range and means to.
      const holdsToValue = ({ index }: Site): boolean =>
        /^\(?-?\d+\)?$/.test(sidesOf(index, "-", "^")?.[1].text ?? "") && root.constness(index).kind === "constant";
      if (guard.sites.every(holdsToValue))
        report(context, auditMessages.wideGuard(guard.name.text, length), guard.name);
    }
  }
};

wideGuard.includeGenerated = true;
wideGuard.prefilter = mayHoldBlankAssertion;

export default wideGuard;

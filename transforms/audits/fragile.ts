// func f() {
// 	var _ [0]struct{} = [got - want]struct{}{}
// }
//
// is reported. golangci-lint's --fix drops the type there, and what is left accepts any positive difference.
import type { Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blanksIn } from "../assertions/bounds/bounds.js";
import { contextOf, report } from "../assertions/context.js";
import { advisedLine, FORMS } from "../assertions/forms/choose.js";
import { isAtPackageLevel, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";

const fragile: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  if (root.isGenerated()) return;

  for (const holder of blanksIn(blankCandidates(context))) {
    if (isAtPackageLevel(holder) || root.isIgnored(holder)) continue;
    const [value] = valuesOf(holder).map(withoutParentheses);
    const form = value?.is("composite_literal") ? FORMS.array.recognise(value) : undefined;
    if (form?.spelling === "declaration")
      report(context, auditMessages.fragile(advisedLine(form.index, holder, source)), holder);
  }
};

// It looks at generated files itself, so that they do not count as skipped.
fragile.includeGenerated = true;
fragile.prefilter = mayHoldBlankAssertion;

export default fragile;

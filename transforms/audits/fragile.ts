// func f() {
// 	var _ [0]struct{} = [got - want]struct{}{}
// }
//
// is reported. golangci-lint's --fix drops the type there, and what is left accepts any positive difference.
import type { Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { contextOf, report } from "../assertions/context.js";
import { advisedLine, FORMS } from "../assertions/forms/choose.js";
import { discarded, isAtPackageLevel } from "../assertions/sites.js";

const fragile: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;
  if (root.isGenerated()) return;

  for (const literal of blankCandidates(context, "array").find("composite_literal").nodes()) {
    const form = FORMS.array.recognise(literal);
    const holder = form?.spelling === "declaration" ? discarded(literal)!.holder : undefined;
    if (holder && !isAtPackageLevel(holder) && !root.isIgnored(holder))
      report(context, auditMessages.fragile(advisedLine(form!.index, holder, source)), holder);
  }
};

// It looks at generated files itself, so that they do not count as skipped.
fragile.includeGenerated = true;
fragile.prefilter = mayHoldBlankAssertion;

export default fragile;

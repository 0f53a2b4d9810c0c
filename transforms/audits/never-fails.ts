// var _ = uint(len(slice) - 3)
// const _ = size == 8
//
// are reported. The first converts a variable, which never fails, and the second declares a boolean that may be false.
import type { Transform } from "stringer-migrate";
import { auditMessages } from "../assertions/audit-messages.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { blanksIn, boundOf, sidesOf } from "../assertions/bounds.js";
import { contextOf, report } from "../assertions/context.js";
import { isAtPackageLevel } from "../assertions/sites.js";

const neverFails: Transform = ({ source }, api, options) => {
  const context = contextOf(source, api, options);
  const { root } = context;

  for (const holder of blanksIn(blankCandidates(context, "conversion", "comparison"))) {
    if (root.isIgnored(holder)) continue;
    const [value] = holder.is("const_spec") ? (holder.field("value")?.children ?? []) : [];
    const sides = value && sidesOf(value, "==");
    if (sides) report(context, auditMessages.discardedComparison(sides[0].text, sides[1].text), holder);

    const bound = holder.is("var_spec", "assignment_statement") ? boundOf(holder, root) : undefined;
    if (!bound || bound.mustBeConstant) continue;
    // In a function, a conversion of anything but a difference is most often there to use a variable.
    if (!sidesOf(bound.index, "-", "^") && !isAtPackageLevel(holder)) continue;
    const verdict = root.constness(bound.index);
    if (verdict.kind === "not-constant")
      report(
        context,
        auditMessages.convertedVariable(verdict.reason, bound.conversion?.text ?? `uint(${bound.index.text})`),
        holder,
      );
  }
};

neverFails.includeGenerated = true;
neverFails.prefilter = mayHoldBlankAssertion;

export default neverFails;

import { blanksIn } from "../assertions/bounds/bounds.js";
import { readArrayForm } from "../assertions/forms/array.js";
import type { Invariant } from "../assertions/forms/form.js";
import { isAtPackageLevel, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { advisedLine, toWrite } from "./advice.js";
import type { Check } from "./check.js";
import { replacingFix } from "./fix.js";

export const fragile: Check = {
  code: "fragile",
  summary: "A linter's fix would drop this declaration's type, and the check with it.",
  reason:
    "In a function, `golangci-lint --fix` takes the type for redundant and removes it (staticcheck's QF1011). What is left accepts any positive difference. Linters leave generated files and package-level declarations alone.",
  help: "Write it as a comparison, as the message shows, or run `--audit --fix`.",
  example: {
    args: ["--audit"],
    failing: { "a.go": "const slots = 4\n\nfunc use() {\n\tvar _ [0]struct{} = [slots - 4]struct{}{}\n}" },
    fixed: { "a.go": "const slots = 4\n\nfunc use() {\n\t_ = [0]struct{}{} == [slots - 4]struct{}{}\n}" },
  },
  canFix: true,
  prefilter: mayHoldBlankAssertion,

  *find(context) {
    if (context.root.isGenerated()) return;
    for (const statement of blanksIn(blankCandidates(context.root, context.options))) {
      const [value] = valuesOf(statement).map(withoutParentheses);
      const form = value?.is("composite_literal") ? readArrayForm(value) : undefined;
      if (form?.syntax !== "declaration" || isAtPackageLevel(statement)) continue;
      const invariant: Invariant = { kind: "zero", node: form.index };
      const advice = toWrite(advisedLine(invariant, statement, context));
      const message = `in a function, golangci-lint --fix drops this type, and then a positive difference is not checked; ${advice}`;
      yield { at: statement, message, fix: replacingFix(statement, invariant, context) };
    }
  },
};

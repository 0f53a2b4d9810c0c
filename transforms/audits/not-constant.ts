import type { Collection, Node } from "stringer-migrate";
import { discarded, isAtPackageLevel, withoutParentheses, withParentheses } from "../assertions/sites.js";
import { whenRun } from "../assertions/when-run.js";
import { indexCheckCandidates, mayHoldIndexedValue } from "../shortcuts/indexed-values.js";
import { mayHoldSite } from "../shortcuts/sites.js";
import type { Check } from "./check.js";
import { problemsInMaps } from "./maps.js";

const COUNT = "const count = 2\n\n";
const CHECK = 'var _ = [1]string{"names is out of date"}[len(names)-count]';

export const notConstant: Check = {
  code: "not-constant",
  summary: "The assertion is not checked at compile time.",
  reason:
    "The compiler checks an index only if it is a constant, and the length of a slice is not. At package level a mismatch then panics when the program starts. In a function that never runs, such as `func _()`, nothing notices it.",
  help: "Make its operands constant, or check it in a test. To keep it as it is, mark it `// stringer-migrate:ignore`.",
  example: {
    args: ["--audit"],
    failing: { "a.go": `${COUNT}var names = []string{"a", "b"}\n\n${CHECK}` },
    fixed: { "a.go": `${COUNT}var names = [...]string{"a", "b"}\n\n${CHECK}` },
  },
  prefilter: (bytes) => mayHoldIndexedValue(bytes) || (bytes.includes("bool") && mayHoldSite(bytes)),

  *find(context) {
    const { root, options } = context;
    // The migration reports these maps too, but `--no-migrate` leaves it out.
    for (const { literal, message } of problemsInMaps(context))
      if (message.code === "not-constant") yield { at: literal, message: message.text };
    for (const access of indexCheckCandidates(root, options).find("index_expression").nodes()) {
      const value = withParentheses(access);
      const isVariable = value.parent!.is("expression_list") && isAtPackageLevel(value.parent.parent!);
      const neverRuns = discarded(access) !== undefined && whenRun(access, root) === "never";
      const array = withoutParentheses(access.field("operand"));
      if (!(isVariable || neverRuns) || root.lengthOf(array) !== 1n) continue;
      const verdict = root.constness(access.field("index"));
      if (verdict.kind !== "not-constant" || isInIgnoredGuard(array, root)) continue;
      const effect = neverRuns
        ? "The function never runs, so this checks nothing"
        : "It is checked only when the program starts";
      const message = `the index is not constant: ${verdict.reason}. ${effect}; make the index constant, or mark it // stringer-migrate:ignore`;
      yield { at: value, message };
    }
  },
};

/** Reports whether the `x` of `_ = x[A-0]` is a local variable that any line marked `stringer-migrate:ignore` names. */
function isInIgnoredGuard(array: Node, root: Collection): boolean {
  const binding = root.resolve(array);
  const variable = binding.kind === "variable" && binding.local ? binding.node : undefined;
  return variable !== undefined && root.remember(variable, hasIgnoredLine);
}

function hasIgnoredLine(variable: Node, file: Collection): boolean {
  return [variable, ...file.references(variable).nodes()].some((name) => file.isIgnored(name));
}

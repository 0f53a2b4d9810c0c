import type { Node } from "stringer-migrate";
import { blanksIn, isPlainType, normalizedText, type Blank } from "../assertions/bounds/bounds.js";
import { arraysEquatedBy, type EquatedArrays } from "../assertions/bounds/lengths.js";
import type { FileContext } from "../assertions/context.js";
import type { Invariant } from "../assertions/forms/form.js";
import { joinPieces } from "../assertions/forms/index-text.js";
import { declaredType, isAtPackageLevel, isEmptyStruct, valuesOf, withoutParentheses } from "../assertions/sites.js";
import { blankCandidates, mayHoldBlankAssertion } from "../shortcuts/audits.js";
import { advisedLine, toWrite } from "./advice.js";
import type { AuditProblem, Check } from "./check.js";
import { fixWith, NEEDS_TYPE, replacingFix, type NoFix } from "./fix.js";

const DROPS_TYPE = "in a function, golangci-lint --fix drops this type, and then";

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
      const arrays = isAtPackageLevel(statement) ? undefined : arraysEquatedBy(statement);
      if (arrays) yield problemWith(arrays, statement, context);
    }
  },
};

/** Returns the problem, with a fix that compares two arrays of `struct{}`. Such a comparison compiles to nothing. */
function problemWith(arrays: EquatedArrays, statement: Blank, context: FileContext): AuditProblem {
  const declared = arrays.declared.field("length");
  const assigned = arrays.assigned.field("length");
  const noFix = whyNotOnlyLengths(arrays, statement, context);
  if (declared.text === "0" || assigned.text === "0") {
    const invariant: Invariant = { kind: "zero", node: declared.text === "0" ? assigned : declared };
    const message = `${DROPS_TYPE} a positive difference is not checked; ${toWrite(advisedLine(invariant, statement, context))}`;
    return { at: statement, message, fix: noFix ?? replacingFix(statement, invariant, context) };
  }
  const code = ["_ = [", declared, "]struct{}{} == [", assigned, "]struct{}{}"];
  const message = `${DROPS_TYPE} the two lengths are not compared; ${toWrite(joinPieces(code, context.source))}`;
  // The comparison compiles wherever the declaration did, so it has no claim to confirm.
  return { at: statement, message, fix: noFix ?? fixWith(code, statement, []) };
}

/** Returns why `var _ [a]T = [b]T{}` may check more than `a == b`, so that a fix would lose a check, or undefined. */
function whyNotOnlyLengths(
  { declared, assigned }: EquatedArrays,
  statement: Blank,
  { root }: FileContext,
): NoFix | undefined {
  const value = withoutParentheses(valuesOf(statement)[0]!);
  const isEmptyLiteral = value.is("composite_literal") && value.field("body").children.length === 0;
  if (!isEmptyLiteral || declared !== declaredType(statement))
    return { reason: "its value is not just an empty array" };
  const element = declared.field("element");
  if (!isPlainType(element, root) || normalizedText(element) !== normalizedText(assigned.field("element")))
    return NEEDS_TYPE;
  const hasFixedSize = (array: Node<"array_type">): boolean => array.field("length").is("int_literal");
  const canOutgrowMemory = !isEmptyStruct(element) && ![declared, assigned].some(hasFixedSize);
  return canOutgrowMemory ? { reason: "it also checks that the array fits in memory" } : undefined;
}

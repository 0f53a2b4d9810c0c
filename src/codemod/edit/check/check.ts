// Applies edits and parses the result, to catch accidents but never to overrule what a script wrote explicitly.
// Parentheses are added where they fix a problem: replacing `x` by `a + b` in `x * 2` gives `(a + b) * 2`. An edit that
// they cannot fix is refused, and the other edits are tried again without it.
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { apply, type Draft } from "../apply.js";
import type { Edit, Refusal } from "../edit.js";
import { nest, type Nested } from "../nest.js";
import { withFloatingComments, type DraftWithComments } from "./comments.js";
import { detachedDirectives } from "./directives.js";
import { regroupedTerms } from "./parentheses.js";
import { changesToSurroundings } from "./surroundings.js";
import { syntaxProblems } from "./syntax.js";
import { isChecked, Watches, type Watched } from "./watches.js";

export interface CheckedEdits extends DraftWithComments {
  readonly refusals: readonly Refusal[];
}

export function applyChecked(file: SourceFile, requested: readonly Edit[]): CheckedEdits {
  const refusals = new Map<Edit, Refusal>();
  for (;;) {
    const edits = requested.filter((edit) => !refusals.has(edit));
    const { outermost, clashes } = nest(edits);
    const result = attempt(file, edits, outermost);
    if (!Array.isArray(result)) return { ...result, refusals: [...refusals.values(), ...clashes] };
    for (const refusal of result) if (!refusals.has(refusal.edit)) refusals.set(refusal.edit, refusal);
  }
}

/** Applies the edits, adding any parentheses needed. If some would break the code, returns their refusals instead. */
function attempt(
  file: SourceFile,
  edits: readonly Edit[],
  outermost: readonly Nested[],
): DraftWithComments | Refusal[] {
  const watches = new Watches();
  for (;;) {
    const draft = apply(file.source, outermost, watches);
    const result = file.withText(draft.revision.after);
    if (!edits.some(isChecked)) return withFloatingComments(draft, result);
    const problems = problemsOf(draft, result);
    const terms = problems.filter((problem) => "role" in problem);
    for (const term of terms) term.isInParentheses = true;
    if (terms.length > 0) continue;
    if (problems.length > 0) return problems as Refusal[];
    const commented = withFloatingComments(draft, result);
    const detached = detachedDirectives(file, commented.file, edits);
    return detached.length > 0 ? detached : commented;
  }
}

/** Checks that edited code parses as intended. Returns the nodes that need parentheses, or the edits to refuse. */
function problemsOf(draft: Draft, result: SourceFile): (Watched | Refusal)[] {
  for (const test of [syntaxProblems, regroupedTerms, changesToSurroundings]) {
    const problems = test(draft, result);
    if (problems.length > 0) return problems;
  }
  return [];
}

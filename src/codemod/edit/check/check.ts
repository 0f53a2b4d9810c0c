// Applies edits and parses the result, to catch accidents but never to overrule what a script wrote explicitly.
// Parentheses are added where they fix a problem: replacing `x` by `a + b` in `x * 2` gives `(a + b) * 2`. An edit that
// they cannot fix is refused, and the other edits are tried again without it.
import { SourceFile } from "../../../go/syntax/source-file.js";
import { apply, type Draft } from "../apply.js";
import type { Edit, Refusal } from "../edit.js";
import { nest, type Nested } from "../nest.js";
import { withFloatingComments, type Commented } from "./comments.js";
import { strayedDirectives } from "./directives.js";
import { regroupedTerms } from "./parentheses.js";
import { disturbances } from "./surroundings.js";
import { syntaxFaults } from "./syntax.js";
import { isChecked, Watches, type Watched } from "./watches.js";

export interface CheckedEdits extends Commented {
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

/** Applies the edits with any parentheses that they need. Returns the result, or the refusals if the check fails. */
function attempt(file: SourceFile, edits: readonly Edit[], outermost: readonly Nested[]): Commented | Refusal[] {
  const watches = new Watches();
  for (;;) {
    const draft = apply(file.source, outermost, watches);
    const result = new SourceFile(draft.revision.after, file.path);
    if (!edits.some(isChecked)) return withFloatingComments(draft, result);
    const faults = faultsOf(draft, result);
    const terms = faults.filter((fault) => "role" in fault);
    for (const term of terms) term.isInParentheses = true;
    if (terms.length > 0) continue;
    if (faults.length > 0) return faults as Refusal[];
    const commented = withFloatingComments(draft, result);
    const strayed = strayedDirectives(file, commented.file, edits);
    return strayed.length > 0 ? strayed : commented;
  }
}

/** Returns the terms to parenthesize and the edits to refuse, from the first check that finds any. */
function faultsOf(draft: Draft, result: SourceFile): (Watched | Refusal)[] {
  for (const test of [syntaxFaults, regroupedTerms, disturbances]) {
    const faults = test(draft, result);
    if (faults.length > 0) return faults;
  }
  return [];
}

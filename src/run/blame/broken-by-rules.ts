// Points out the edits that break their package, in a run that has started the type checker and has no --verify.
import type { Checker } from "../../go/toolchain/checker.js";
import type { Outcome } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import { ErrorReader, quoteError } from "./compile-errors.js";
import { placedEdits, withFindingsAt, type PlacedEdit } from "./edits.js";
import { suspectsOf } from "./suspects.js";

/** Returns the per-file results, plus a `check-edit` finding at the edit that likely caused each new type error. */
export function withTypeErrors(outcomes: readonly Outcome[], checker: Checker, prepared: Prepared): Outcome[] {
  const changes = outcomes.flatMap(({ change }) => change ?? []);
  const files = outcomes.flatMap(({ change, edits }) => (edits?.length ? (change?.location ?? []) : []));
  const requests = files.map((file) => ({ file }));
  const found = new ErrorReader(changes).newTypeErrors(checker, requests).flat();
  // Every file of a package gives all of the package's errors.
  const errors = new Map(found.map((error) => [error.text, error]));
  if (errors.size === 0) return [...outcomes];
  const edits = placedEdits(outcomes, prepared.rules);
  const reasons = new Map<PlacedEdit, string>();
  for (const error of errors.values()) {
    const [edit] = suspectsOf(error, edits);
    const reason = `the package no longer compiles: ${quoteError(error, prepared.settings.cwd)}`;
    if (edit && !reasons.has(edit)) reasons.set(edit, reason);
  }
  return withFindingsAt(outcomes, reasons, "check-edit", "check this edit");
}

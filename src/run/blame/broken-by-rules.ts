// Points out the edits that break their package, in a run that has the type checker at hand and will not compile.
import type { FindingCode } from "../../codemod/findings.js";
import type { Checker } from "../../go/toolchain/checker.js";
import type { Outcome } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import { ErrorReader, type CompileError } from "./compile-errors.js";
import { findingAt, placedEdits, type PlacedEdit } from "./edits.js";
import { quoteError, suspectsOf } from "./suspects.js";

const CODE: FindingCode = "check-edit";

/** Returns the outcomes with a `check-edit` at the likeliest cause of each type error that the changes add. */
export function withTypeErrors(outcomes: readonly Outcome[], checker: Checker, prepared: Prepared): Outcome[] {
  const changes = outcomes.flatMap(({ change }) => change ?? []);
  const requests = outcomes.flatMap(({ change, edits }) => (change?.location && edits?.length ? change.location : []));
  const found = new ErrorReader(changes).newTypeErrors(
    checker,
    requests.map((file) => ({ file })),
  );
  const errors = new Map(found.flat().map((error) => [error.text, error]));
  const edits = errors.size > 0 ? placedEdits(outcomes, prepared.rules) : [];
  const blamed = new Map<PlacedEdit, CompileError>();
  for (const error of errors.values()) {
    const [edit] = suspectsOf(error, edits);
    if (edit && !blamed.has(edit)) blamed.set(edit, error);
  }

  return outcomes.map((outcome) => {
    const findings = [...(outcome.findings ?? [])];
    for (const [edit, error] of blamed) {
      if (edit.input !== outcome.input) continue;
      const warning = `the package no longer compiles: ${quoteError(error, prepared.settings.cwd)}`;
      const added = findingAt(edit, CODE, `check this edit: ${warning}`);
      const index = findings.findIndex(
        ({ code, line, column }) => code === CODE && line === added.line && column === added.column,
      );
      if (index < 0) findings.push(added);
      else findings[index] = { ...findings[index]!, message: `${findings[index]!.message}; and ${warning}` };
    }
    return { ...outcome, findings };
  });
}

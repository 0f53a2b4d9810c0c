// What a run can say about its rules once every file is planned.
import type { Note } from "../../codemod/findings.js";
import { countMatches, hintsFor } from "../../codemod/rules/hints.js";
import type { RuleRecipe } from "../../codemod/rules/rule-api.js";
import { readBytes } from "../../go/packages/read-source.js";
import { Workspace } from "../../go/packages/workspace.js";
import { Names } from "../../go/semantics/names.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Input, Outcome } from "../outcome.js";

export interface RuleResults {
  readonly notes: readonly Note[];
  /** It is there if a rule only searches. */
  readonly matches: number | undefined;
}

export function ruleResults(
  rules: readonly RuleRecipe[],
  inputs: readonly Input[],
  outcomes: readonly Outcome[],
  cwd: string,
): RuleResults {
  const tallies = outcomes.flatMap((outcome) => outcome.tallies ?? []);
  const matches = countMatches(rules, tallies);
  const sample = outcomes.find(({ change }) => change)?.input ?? inputs[0];
  if (!sample) return { notes: [], matches };

  function* filesWith(text: string): Generator<SourceFile> {
    for (const input of inputs) {
      const bytes = readBytes(input);
      if (bytes.includes(text)) yield new SourceFile(bytes.toString());
    }
  }
  const names = new Names(new Workspace(cwd), new SourceFile("", sample.location));
  return { notes: hintsFor(rules, { tallies, names, filesWith }), matches };
}

import type { Note } from "../../codemod/findings.js";
import { countMatches, hintsFor } from "../../codemod/rules/report/hints.js";
import { parseRule } from "../../codemod/rules/read/parse.js";
import type { RuleRecipe } from "../../codemod/rules/rule-api.js";
import { goVersionOf } from "../../go/packages/go-version.js";
import { readBytes } from "../../go/packages/read-source.js";
import { Workspace } from "../../go/packages/workspace.js";
import { Names } from "../../go/semantics/names/names.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import type { Input, Outcome } from "../outcome.js";
import { staleDirectives } from "./stale-directives.js";

export interface RuleResults {
  readonly notes: readonly Note[];
  /** The number of matches of the rules that only search, or undefined if there is no such rule. */
  readonly matches: number | undefined;
  /** How many files have a Go version below some rule's minimum (`since`), or undefined if no rule has a minimum. */
  readonly skippedOlder?: number | undefined;
}

/** Returns the rules' match counts, and notes such as why a rule matched nothing, once all files are transformed. */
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
  const workspace = new Workspace(cwd);
  const names = new Names(workspace, new SourceFile("", sample.location));
  const parsed = rules.map(({ rule }) => parseRule(rule));
  const since = Math.max(0, ...parsed.map((rule) => rule.since ?? 0));
  const versionOf = (input: Input): number =>
    goVersionOf(new SourceFile(readBytes(input).toString()), workspace.moduleOf(input.location));
  const versions = since > 0 ? inputs.map(versionOf) : [];
  const oldestGo = versions.reduce((oldest, each) => Math.min(oldest, each), Infinity);
  const skippedOlder = since > 0 ? versions.filter((version) => version < since).length : undefined;
  const hints = hintsFor(rules, { tallies, names, oldestGo, filesWith });
  const changes = outcomes.flatMap(({ change }) => change ?? []);
  return { notes: [...hints, ...staleDirectives(parsed, inputs, changes, workspace)], matches, skippedOlder };
}

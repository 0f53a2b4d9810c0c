import { byPath } from "../../base/files/files.js";
import type { SpannedFinding } from "../../codemod/findings.js";
import type { Discovery } from "../discover/discover.js";
import { originalSourceReader, toRunErrors } from "../outcome.js";
import type { Plan } from "../plan/plan.js";
import type { Prepared } from "../prepare/prepare.js";
import type { RunError } from "../run-api.js";
import type { Verification } from "../verify/verify.js";
import { withoutRepeats } from "./repeats.js";
import { withoutSilenced } from "./silence.js";

export interface GatheredFindings {
  readonly findings: readonly SpannedFinding[];
  /** How many matches of search rules were dropped by `--disable` or by a comment. */
  readonly silencedMatches: number;
  readonly errors: readonly RunError[];
}

/** Returns the findings to show, sorted by position, without those that are excluded, repeated or silenced. */
export function gatherFindings(
  { options, settings, rules, disabled }: Prepared,
  { inputs, isExcluded }: Discovery,
  { outcomes, changes }: Plan,
  verification: Verification | undefined,
): GatheredFindings {
  // A transform may report in another file of the package, which `--exclude` may cover.
  const inRun = new Set(inputs.map(({ path }) => path));
  const reported = outcomes.flatMap(({ findings }) => findings ?? []);
  const wanted = reported.filter(({ path }) => inRun.has(path) || !isExcluded(path));
  const all = [...(options.audit ? withoutRepeats(wanted) : wanted), ...(verification?.findings ?? [])];
  all.sort((a, b) => byPath(a, b) || a.line - b.line || a.column - b.column);

  const searchCodes = new Set(rules.map(({ rule }) => rule.code ?? "match"));
  const matchesAmong = (findings: readonly SpannedFinding[]): number =>
    findings.filter(({ code }) => searchCodes.has(code)).length;
  try {
    const findings = withoutSilenced(all, disabled, originalSourceReader(settings.cwd, inputs, changes));
    return { findings, silencedMatches: matchesAmong(all) - matchesAmong(findings), errors: [] };
  } catch (error) {
    return { findings: [], silencedMatches: matchesAmong(all), errors: toRunErrors(error) };
  }
}

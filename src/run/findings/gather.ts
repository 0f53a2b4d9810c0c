import { byPath } from "../../base/files/files.js";
import type { Finding, FindingCode, SpannedFinding } from "../../codemod/findings.js";
import { originalSourceReader, toRunErrors } from "../outcome.js";
import type { PlannedRun } from "../plan/plan.js";
import type { RunError } from "../run-api.js";
import type { Verification } from "../verify/verify.js";
import { withoutSilenced } from "./silence.js";

/** The finding codes to deduplicate, since two files, or an audit and the migration, may report the same position. */
const REPORTED_ONCE: ReadonlySet<string> = new Set<FindingCode>([
  "stale-guard",
  "missing-name",
  "not-constant",
  "never-fails",
  "fails-on-target",
]);

export interface GatheredFindings {
  readonly findings: readonly SpannedFinding[];
  /** How many matches of search rules were dropped by `--disable` or by a comment. */
  readonly silencedMatches: number;
  readonly errors: readonly RunError[];
}

/** Returns the findings to show, sorted by position, without those that are excluded, repeated or silenced. */
export function gatherFindings(run: PlannedRun, verification: Verification | undefined): GatheredFindings {
  const { options, settings, rules, disabled } = run.prepared;
  const { inputs, isExcluded } = run.discovery;
  const { outcomes, changes } = run.planned;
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

/** Keeps the first of duplicate findings. For `not-constant` it keeps the last: the migration's, not the audit's. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ path, line, column, code }: Finding): string => `${line}:${column} ${code} ${path}`;
  const kept = new Map<string, Finding>();
  for (const finding of findings)
    if (finding.code === "not-constant" || !kept.has(keyOf(finding))) kept.set(keyOf(finding), finding);
  return findings.filter((finding) => !REPORTED_ONCE.has(finding.code) || kept.get(keyOf(finding)) === finding);
}

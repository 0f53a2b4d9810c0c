import { FINDING_CODES, type Note } from "../codemod/findings.js";
import { notesOnCodes } from "./findings/typos.js";
import { sumOfStats, type Change } from "./outcome.js";
import { diffOf, type Plan } from "./plan/plan.js";
import type { FileChange, RunResult } from "./run-api.js";
import type { DryRun } from "./run.js";
import type { Written } from "./write/write.js";

/** The results of all of a run's stages, and the public result that is made from them. */
export interface FinishedRun extends DryRun {
  readonly result: RunResult;
}

/** Returns the finished result of a run. `written` is left out if the run did not try to write. */
export function finish(run: DryRun, written?: Written): FinishedRun {
  const { discovery, planned, verification } = run;
  const { findings: spanned = [], silencedMatches = 0 } = run.gathered ?? {};
  const { matches, skippedOlder } = planned.ruleResults ?? {};
  const files = planned.changes.map((change) => fileChangeOf(change, planned));
  const findings = spanned.map(({ path, line, column, code, message }) => ({ path, line, column, code, message }));
  const notes = notesOf(run);
  const errors = [...run.errors, ...(written?.errors ?? [])];
  const summary = {
    scanned: discovery.inputs.length,
    changed: files.length,
    written: written?.written ?? 0,
    skippedGenerated: planned.outcomes.filter((outcome) => outcome.skippedGenerated).length,
    findings: findings.length,
    errors: errors.length,
    stats: Object.fromEntries(sumOfStats(planned.outcomes)),
    ...(skippedOlder !== undefined && { skippedOlder }),
    ...(matches !== undefined && { matches: Math.max(0, matches - silencedMatches) }),
    ...(planned.packages && { packages: planned.packages }),
    ...(run.prepared?.config && { config: run.prepared.config.path }),
    ...(verification?.verified && { verified: verification.verified }),
  };
  const result = { files, findings, ...(notes.length > 0 && { notes }), errors, summary };
  return { ...run, errors, result };
}

/** Returns the public form of a change, whose diff is computed when it is first read. */
function fileChangeOf(change: Change, planned: Plan): FileChange {
  const { path, before, after, isNew, isDeleted } = change;
  let diff: string | undefined;
  return {
    path,
    before,
    after,
    ...(isNew && { isNew }),
    ...(isDeleted && { isDeleted }),
    get diff() {
      return (diff ??= diffOf(change, planned));
    },
  };
}

function notesOf({ prepared, discovery, planned, verification }: DryRun): Note[] {
  if (!prepared) return [];
  const { outcomes, ruleResults } = planned;
  const sources = [...outcomes, ruleResults, prepared.config, prepared, discovery, planned, verification];
  const notes = withoutRepeatedWarnings(sources.flatMap((source) => source?.notes ?? []));
  const ruleCodes = prepared.rules.flatMap(({ rule }) => rule.code ?? []);
  // A script's codes are known only once it has reported them.
  const reportedCodes = outcomes.flatMap(({ findings = [] }) => findings.map(({ code }) => code));
  const knownCodes = new Set([...FINDING_CODES, ...ruleCodes, ...reportedCodes]);
  return notes.concat(notesOnCodes(prepared.disabled, outcomes, knownCodes));
}

/** Keeps only the first warning for each place, and for each message that has no path. Other notes all stay. */
function withoutRepeatedWarnings(notes: readonly Note[]): Note[] {
  const warned = new Set<string>();
  const kept: Note[] = [];
  for (const note of notes) {
    const subject = note.path === undefined ? note.message : `${note.path}:${note.line}`;
    if (!note.isWarning || !warned.has(subject)) kept.push(note);
    if (note.isWarning) warned.add(subject);
  }
  return kept;
}

// Finds the edits of rules to leave out so that the result compiles. Each round plans and verifies the whole run, and
// deals with all of its errors at once. First the suspects of each error are skipped, until nothing fails. Then the
// skipped edits that may have been innocent are tried again. If edits of both `n := f()` and `g(n)` got an error, say,
// the second may compile once the first is skipped.
import { addTo } from "../../base/lists.js";
import { contains } from "../../base/text/text.js";
import { describeTarget } from "../../go/packages/targets.js";
import { quoteError, type CompileError } from "../blame/compile-errors.js";
import { groupsOf, placedEdits, withFindingsAt, type PlacedEdit } from "../blame/edits.js";
import { containsError, DISTANCE, influenceOn, overlap, suspectsOf } from "../blame/suspects.js";
import type { PlanControls } from "../plan/all-files.js";
import { replan, type Plan, type PlannedRun } from "../plan/plan.js";
import { verify, type Verification } from "./verify.js";

/** If skipping the edits nearest a compile error does not cure it, each retry skips those within the next distance. */
const WIDER_REACHES = [DISTANCE.sameDeclaration, DISTANCE.sameDeclaration, DISTANCE.samePackage, DISTANCE.anywhere];
const NEAREST_ONLY_ROUNDS = 4;
const MAX_RETRY_ROUNDS = 10;

/** An edit skipped as the likely cause of a compile error, with the edits that must be skipped along with it. */
interface Skip {
  readonly suspect: PlacedEdit;
  readonly group: readonly PlacedEdit[];
  error: CompileError;
  /** False if the compile error may come from some edit outside `group`, so that these may be skipped needlessly. */
  isCertain: boolean;
}

/** The planned changes without the edits in `skips`, and the result of compiling them, unless planning failed. */
interface Round {
  readonly skips: readonly Skip[];
  readonly planned: Plan;
  readonly edits: readonly PlacedEdit[];
  readonly verification: Verification | undefined;
}

/** Drops the rules' edits that break the build, with a finding for each. The result fails if that is not enough. */
export function skipBroken(run: PlannedRun, controls: PlanControls): Promise<Round> {
  return new BrokenEditSearch(run, controls).run();
}

class BrokenEditSearch {
  private rounds = 0;

  constructor(
    private latest: PlannedRun,
    private readonly controls: PlanControls,
  ) {}

  async run(): Promise<Round> {
    const first = await this.attempt([]);
    let attempt = first;
    for (const reach of [...Array<undefined>(NEAREST_ONLY_ROUNDS), ...WIDER_REACHES]) {
      const found = blame(attempt, reach);
      if (found.length === 0) break;
      attempt = await this.attempt([...attempt.skips, ...found]);
    }
    // An error that remains when every edit is skipped is no rule's fault, so the run fails as a plain --verify does.
    if (errorsOf(attempt).length > 0) return first;
    const best = compiles(attempt) ? await this.retry(attempt) : attempt;
    return { ...best, planned: this.withFindings(best, attempt.skips) };
  }

  /** Given a build that passes with some edits skipped, restores as many as it can while the build still passes. */
  private async retry(passed: Round): Promise<Round> {
    let best = passed;
    let { skips } = passed;
    // Top-level declarations seldom affect each other, so a round tries one list of skips from the queue of each.
    const queues = new Map<string, Skip[][]>();
    for (const [declaration, doubtful] of doubtfulAmong(skips)) queues.set(declaration, [doubtful]);

    for (let round = 0; round < MAX_RETRY_ROUNDS; round++) {
      const trials = new Map<string, Skip[]>();
      for (const [declaration, queue] of queues) if (queue.length > 0) trials.set(declaration, queue.shift()!);
      if (trials.size === 0) break;
      const tried = new Set([...trials.values()].flat());
      const attempt = await this.attempt(skips.filter((skip) => !tried.has(skip)));
      if (compiles(attempt)) best = attempt;
      const failed = failuresAmong(trials, attempt);
      for (const [declaration, trial] of trials) {
        if (!trial.some((skip) => failed.has(skip))) skips = skips.filter((skip) => !trial.includes(skip));
        else if (trial.length > 1) queues.get(declaration)!.unshift(...divide(trial, failed));
        else confirm(trial[0]!, failed.get(trial[0]!)!, tried.size === 1);
      }
    }
    if (skips.length === best.skips.length) return best;
    const last = await this.attempt(skips);
    return compiles(last) ? last : best;
  }

  private async attempt(skips: readonly Skip[]): Promise<Round> {
    const { prepared } = this.latest;
    const skipped = new Map<string, string[]>();
    for (const { input, key } of skips.flatMap(({ group }) => group)) addTo(skipped, input.file, key);
    const planned = await replan(this.latest, skipped, this.controls);
    if (planned.errors.length > 0) return { skips, planned, edits: [], verification: undefined };
    this.latest = { ...this.latest, planned };
    this.rounds++;
    const edits = placedEdits(planned.outcomes, prepared.rules);
    const reachesImporters = edits.some(({ isInBody, isSkipped }) => !isInBody && !isSkipped);
    const scope = { blockedPackages: edits.length > 0, importersOfBroken: reachesImporters };
    const verification = await verify(prepared, planned.changes, this.controls.progress, scope);
    return { skips, planned, edits, verification };
  }

  /** Returns the plan, with a finding added for each edit that was skipped because it broke the build. */
  private withFindings({ planned, edits, skips }: Round, blamed: readonly Skip[]): Plan {
    const skipped = edits.filter(({ isSkipped }) => isSkipped);
    if (skipped.length === 0) return planned;
    const idOf = ({ input, key }: PlacedEdit): string => `${input.file} ${key}`;
    const skipOf = new Map(skips.flatMap((skip) => skip.group.map((edit) => [idOf(edit), skip])));
    const reasons = new Map(skipped.map((edit) => [edit, this.reasonFor(skipOf.get(idOf(edit))!, blamed)]));
    const outcomes = withFindingsAt(planned.outcomes, reasons, "cannot-edit", "this match is left as it is");
    const count = `${skipped.length} ${skipped.length === 1 ? "edit" : "edits"}`;
    const note = { message: `--skip-broken left ${count}, after ${this.rounds} rounds of compiling.` };
    return { ...planned, outcomes, notes: [...planned.notes, note] };
  }

  private reasonFor(skip: Skip, blamed: readonly Skip[]): string {
    const { settings, platforms } = this.latest.prepared;
    // Code that a later rule was meant to rewrite again need not compile, so the later edit's error is the useful one.
    const { error } = blamed.find(({ suspect }) => buildsOn(suspect, skip.suspect)) ?? skip;
    let subject = skip.isCertain ? "the edit does not" : "the edit is among some that do not";
    if (skip.group.length > 1) subject = "a name's declaration and its uses change together, and those edits do not";
    const target = platforms.length > 0 && error.target ? ` for ${describeTarget(error.target)}` : "";
    return `${subject} compile${target}: ${quoteError(error, settings.cwd)}`;
  }
}

function compiles({ verification }: Round): boolean {
  return verification?.errors.length === 0;
}

function errorsOf({ verification }: Round): readonly CompileError[] {
  return verification?.compileErrors ?? [];
}

/** Returns the groups of edits suspected of causing the compile errors, each with the error that best shows it. */
function blame(attempt: Round, reach: number | undefined): Skip[] {
  const made = attempt.edits.filter(({ isSkipped }) => !isSkipped);
  const groups = groupsOf(made);
  const skips = new Map<readonly PlacedEdit[], Skip>();
  for (const error of errorsOf(attempt)) {
    const suspects = suspectsOf(error, made, reach);
    for (const suspect of suspects) {
      const group = groups.get(suspect)!;
      const known = skips.get(group);
      const isBetter = !known || (!containsError(known.suspect, known.error) && containsError(suspect, error));
      const isCertain = suspects.length === 1 && suspect.declaration === error.declaration;
      if (isBetter) skips.set(group, { suspect, group, error, isCertain });
    }
  }
  return [...skips.values()];
}

/**
 * Marks a skipped edit as uncertain if another skipped edit might have caused its compile error. Returns the uncertain
 * edits, grouped by the declaration that has the error.
 */
function doubtfulAmong(skips: readonly Skip[]): Map<string, Skip[]> {
  const doubtful = new Map<string, Skip[]>();
  for (const skip of skips) {
    const influences = influenceOn(skip.error);
    const couldExplain = ({ group, suspect, error }: Skip): boolean =>
      group.some(({ isInBody }) => !isInBody) ||
      influences(suspect) ||
      (suspect.declaration === skip.suspect.declaration && overlap(suspect, skip.suspect)) ||
      (error.declaration === skip.error.declaration && error.place?.offset === skip.error.place?.offset);
    skip.isCertain &&= !skips.some((other) => other !== skip && couldExplain(other));
    if (skips.length === 1) skip.isCertain = true;
    if (!skip.isCertain) addTo(doubtful, skip.error.declaration, skip);
  }
  return doubtful;
}

/** After a trial build with some skipped edits put back, maps each of those that is blamed to its compile error. */
function failuresAmong(trials: ReadonlyMap<string, readonly Skip[]>, attempt: Round): Map<Skip, CompileError> {
  const all = [...trials.values()].flat();
  const errors = errorsOf(attempt);
  if (errors.length === 0 && !compiles(attempt)) return new Map(all.map((skip) => [skip, skip.error]));
  const failed = new Map<Skip, CompileError>();
  for (const error of errors) {
    const candidates = trials.get(error.declaration) ?? all;
    const skipOf = new Map(candidates.flatMap((skip) => skip.group.map((edit) => [edit, skip])));
    const suspected = suspectsOf(error, [...skipOf.keys()]).map((edit) => skipOf.get(edit)!);
    for (const skip of suspected) if (!failed.has(skip)) failed.set(skip, error);
  }
  return failed;
}

/** Records the compile error that came back when a skipped edit was tried again, and whether it is surely to blame. */
function confirm(skip: Skip, error: CompileError, wasAlone: boolean): void {
  skip.isCertain = wasAlone || error.declaration === skip.error.declaration;
  skip.error = error;
}

/** Splits edits that broke the build into two sets to retry: suspects and the rest, or halves if all are suspects. */
function divide(trial: readonly Skip[], failed: ReadonlyMap<Skip, CompileError>): Skip[][] {
  const rest = trial.filter((skip) => !failed.has(skip));
  if (rest.length > 0) return [rest, trial.filter((skip) => failed.has(skip))];
  const middle = Math.floor(trial.length / 2);
  return [trial.slice(middle), trial.slice(0, middle)];
}

/** Reports whether `later` comes from a later rule than `earlier`, and edits code that `earlier` wrote. */
function buildsOn(later: PlacedEdit, earlier: PlacedEdit): boolean {
  return later.rule > earlier.rule && later.declaration === earlier.declaration && contains(earlier, later);
}

// Finds the edits of rules to leave out so that the result compiles. Each round plans and verifies the whole run, and
// deals with all of its errors at once. First the suspects of each error are skipped, until nothing fails. Then the
// skipped edits that may have been innocent are tried again, one set for each top-level declaration in a round.
import { addTo } from "../../base/lists.js";
import { contains } from "../../base/text/text.js";
import type { FindingCode, SpannedFinding } from "../../codemod/findings.js";
import { describeTarget } from "../../go/packages/targets.js";
import type { CompileError } from "../blame/compile-errors.js";
import { declarationKey, findingAt, groupsOf, placedEdits, type PlacedEdit } from "../blame/edits.js";
import { containsError, DISTANCE, influenceOn, overlap, quoteError, suspectsOf } from "../blame/suspects.js";
import type { PlanControls } from "../plan/all-files.js";
import { replan, type Plan, type PlannedRun } from "../plan/plan.js";
import { verify, type Verification } from "./verify.js";

/** For each round of skipping, the distance up to which every edit is a suspect. The last round takes all. */
const REACHES = [
  -1,
  -1,
  -1,
  -1,
  DISTANCE.sameDeclaration,
  DISTANCE.sameDeclaration,
  DISTANCE.samePackage,
  DISTANCE.anywhere,
];
const MAX_RETRY_ROUNDS = 10;

/** A plan and what the compiler said of it. `verification` is undefined if planning failed. */
interface Attempt {
  readonly planned: Plan;
  readonly edits: readonly PlacedEdit[];
  readonly verification: Verification | undefined;
}

/** A suspect that is left out, with the group of edits that goes with it. */
interface Skip {
  readonly suspect: PlacedEdit;
  readonly group: readonly PlacedEdit[];
  error: CompileError;
  /** The error of a later rule's skipped edit of the same code, without which `error` may be of half-done code. */
  laterError?: CompileError | undefined;
  /** True while all goes to show that this edit, and no other, causes the error. */
  isConfirmed: boolean;
}

/** Returns a plan that compiles, with a finding for each edit that it leaves out, or else a plan that fails. */
export function skipBroken(run: PlannedRun, controls: PlanControls): Promise<Omit<Attempt, "edits">> {
  return new BrokenEditSearch(run, controls).run();
}

class BrokenEditSearch {
  private latest: Plan;
  private rounds = 0;

  constructor(
    private readonly start: PlannedRun,
    private readonly controls: PlanControls,
  ) {
    this.latest = start.planned;
  }

  async run(): Promise<Attempt> {
    const first = await this.attempt([]);
    let attempt = first;
    let skips: Skip[] = [];
    for (const reach of REACHES) {
      const found = blame(attempt, reach);
      if (found.length === 0) break;
      for (const skip of found) skip.laterError = skips.find((other) => buildsOn(other.suspect, skip.suspect))?.error;
      skips = skips.concat(found);
      attempt = await this.attempt(skips);
      const remaining = new Set(errorsOf(attempt).map(positionOf));
      for (const skip of found) skip.isConfirmed &&= !remaining.has(positionOf(skip.error));
    }
    // Errors that outlast every edit are not the rules' fault. Others, such as those from before the run, hide among
    // the first attempt's.
    if (!compiles(attempt)) return errorsOf(attempt).length > 0 ? first : this.withFindings(attempt, skips);
    return this.retry(attempt, skips);
  }

  /** Makes the skipped edits that turn out to compile after all. `passed` is the attempt without any of `all`. */
  private async retry(passed: Attempt, all: readonly Skip[]): Promise<Attempt> {
    let best = { attempt: passed, skips: all };
    let skips = all;
    const queues = queuesOf(all);
    for (let round = 0; round < MAX_RETRY_ROUNDS; round++) {
      const trials = new Map([...queues].flatMap(([key, queue]) => queue.splice(0, 1).map((set) => [key, set])));
      if (trials.size === 0) break;
      const tried = new Set([...trials.values()].flat());
      const attempt = await this.attempt(skips.filter((skip) => !tried.has(skip)));
      const failed = failuresAmong(trials, attempt);
      for (const [key, set] of trials) {
        if (!set.some((skip) => failed.has(skip))) skips = skips.filter((skip) => !set.includes(skip));
        else if (set.length > 1) queues.get(key)!.unshift(...divide(set, failed));
        else confirm(set[0]!, failed.get(set[0]!)!, tried.size === 1);
      }
      if (compiles(attempt)) best = { attempt, skips };
    }
    const last = skips === best.skips ? undefined : await this.attempt(skips);
    return last && compiles(last) ? this.withFindings(last, skips) : this.withFindings(best.attempt, best.skips);
  }

  private async attempt(skips: readonly Skip[]): Promise<Attempt> {
    const { prepared, discovery } = this.start;
    const skipped = new Map<string, string[]>();
    for (const { input, key } of skips.flatMap(({ group }) => group)) addTo(skipped, input.file, key);
    const planned = await replan({ prepared, discovery, planned: this.latest }, skipped, this.controls);
    if (planned.errors.length > 0) return { planned, edits: [], verification: undefined };
    this.latest = planned;
    this.rounds++;
    const edits = placedEdits(planned.outcomes, prepared.rules);
    const reachesImporters = edits.some(({ isInBody, isSkipped }) => !isInBody && !isSkipped);
    const scope = { blockedPackages: edits.length > 0, importersOfBroken: reachesImporters };
    return { planned, edits, verification: await verify(prepared, planned.changes, this.controls.progress, scope) };
  }

  /** Adds the findings to the plan, where they outlast a later verification, such as that of `--interactive`. */
  private withFindings(attempt: Attempt, skips: readonly Skip[]): Attempt {
    const { planned, edits } = attempt;
    const skipped = edits.filter(({ isSkipped }) => isSkipped);
    if (skipped.length === 0) return attempt;
    const skipOf = new Map(skips.flatMap((skip) => skip.group.map(({ id }) => [id, skip])));
    const added = new Map<string, SpannedFinding[]>();
    for (const edit of skipped) addTo(added, edit.input.file, this.findingFor(edit, skipOf.get(edit.id)!));
    const outcomes = planned.outcomes.map((outcome) => {
      return { ...outcome, findings: [...(outcome.findings ?? []), ...(added.get(outcome.input.file) ?? [])] };
    });
    const count = `${skipped.length} ${skipped.length === 1 ? "edit" : "edits"}`;
    const notes = [
      ...planned.notes,
      { message: `--skip-broken left ${count}, after ${this.rounds} rounds of compiling.` },
    ];
    return { ...attempt, planned: { ...planned, outcomes, notes } };
  }

  private findingFor(edit: PlacedEdit, skip: Skip): SpannedFinding {
    const { group, isConfirmed } = skip;
    const error = skip.laterError ?? skip.error;
    const { settings, platforms } = this.start.prepared;
    let subject = isConfirmed ? "the edit does not" : "the edit is among some that do not";
    if (group.length > 1) subject = "a name's declaration and its uses change together, and those edits do not";
    const target = platforms.length > 0 && error.target ? ` for ${describeTarget(error.target)}` : "";
    const message = `this match is left as it is: ${subject} compile${target}: ${quoteError(error, settings.cwd)}`;
    return findingAt(edit, "cannot-edit" satisfies FindingCode, message);
  }
}

function compiles({ verification }: Attempt): boolean {
  return verification?.errors.length === 0;
}

function errorsOf({ verification }: Attempt): readonly CompileError[] {
  return verification?.compileErrors ?? [];
}

/** Returns a skip for each suspect of an attempt's errors. */
function blame(attempt: Attempt, reach: number): Skip[] {
  const made = attempt.edits.filter(({ isSkipped }) => !isSkipped);
  const groups = groupsOf(made);
  const skips = new Map<readonly PlacedEdit[], Skip>();
  for (const error of errorsOf(attempt)) {
    const suspects = suspectsOf(error, made, reach);
    for (const suspect of suspects) {
      const group = groups.get(suspect)!;
      const known = skips.get(group);
      const isBetter = !known || (!containsError(known.suspect, known.error) && containsError(suspect, error));
      if (isBetter) skips.set(group, { suspect, group, error, isConfirmed: suspects.length === 1 });
    }
  }
  return [...skips.values()];
}

/** Doubts the skips whose errors another could explain. Returns all doubtful ones, in a set for each declaration. */
function queuesOf(skips: readonly Skip[]): Map<string, Skip[][]> {
  const visible = skips.filter(({ group }) => group.some(({ isInBody }) => !isInBody));
  const byDeclaration = new Map<string, Skip[]>();
  for (const skip of skips) addTo(byDeclaration, skip.suspect.declaration, skip);
  const doubtful = new Map<string, Skip[]>();
  for (const skip of skips) {
    const key = declarationOf(skip.error);
    const influences = influenceOn(skip.error);
    const rivals = (byDeclaration.get(key) ?? []).filter(
      ({ suspect }) => overlap(suspect, skip.suspect) || influences(suspect),
    );
    const isAlone = [...visible, ...rivals].every((other) => other === skip);
    skip.isConfirmed = skips.length === 1 || (skip.isConfirmed && isAlone && skip.suspect.declaration === key);
    if (!skip.isConfirmed) addTo(doubtful, key, skip);
  }
  return new Map([...doubtful].map(([key, set]) => [key, [set]]));
}

/** Returns the tried skips that an attempt's errors point to, each with its error. */
function failuresAmong(trials: ReadonlyMap<string, readonly Skip[]>, attempt: Attempt): Map<Skip, CompileError> {
  const all = [...trials.values()].flat();
  const errors = errorsOf(attempt);
  if (errors.length === 0) return new Map(compiles(attempt) ? [] : all.map((skip) => [skip, skip.error]));
  const failed = new Map<Skip, CompileError>();
  for (const error of errors) {
    const candidates = trials.get(declarationOf(error)) ?? all;
    const skipOf = new Map(candidates.flatMap((skip) => skip.group.map((edit) => [edit, skip])));
    for (const edit of suspectsOf(error, [...skipOf.keys()]))
      if (!failed.has(skipOf.get(edit)!)) failed.set(skipOf.get(edit)!, error);
  }
  return failed;
}

/** Records that a skip failed when it was tried. That proves its fault, unless another tried edit could be to blame. */
function confirm(skip: Skip, error: CompileError, wasAlone: boolean): void {
  skip.isConfirmed = wasAlone || declarationOf(error) === declarationOf(skip.error);
  skip.error = error;
}

/** Splits a set that failed in two, to try each part alone: the suspects and the rest, or else two halves. */
function divide(set: readonly Skip[], failed: ReadonlyMap<Skip, CompileError>): Skip[][] {
  const rest = set.filter((skip) => !failed.has(skip));
  if (rest.length > 0) return [rest, set.filter((skip) => failed.has(skip))];
  const middle = set.length >> 1;
  return [set.slice(middle), set.slice(0, middle)];
}

/** Reports whether an edit is a later rule's edit of the code that another edit wrote. */
function buildsOn(later: PlacedEdit, earlier: PlacedEdit): boolean {
  return later.rule > earlier.rule && later.declaration === earlier.declaration && contains(earlier, later);
}

function positionOf({ place, folder }: CompileError): string {
  return place ? `${place.file.path}:${place.offset}` : folder;
}

function declarationOf({ place, folder }: CompileError): string {
  return place ? declarationKey(place.file, place.offset) : folder;
}

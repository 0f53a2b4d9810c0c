// discover → plan → verify → write
import path from "node:path";
import { byPath, displayPath, readIfPresent } from "../base/files/files.js";
import { asSpeltOnDisk } from "../base/files/letter-case.js";
import { unifiedDiff } from "../base/text/unified-diff.js";
import { FINDING_CODES, type Note, type SpannedFinding } from "../codemod/findings.js";
import type { RuleRecipe } from "../codemod/rules/rule-api.js";
import { discover } from "./discover/walk.js";
import { exclusionOf, type Exclusion } from "./discover/exclusion.js";
import { ignoredWithoutGit, unjudgedLinks } from "./discover/passed-over.js";
import { withoutRepeatedWarnings, withoutRepeats } from "./findings/repeats.js";
import { withoutSilenced } from "./findings/silence.js";
import { notesOnCodes } from "./findings/typos.js";
import { sumOfStats, toRunErrors, type Change, type Input, type Outcome } from "./outcome.js";
import { wouldConvert } from "./plan/convertible.js";
import type { Settings } from "./plan/one-file.js";
import { pinTaskOf, withPins } from "./plan/pins.js";
import { planInRounds, type Rounds } from "./plan/rounds.js";
import type { RuleResults } from "./plan/rule-results.js";
import { transformsAmongPaths } from "./prepare/misplaced.js";
import { setUp } from "./prepare/prepare.js";
import { isBuiltIn, rulesAmong, type BuiltIns } from "./prepare/steps.js";
import type { RunError, RunOptions, RunResult, Summary } from "./run-api.js";
import type { Verdicts, Verification } from "./verify/verify.js";
import { isFreed } from "./write/decisions.js";
import { writeChanges } from "./write/write.js";

/** What a caller adds to the options. */
export interface Host extends Pick<Rounds, "progress" | "logs" | "onBuild" | "onWait"> {
  readonly builtIns: BuiltIns;
  /** Whether any change fails the run, as under `--check`. */
  readonly isCheck?: boolean | undefined;
  /** One text to work on, in place of paths. */
  readonly text?: { readonly bytes: Uint8Array; readonly path: string | undefined };
}

/** One run. Failures are gathered in `errors`, and no later stage does anything after one. */
export class Pipeline {
  inputs: readonly Input[] = [];
  /** The folder that the diff's paths start at, as a path from the working folder: no program applies one with `..`. */
  diffRoot = "";
  changes: readonly Change[] = [];
  /** In the order of their places, without those that are silenced. */
  findings: readonly SpannedFinding[] = [];
  rules: readonly RuleRecipe[] = [];
  disabled: ReadonlySet<string> = new Set();
  readonly errors: RunError[] = [];
  private silencedMatches = 0;
  private outcomes: readonly Outcome[] = [];
  private packages: Summary["packages"];
  private ruleResults: RuleResults | undefined;
  private verdicts: Verdicts | undefined;
  private isExcluded: Exclusion = () => false;
  private notes: readonly Note[] = [];
  private settings: Settings | undefined;
  private cwd = "";
  private written = 0;
  private verifier: (() => Promise<void>) | undefined;

  constructor(
    private readonly options: RunOptions,
    private readonly host: Host,
  ) {}

  async plan(): Promise<void> {
    await this.stage(async () => {
      const { options, host } = this;
      const { settings, steps, toolchain, platforms, disabled } = await setUp(options, host.builtIns);
      this.disabled = disabled;
      this.rules = rulesAmong(steps);
      const ruleNotes =
        this.rules.length > 0 ? (await import("../codemod/rules/read/regexp-mistakes.js")).regExpMistakes(this.rules) : [];
      const pathNotes = await transformsAmongPaths(options, settings.cwd);
      const isExcluded = await exclusionOf(options.exclude ?? []);
      this.isExcluded = isExcluded;
      const discovery = host.text
        ? { inputs: [inputOf(host.text, settings.cwd)], errors: [], links: [], maybeTracked: [] }
        : discover(options.paths ?? ["."], settings.cwd, isExcluded);
      const { inputs, errors } = discovery;
      this.inputs = inputs;
      this.cwd = settings.cwd;
      this.settings = settings;
      const linkNotes = options.audit && platforms.length > 0 ? unjudgedLinks(discovery) : [];
      this.notes = [...ruleNotes, ...pathNotes, ...ignoredWithoutGit(discovery), ...linkNotes];
      for (const error of errors) this.errors.push(error);

      const settles = options.verify === true && errors.length === 0;
      const plan = await planInRounds(inputs, steps, { ...host, jobs: options.jobs, settings, toolchain, settles });
      this.take(plan.outcomes);
      this.packages = plan.packages;
      if (this.rules.length > 0 && this.errors.length === 0) {
        const { ruleResults } = await import("./plan/rule-results.js");
        this.ruleResults = ruleResults(this.rules, inputs, this.outcomes, settings.cwd);
      }
      const task = host.text ? undefined : pinTaskOf(options, steps, host.builtIns);
      if (task && this.errors.length === 0) {
        const request = {
          ...options,
          ...host.builtIns,
          task,
          settings,
          isExcluded,
          isMigrationOnly: steps.every(isBuiltIn),
          isCheck: host.isCheck,
        };
        const pinned = await withPins(inputs, this.outcomes, request);
        this.take(pinned.outcomes);
        this.notes = [...this.notes, ...pinned.notes];
      }
      const verification = { toolchain: toolchain!, platforms, cwd: settings.cwd, progress: host.progress };
      if (options.verify)
        this.verifier = () => this.verify({ ...verification, withDependents: !steps.every(isBuiltIn) });
    });
    await this.stage(this.verifier);
    this.gatherFindings();
  }

  /** Keeps some of the changes. What compiled as a whole may not in part, so they are verified again. */
  async narrow(changes: readonly Change[]): Promise<void> {
    if (changes.length === this.changes.length) return;
    const needed = this.changes.filter((change) => !isFreed(change, changes));
    const message = "this program stays, since a pin that you kept still needs it";
    this.notes = [...this.notes, ...needed.map(({ path }) => ({ path, message }))];
    this.changes = changes;
    await this.stage(this.verifier);
    this.gatherFindings();
  }

  /** Whether `convert` would change any file, as this run leaves it. */
  leavesConvertible(): Promise<boolean> {
    return wouldConvert(this.inputs, this.changes, this.host.builtIns.guards.converter, this.settings!);
  }

  write(): void {
    if (this.errors.length > 0) return;
    const { errors, written } = writeChanges(this.changes);
    for (const error of errors) this.errors.push(error);
    this.written = written;
  }

  diffOf({ path: shown, before, after, isNew, isDeleted }: Change): string {
    const name = displayPath(path.resolve(this.cwd, this.diffRoot), path.resolve(this.cwd, shown));
    return unifiedDiff(name, isNew ? undefined : before, isDeleted ? undefined : after);
  }

  /** Reads files as they were before the run, by their paths. One that cannot be read is empty. */
  sourceReader(): (path: string) => string {
    const changed = new Map(this.changes.map(({ path, before }) => [path, before]));
    const [first] = this.inputs;
    return (shown) => {
      if (first?.bytes && first.path === shown) return Buffer.from(first.bytes).toString();
      return changed.get(shown) ?? readIfPresent(path.resolve(this.cwd, shown)) ?? "";
    };
  }

  result(): RunResult {
    const findings = this.findings.map(({ path, line, column, code, message }) => ({
      path,
      line,
      column,
      code,
      message,
    }));
    const { written, errors } = this;
    const skippedGenerated = this.outcomes.filter((outcome) => outcome.skippedGenerated).length;
    const files = this.changes.map((change) => {
      const { path, before, after, isNew, isDeleted } = change;
      const compute = (): string => this.diffOf(change);
      let diff: string | undefined;
      return {
        path,
        before,
        after,
        ...(isNew && { isNew }),
        ...(isDeleted && { isDeleted }),
        get diff() {
          return (diff ??= compute());
        },
      };
    });
    const notes = withoutRepeatedWarnings([
      ...this.outcomes.flatMap((outcome) => outcome.notes ?? []),
      ...(this.ruleResults?.notes ?? []),
      ...this.notes,
      ...(this.verdicts?.notes ?? []),
    ]).concat(notesOnCodes(this.disabled, this.outcomes, this.knownCodes()));
    const { matches, skippedOlder } = this.ruleResults ?? {};
    const summary = {
      scanned: this.inputs.length,
      changed: files.length,
      written,
      skippedGenerated,
      findings: findings.length,
      errors: errors.length,
      stats: Object.fromEntries(sumOfStats(this.outcomes)),
      ...(skippedOlder !== undefined && { skippedOlder }),
      ...(matches !== undefined && { matches: Math.max(0, matches - this.silencedMatches) }),
      ...(this.packages && { packages: this.packages }),
      ...(this.verdicts?.errors.length === 0 && { verified: this.verdicts.verified }),
    };
    return { files, findings, ...(notes.length > 0 && { notes }), errors: [...errors], summary };
  }

  private gatherFindings(): void {
    // A transform may report in a neighbour of its file.
    const inRun = new Set(this.inputs.map(({ path }) => path));
    const reported = this.outcomes.flatMap(({ findings }) => findings ?? []);
    const wanted = reported.filter(({ path }) => inRun.has(path) || !this.isExcluded(path));
    const all = [...(this.options.audit ? withoutRepeats(wanted) : wanted), ...(this.verdicts?.findings ?? [])];
    all.sort((a, b) => byPath(a, b) || a.line - b.line || a.column - b.column);
    try {
      this.findings = withoutSilenced(all, this.disabled, this.sourceReader());
    } catch (error) {
      this.errors.push(...toRunErrors(error));
    }
    const searched = new Set(this.rules.map(({ rule }) => rule.code ?? "match"));
    const matchesAmong = (findings: readonly SpannedFinding[]): number =>
      findings.filter(({ code }) => searched.has(code)).length;
    this.silencedMatches = matchesAmong(all) - matchesAmong(this.findings);
  }

  /** A script's codes are known only once it has reported them. */
  private knownCodes(): Set<string> {
    const ofRules = this.rules.flatMap(({ rule }) => rule.code ?? []);
    const reported = this.outcomes.flatMap(({ findings = [] }) => findings.map(({ code }) => code));
    return new Set([...FINDING_CODES, ...ofRules, ...reported]);
  }

  private take(outcomes: readonly Outcome[]): void {
    this.outcomes = outcomes;
    this.changes = outcomes.flatMap(({ change }) => change ?? []).sort(byPath);
    const climbs = this.changes.map(({ path }) => /^(?:\.\.\/)*/.exec(path)![0]);
    this.diffRoot = climbs.reduce((longest, each) => (each.length > longest.length ? each : longest), "");
    for (const error of outcomes.flatMap(({ errors }) => errors ?? [])) this.errors.push(error);
  }

  private async verify(verification: Verification): Promise<void> {
    const { verify } = await import("./verify/verify.js");
    // No build takes code from a file that is deleted: a program is ignored, and a companion declares nothing.
    const remaining = this.changes.filter(({ isDeleted }) => !isDeleted);
    this.verdicts = await verify(remaining, verification);
    for (const error of this.verdicts.errors) this.errors.push(error);
  }

  private async stage(work: (() => Promise<void>) | undefined): Promise<void> {
    try {
      if (this.errors.length === 0) await work?.();
    } catch (error) {
      this.errors.push(...toRunErrors(error));
    }
  }
}

function inputOf({ bytes, path: given }: NonNullable<Host["text"]>, cwd: string): Input {
  if (given === undefined) return { path: "<stdin>", file: "", location: undefined, bytes };
  const file = asSpeltOnDisk(path.resolve(cwd, given));
  return { path: displayPath(cwd, file), file, location: file, bytes };
}

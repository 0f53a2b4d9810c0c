import path from "node:path";
import { displayPath } from "../../base/files/files.js";
import type { Finding, Note } from "../../codemod/findings.js";
import { Member } from "../../go/packages/folder.js";
import { describeTarget, isBuiltFor } from "../../go/packages/targets.js";
import { Workspace } from "../../go/packages/workspace.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { Checker } from "../../go/toolchain/checker.js";
import { GoFailure } from "../../go/toolchain/command.js";
import {
  batchesOf,
  compile,
  Overlay,
  requireWorkingCompiler,
  trace,
  type Batch,
  type Built,
  type Traced,
} from "../../go/toolchain/compile.js";
import { Scratch } from "../../go/toolchain/scratch.js";
import { ErrorReader, type CompileError, type TypeCheck } from "../blame/compile-errors.js";
import { toRunErrors, type Change, type Progress } from "../outcome.js";
import type { Prepared } from "../prepare/prepare.js";
import { isBuiltIn } from "../prepare/steps.js";
import type { RunError, Summary } from "../run-api.js";
import { describeFailure, describeOldFailure, describeTypeErrors, folderOf, withPointerToSkipping } from "./failure.js";
import { isIncomplete, lacksC } from "./incomplete.js";
import { importersFor, jobsFor } from "./jobs.js";

export interface Verification {
  readonly findings: readonly Finding[];
  readonly errors: readonly RunError[];
  readonly notes: readonly Note[];
  /** The compile errors that the changes introduce, leaving out packages that already failed without them. */
  readonly compileErrors: readonly CompileError[];
  /** A summary of what was compiled successfully, or undefined if there are errors. */
  readonly verified?: Summary["verified"];
}

/** Settings that make verification go on past a compile error, so that one pass finds as many errors as possible. */
export interface ExtraScope {
  /** Whether to type-check the packages that Go does not compile because they import a broken one. */
  readonly blockedPackages?: boolean;
  /** Whether to compile the packages that import the changed ones, even after a compile error. */
  readonly importersOfBroken?: boolean;
}

/** A package that the compiler did not reach, so that only the type checker can judge it. */
interface Uncompiled {
  readonly batch: Batch;
  readonly built: Built;
  /** True if the package cannot be built on this machine even without the changes, so its failure was not reported. */
  readonly isUnbuildable: boolean;
}

/** Compiles the packages as the changes would leave them, without writing. A failure is returned in `errors`. */
export async function verify(
  prepared: Prepared,
  changes: readonly Change[],
  progress?: Progress,
  scope: ExtraScope = {},
): Promise<Verification> {
  // No build takes code from a deleted file: a pin program is tagged `ignore`, and a companion file declares nothing.
  const remaining = changes.filter(({ isDeleted }) => !isDeleted);
  try {
    return await Scratch.during((scratch) => new Verifier(remaining, prepared, scratch, progress, scope).run());
  } catch (error) {
    return { findings: [], errors: toRunErrors(error), notes: [], compileErrors: [] };
  }
}

class Verifier {
  private readonly errors: RunError[] = [];
  private readonly notes: Note[] = [];
  private readonly compileErrors = new Map<string, CompileError>();
  private readonly uncompiled: Uncompiled[] = [];
  private readonly reader: ErrorReader;
  /** The changes that the compiler has not judged, and why. */
  private readonly unverified = new Map<Change, string>();
  private readonly byLocation: ReadonlyMap<string, Change>;
  /** The root folders of the modules with changed files, and of the other modules in their go.work files. */
  private readonly mainFolders = new Set<string>();
  /** For each failed group of packages, the compile results of all its dependencies: [before, after] the changes. */
  private readonly traces = new Map<Batch, Traced[][]>();
  /** The folders of the packages that have compiled, and the targets that they compiled for. */
  private readonly compiled = { folders: new Set<string>(), targets: new Set<string>() };
  private readonly workspace: Workspace;
  private readonly planned: Overlay;
  private readonly original: Overlay;
  /** Whether to also compile tests and importing packages, which a user's edits to another file can break. */
  private readonly withDependents: boolean;

  constructor(
    private readonly changes: readonly Change[],
    private readonly prepared: Prepared,
    private readonly scratch: Scratch,
    private readonly progress: Progress | undefined,
    private readonly scope: ExtraScope,
  ) {
    this.reader = new ErrorReader(changes);
    this.withDependents = !prepared.steps.every(isBuiltIn);
    this.byLocation = new Map(changes.map((change) => [change.location!, change]));
    this.workspace = new Workspace(prepared.settings.cwd);
    this.planned = overlayOf(changes, "after", scratch);
    // Standard input is the one text that is not on disk.
    const unsaved = changes.filter(({ bytes }) => bytes);
    this.original = overlayOf(unsaved, "before", scratch);
  }

  async run(): Promise<Verification> {
    const { platforms } = this.prepared;
    const toolchain = this.prepared.toolchain!;
    const { workspace, withDependents } = this;
    const hasTargets = platforms.length > 0;
    const toolchains = hasTargets ? platforms.map((each) => ({ ...toolchain, platforms: [each] })) : [toolchain];
    const noTarget = hasTargets
      ? "no --target builds this file"
      : "no GOOS, GOARCH and tags available here build this file";
    for (const change of this.changes) this.unverified.set(change, noTarget);

    const files = this.changes.map(({ after, location }) => new SourceFile(after, location));
    const jobs = jobsFor(files, toolchains, workspace);
    for (const { module } of jobs) for (const root of module.mainFolders) this.mainFolders.add(root);
    await this.compileAll(batchesOf(jobs), "Compiling");

    // The importers of a broken package would only repeat its errors.
    const ownErrors = this.errors.length;
    if (withDependents && (ownErrors === 0 || this.scope.importersOfBroken)) {
      const importers = importersFor(jobs, toolchains, workspace);
      await this.compileAll(batchesOf(importers.jobs), "Compiling importers");
      // What the importers add is kept in `compileErrors`, and is not shown beside the errors that it may repeat.
      if (ownErrors > 0) this.errors.length = ownErrors;
      // A user who names targets has said that no other target matters.
      const unbuilt = hasTargets ? [] : importers.unbuilt.filter((file) => !this.byLocation.has(file));
      for (const file of unbuilt) this.warn(file, `it imports changed code and is not verified, since ${noTarget}`);
    }
    if (this.uncompiled.length > 0) await this.checkTypes();
    const findings = [...this.unverified].map(([{ path }, reason]) => {
      return { path, line: 1, column: 1, code: "unverified", message: `${reason}; build it where it is used` };
    });
    const verified = { packages: this.compiled.folders.size, targets: [...this.compiled.targets].sort() };
    // An error whose position a `//line` directive has hidden is dropped, if there are others to go by.
    const placed = [...this.compileErrors.values()].filter(({ place }) => place);
    const compileErrors = placed.length > 0 ? placed : [...this.compileErrors.values()];
    const errors = compileErrors.length > 0 ? withPointerToSkipping(this.errors, this.prepared) : this.errors;
    return { findings, errors, notes: this.notes, compileErrors, ...(errors.length === 0 && { verified }) };
  }

  /** Runs go/types on the packages that could not be compiled, to find new errors. It needs no C or valid imports. */
  private async checkTypes(): Promise<void> {
    const { prepared, progress, uncompiled } = this;
    const { cwd } = prepared.settings;
    const checker = new Checker(prepared.toolchain!, cwd, progress?.onBuild, progress?.onWait);
    try {
      const requests = uncompiled.map((each) => this.typeCheckOf(each));
      const found = this.reader.newTypeErrors(checker, requests);
      for (const [index, { batch, built, isUnbuildable }] of uncompiled.entries()) {
        const added = this.addCompileErrors(found[index]!);
        if (!isUnbuildable || added.length === 0) continue;
        const errors = added.map(({ text }) => text).join("\n");
        this.addFailure(batch, built, describeTypeErrors(batch, { ...built, errors }, cwd));
      }
    } finally {
      await checker.stop();
    }
  }

  private typeCheckOf({ batch, built, isUnbuildable }: Uncompiled): TypeCheck {
    const file = built.files.findLast((each) => built.isTest === each.endsWith("_test.go")) ?? built.files[0]!;
    // A build without cgo leaves out the files that use C, and an edit may well use what those declare.
    const withCgo = { ...batch.target, cgo: true };
    const takesCgo =
      isUnbuildable && isBuiltFor(new Member(file).file, batch.module, withCgo, this.prepared.toolchain!);
    return { file, target: takesCgo ? withCgo : batch.target };
  }

  private addCompileErrors(errors: readonly CompileError[]): CompileError[] {
    const added = errors.filter(({ text }) => !this.compileErrors.has(text));
    for (const error of added) this.compileErrors.set(error.text, error);
    return added;
  }

  private async compileAll(batches: readonly Batch[], activity: string): Promise<void> {
    for (const [index, batch] of batches.entries()) {
      this.progress?.update(`${activity} for ${describeTarget(batch.target)}`, index, batches.length);
      try {
        await this.compileBatch(batch);
      } catch (error) {
        // The go command has worked for the changes. A nested module, whose go.mod may be untidy, cannot block them.
        const { folder } = batch.module;
        if (!(error instanceof GoFailure) || folder === undefined || this.mainFolders.has(folder)) throw error;
        this.warn(folder, `it imports changed code and is not verified, since ${error.message}`);
      }
    }
  }

  private async compileBatch(batch: Batch): Promise<void> {
    const { cwd } = this.prepared.settings;
    const after = await compile(batch, this.planned, this.withDependents);
    const brokenBefore = after.some((built) => built.errors) ? await this.brokenBefore(batch) : undefined;
    const reported = new Set<string>();
    for (const built of after) {
      const own = this.changesIn(batch, built);
      const before = built.errors ? brokenBefore?.get(built.name) : undefined;
      const failedBefore = before !== undefined;
      const isChanged = own.length > 0 || this.isChanged(batch, built);
      const mayLackC = failedBefore && (isChanged || this.withDependents);
      const isUnbuildable = mayLackC && (await this.cannotBeBuiltHere(batch, built));
      if (isUnbuildable && this.withDependents && !batch.target.alone && built.files.length > 0)
        this.uncompiled.push({ batch, built, isUnbuildable });
      if (isUnbuildable && isChanged) {
        const reason = `this file cannot be built here for ${describeTarget(batch.target)}, before the migration or after`;
        for (const change of own) this.unverified.set(change, reason);
        continue;
      }
      for (const change of own) this.unverified.delete(change);

      const folder = folderOf(batch, built);
      if (built.errors && !failedBefore) this.readErrors(batch, built, after);
      if (!built.errors) {
        this.compiled.folders.add(folder);
        this.compiled.targets.add(describeTarget(batch.target));
      } else if (failedBefore && !isChanged) {
        if (this.withDependents) this.warn(folder, describeOldFailure(batch, before, cwd));
      } else if (!reported.has(built.errors)) {
        reported.add(built.errors);
        const blockedPaths = failedBefore ? this.changesStoppedBy(batch, built, after) : undefined;
        this.addFailure(batch, built, describeFailure(batch, built, cwd, blockedPaths));
      }
    }
  }

  private addFailure(batch: Batch, built: Built, message: string): void {
    const folder = displayPath(this.prepared.settings.cwd, folderOf(batch, built)) || ".";
    this.errors.push({ path: this.changesIn(batch, built)[0]?.path ?? folder, message });
  }

  /** Records a newly broken package's errors. If Go's list may be partial or lack positions, queues a type check. */
  private readErrors(batch: Batch, failed: Built, all: readonly Built[]): void {
    const errors = this.reader.read(failed.errors, folderOf(batch, failed), batch.target);
    this.addCompileErrors(errors);
    const areComplete = failed.reached === "package" && errors.every(({ place }) => place);
    if (areComplete || !this.scope.blockedPackages) return;
    // A package that Go could not even load is listed without files, so its folder's other packages stand in for it.
    const variants = failed.files.length > 0 ? [failed] : all.filter(({ folder }) => folder === failed.folder);
    for (const built of variants)
      if (built.files.length > 0) this.uncompiled.push({ batch, built, isUnbuildable: false });
  }

  private changesIn(batch: Batch, built: Built): Change[] {
    return built.files
      .filter((file) => batch.files.includes(file) && built.isTest === file.endsWith("_test.go"))
      .flatMap((file) => this.byLocation.get(file) ?? []);
  }

  /** Returns the changed files of a package that did not build even before the run, for the user to exclude. */
  private changesStoppedBy(batch: Batch, failed: Built, all: readonly Built[]): string[] {
    const alike = all.filter(({ errors, folder }) => errors === failed.errors || (errors && folder === failed.folder));
    const listed = alike.flatMap((built) => this.changesIn(batch, built));
    const inFolder = batch.files.filter((file) => path.dirname(file) === folderOf(batch, failed));
    const changes = listed.length > 0 ? listed : inFolder.flatMap((file) => this.byLocation.get(file) ?? []);
    return [...new Set(changes.map((change) => change.path))];
  }

  private async cannotBeBuiltHere(batch: Batch, built: Built): Promise<boolean> {
    const fileAt = (file: string): SourceFile => {
      const change = this.byLocation.get(file);
      return change ? new SourceFile(change.after, file) : new Member(file).file;
    };
    const environment = { workspace: this.workspace, toolchain: this.prepared.toolchain!, fileAt };
    if (isIncomplete(batch, built, environment)) return true;
    if (!this.traces.has(batch)) {
      const before = await trace(batch, this.original, this.withDependents);
      const after = await trace(batch, this.planned, this.withDependents);
      this.traces.set(batch, [before, after]);
    }
    return this.traces.get(batch)!.every((traced) => lacksC(batch, built, traced, environment));
  }

  /** Returns the packages that do not build without the changes, by name. */
  private async brokenBefore(batch: Batch): Promise<Map<string, Built>> {
    await requireWorkingCompiler(batch, this.scratch);
    const before = await compile(batch, this.original, this.withDependents);
    return new Map(before.filter(({ errors }) => errors).map((built) => [built.name, built]));
  }

  /** Reports whether the run edits a non-test package. It checks the folder, as Go lists no files if loading fails. */
  private isChanged(batch: Batch, built: Built): boolean {
    const folder = folderOf(batch, built);
    return !built.isTest && batch.files.some((file) => path.dirname(file) === folder && this.byLocation.has(file));
  }

  private warn(place: string, message: string): void {
    this.notes.push({ path: displayPath(this.prepared.settings.cwd, place) || ".", message, isWarning: true });
  }
}

function overlayOf(changes: readonly Change[], side: "before" | "after", scratch: Scratch): Overlay {
  const texts = new Map<string, string>();
  for (const change of changes) {
    texts.set(change.location!, change[side]);
    texts.set(change.file, change[side]);
  }
  return new Overlay(scratch, texts);
}

// Questions for go/types, each put to a checker that was built with the Go of the file's module.
import path from "node:path";
import { memoized } from "../../base/cached.js";
import type { Span } from "../../base/text/text.js";
import { constraintOf } from "../packages/constraints.js";
import type { Module } from "../packages/module.js";
import {
  plainTarget,
  platformsNamed,
  targetFor,
  type Release,
  type Target,
  type Toolchain,
} from "../packages/targets.js";
import { Workspace } from "../packages/workspace.js";
import { SourceFile } from "../syntax/source-file.js";
import { checkerProgram } from "./checker-build.js";
import { CheckerProcess } from "./checker-process.js";
import { GoFailure } from "./command.js";
import { goSetupFor } from "./go-setup.js";
import { StandardApi } from "./standard-api.js";

/** One text of one file, as checked for one target. */
export interface Checked {
  /** The import path. It is empty if the package could not be loaded at all. */
  readonly package: string;
  /** Why some answers may be missing. */
  readonly problem?: string;
  /** The problem has left a type incomplete, so no constant has a value that can be trusted. */
  readonly hasHoles?: boolean;
  /** The folder of each package that the go command has found, and downloaded if need be. */
  folders(): Readonly<Record<string, string>>;
  /** The declarations of `_` and assignments to it that do not compile, and if asked, the named declarations that a constant breaks. */
  blanks(withNamed: boolean): Blanks;
  /** Nothing for what is not known for certain. */
  ask<K extends keyof Answers>(op: K, node: Span, type?: string): Answers[K] | undefined;
}

interface Answers {
  constant: { readonly isConstant: boolean };
  /** The node's type first. The numbers are indexes in this list. */
  type: readonly Description[];
  symbol: string;
  /** The names that GOROOT/api may list it under, the likeliest first. */
  apiNames: readonly string[];
  reach: Reach;
  value: string;
  implements: boolean;
  /** Whether the node has the type, or implements it. */
  satisfies: boolean;
}

/** The largest expression that can have its type from an operand, as `3*3/2` has from its first 3. */
export interface Reach extends Span {
  readonly type: string;
  /** The operand is a constant with no type of its own. */
  readonly isUntyped: boolean;
  readonly isFractional: boolean;
  /** The operand is in a division of integers that may not come out even. */
  readonly dropsRemainder: boolean;
  /** A variable or a constant takes its type from the expression. */
  readonly isDeclared: boolean;
}

export interface Description {
  readonly text: string;
  readonly kind: string;
  readonly underlying: number;
  readonly element?: number;
  readonly key?: number;
  readonly untyped?: string;
  readonly isUnspeakable?: boolean;
}

export interface Blanks {
  readonly failures?: readonly BlankFailure[];
  /** Why some could not be judged. */
  readonly problem?: string;
}

export interface BlankFailure extends Span {
  readonly reason: string;
  readonly values?: readonly { readonly text: string; readonly value: string }[];
}

export class Checker {
  /**
   * Why Go could not be asked at all. From then on no question has an answer, and the run must end with this. It is
   * kept and not thrown, so that it is said once, and no transform can catch it.
   */
  failure: Error | undefined;
  /** For each folder that a transform has asked about, whether nothing in it had to be passed over. */
  readonly coverage = new Map<string, boolean>();
  private readonly processes = new Map<Release, CheckerProcess>();
  private readonly standardApiIn = memoized((root: string) => StandardApi.of(root));
  private readonly workspace: Workspace;
  private files: Readonly<Record<string, string>> = {};
  private current: object | undefined;

  /** `onBuild` is called before a checker is built, which can take a while, and `onWait` while Go loads packages. */
  constructor(
    private readonly toolchain: Toolchain,
    cwd: string,
    private readonly onBuild?: () => void,
    private readonly onWait?: () => void,
  ) {
    this.workspace = new Workspace(cwd);
  }

  /** Nothing if the file is not meant for that platform. */
  checkOn(file: SourceFile, name: string): Checked | undefined {
    const [platform] = platformsNamed([name], this.toolchain);
    const located = this.withPath(file);
    const module = this.workspace.moduleOf(located.path);
    const targetWith = (cgo: boolean): Target | undefined =>
      this.unlessGoFails(() => plainTarget(located, module, { ...platform!, cgo }, this.toolchain));
    const target = targetWith(false);
    if (target) return this.open(file, module, target, false);
    const fileName = path.basename(located.path!);
    if (!constraintOf(fileName, located.header)) return unloaded(`${fileName} has a malformed //go:build line`);
    return targetWith(true) ? unloaded(`${fileName} needs cgo, and a cross-build leaves it out`) : undefined;
  }

  /** `runCgo` has the C compiler say what C's names are. Otherwise they have no types. */
  check(file: SourceFile, { runCgo = false } = {}): Checked {
    const located = this.withPath(file);
    const module = this.workspace.moduleOf(located.path);
    const target = this.unlessGoFails(() => targetFor(located, module, this.toolchain));
    return target ? this.open(file, module, target, runCgo) : unloaded("no available target builds the file");
  }

  /** That of the Go which builds a file, if it has the lists. */
  standardApiFor(file: SourceFile): StandardApi | undefined {
    const { path: location } = this.withPath(file);
    const release = this.unlessGoFails(() => this.toolchain.releaseFor(this.workspace.moduleOf(location), location!));
    return release && this.standardApiIn(release.root);
  }

  /** Has later questions see these texts in place of the files on disk. */
  overlay(files: Readonly<Record<string, string>>): void {
    // What is loaded stays good while no file has changed.
    if (Object.keys(files).length === 0 && Object.keys(this.files).length === 0) return;
    this.files = files;
    this.current = undefined;
    for (const each of this.processes.values()) each.request({ op: "overlay", files });
  }

  countPackages(): { checked: number; notChecked: number } {
    const checked = [...this.coverage.values()].filter((isWhole) => isWhole).length;
    return { checked, notChecked: this.coverage.size - checked };
  }

  /** Returns once each checker has cleared its files and gone. */
  async stop(): Promise<void> {
    for (const each of this.processes.values()) await each.stop();
  }

  /** A text that is in no package is checked as if it were a file in the working folder. */
  private withPath(file: SourceFile): SourceFile {
    return file.path === undefined ? new SourceFile(file.source, path.join(this.workspace.cwd, "text.go")) : file;
  }

  private open(file: SourceFile, module: Module, target: Target, runCgo: boolean): Checked {
    const location = this.withPath(file).path!;
    const checker = this.processFor(module, location);
    if (!checker) return unloaded();
    const request = (body: object): unknown => this.unlessGoFails(() => checker.request(body));
    const setup = goSetupFor(module, target, location);
    const build = { ...setup, alone: target.alone ? location : undefined, isLoose: file.path === undefined };
    const opening = {
      op: "open",
      file: location,
      text: file.source,
      package: file.folder && module.importPathOf(file.folder),
      build,
      runCgo,
    };
    const opened = request(opening) as Pick<Checked, "package" | "problem" | "hasHoles"> | undefined;
    this.current = opening;
    if (!opened?.package) return unloaded(opened?.problem);
    const about = (question: object): unknown => {
      if (this.current !== opening) request(opening);
      this.current = opening;
      return request(question);
    };
    return {
      ...opened,
      folders: () => (about({ op: "folders" }) ?? {}) as Record<string, string>,
      blanks: (withNamed) => (about({ op: "blanks", withNamed }) ?? {}) as Blanks,
      ask: (op, { start, end }, type) => about({ op, start, end, type }) as never,
    };
  }

  private processFor(module: Module, file: string): CheckerProcess | undefined {
    try {
      const release = this.toolchain.releaseFor(module, file);
      if (!this.processes.has(release)) {
        const started = new CheckerProcess(checkerProgram(release, this.onBuild), this.onWait);
        this.processes.set(release, started);
        started.request({ op: "overlay", files: this.files });
      }
      return this.processes.get(release);
    } catch (error) {
      this.failure = error as Error;
      return undefined;
    }
  }

  private unlessGoFails<T>(work: () => T): T | undefined {
    if (this.failure) return undefined;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GoFailure)) throw error;
      this.failure = error;
      return undefined;
    }
  }
}

function unloaded(problem?: string): Checked {
  return { package: "", problem, folders: () => ({}), blanks: () => ({ problem }), ask: () => undefined };
}

// Asks go/types about a file. Each question goes to a checker that was built with the Go release of the file's module.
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

/** The result of type-checking one version of a file for one target, with methods to ask about its nodes. */
export interface Checked {
  /** The import path of the file's package, or "" if the package could not be loaded. */
  readonly package: string;
  /** The first error in the package or its imports, because of which some answers may be missing. */
  readonly problem?: string;
  /** True if an error has left some type invalid, so that no constant's value can be trusted. */
  readonly hasInvalidTypes?: boolean;
  /** Returns the folder of each package that the go command has loaded, by import path. */
  folders(): Readonly<Record<string, string>>;
  /** Returns the package's type errors, each as the compiler would print it. */
  errors(): readonly string[];
  /**
   * Returns the declarations of `_` and assignments to `_` that do not compile. With `withNamed`, it adds the named
   * declarations that fail because of a constant's value.
   */
  failedAssertions(withNamed: boolean): FailedAssertions;
  /** Asks the type checker for the fact `op`, such as "type" or "value", of an expression. Undefined if uncertain. */
  ask<K extends keyof Answers>(op: K, node: Span, type?: string): Answers[K] | undefined;
}

interface Answers {
  constant: { readonly isConstant: boolean };
  /** The expression's type, followed by the types that it is made of. They refer to each other by index. */
  type: readonly TypeDescription[];
  symbol: string;
  /** The names under which Go's per-release API lists (GOROOT/api) may have the symbol, the likeliest first. */
  apiNames: readonly string[];
  inference: TypeInference;
  value: string;
  implements: boolean;
  /** True if the expression has the given type, or implements it. */
  satisfies: boolean;
}

/** The largest expression whose type would change with an operand's type, as `3*3/2` does if a 3 becomes 3.0. */
export interface TypeInference extends Span {
  readonly type: string;
  /** True if the operand is an untyped constant. */
  readonly isUntyped: boolean;
  readonly isFractional: boolean;
  /** True if the operand is part of an integer division that may have a remainder. */
  readonly dropsRemainder: boolean;
  /** True if a variable or a constant takes its type from the expression, as in `x := 3*3/2`. */
  readonly isDeclared: boolean;
  /** True if the expression is stored in an interface, as in `any(3/2)`, so that its type becomes the dynamic type. */
  readonly isInInterface: boolean;
  /** The call that has the expression as an argument, if there is one. */
  readonly call?: {
    /** The type that the argument is converted to. */
    readonly parameter: string;
    readonly result: string;
    /** True if the result's type depends on the argument's, as that of `new(42)` does. */
    readonly isInferred: boolean;
  };
}

export interface TypeDescription {
  readonly text: string;
  readonly kind: string;
  readonly underlying: number;
  readonly element?: number;
  readonly key?: number;
  readonly untyped?: string;
  readonly isInaccessible?: boolean;
}

export interface FailedAssertions {
  readonly failures?: readonly FailedAssertion[];
  /** The error that kept some assertions from being checked. */
  readonly problem?: string;
}

export interface FailedAssertion extends Span {
  readonly reason: string;
  readonly values?: readonly { readonly text: string; readonly value: string }[];
}

export class Checker {
  /**
   * The error that kept Go from running, after which nothing more is type-checked and the run must fail. It is stored
   * and not thrown, so that it is reported once and no transform can catch it.
   */
  failure: Error | undefined;
  /** For each package folder whose types a transform asked for, whether it type-checked completely. */
  readonly coverage = new Map<string, boolean>();
  private readonly processes = new Map<Release, CheckerProcess>();
  private readonly standardApiIn = memoized((root: string) => StandardApi.of(root));
  private readonly workspace: Workspace;
  private files: Readonly<Record<string, string>> = {};
  private current: object | undefined;

  /** Starts no process yet. `onBuild` is called before a checker is built, and `onWait` while Go loads packages. */
  constructor(
    private readonly toolchain: Toolchain,
    cwd: string,
    private readonly onBuild?: () => void,
    private readonly onWait?: () => void,
  ) {
    this.workspace = new Workspace(cwd);
  }

  /** Type-checks a file for a GOOS/GOARCH. Returns undefined if its build constraints exclude that platform. */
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

  /** Type-checks a file for a target that builds it. The names of package C have types only with `runCgo`. */
  check(file: SourceFile, { runCgo = false } = {}): Checked {
    const located = this.withPath(file);
    const module = this.workspace.moduleOf(located.path);
    const target = this.unlessGoFails(() => targetFor(located, module, this.toolchain));
    return target ? this.open(file, module, target, runCgo) : unloaded("no available target builds the file");
  }

  /** Type-checks a file for one target, without running cgo. */
  checkFor(file: SourceFile, target: Target): Checked {
    return this.open(file, this.workspace.moduleOf(file.path), target, false);
  }

  /** Returns the standard library's API lists for the Go release that builds a file, if that release has them. */
  standardApiFor(file: SourceFile): StandardApi | undefined {
    const { path: location } = this.withPath(file);
    const release = this.unlessGoFails(() => this.toolchain.releaseFor(this.workspace.moduleOf(location), location!));
    return release && this.standardApiIn(release.root);
  }

  /** Makes later checks read these texts, by path, in place of the files on disk. */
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

  /** Stops every checker process, and resolves once they have deleted their temporary files and exited. */
  async stop(): Promise<void> {
    for (const each of this.processes.values()) await each.stop();
  }

  /** Gives a file that has no path one in the working folder, so that it can be checked. */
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
    const opened = request(opening) as Pick<Checked, "package" | "problem" | "hasInvalidTypes"> | undefined;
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
      errors: () => (about({ op: "errors" }) ?? []) as string[],
      failedAssertions: (withNamed) => (about({ op: "failedAssertions", withNamed }) ?? {}) as FailedAssertions,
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
  return {
    package: "",
    problem,
    folders: () => ({}),
    errors: () => [],
    failedAssertions: () => ({ problem }),
    ask: () => undefined,
  };
}

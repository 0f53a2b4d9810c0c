// Questions for go/types. A transform asks in the middle of a callback, so each call waits for its answer.
import path from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import type { Span } from "../../base/text.js";
import { plainTarget, platformsNamed, targetFor, type Target, type Toolchain } from "../packages/targets.js";
import { Workspace } from "../packages/workspace.js";
import { SourceFile } from "../syntax/source-file.js";
import { checkerProgram } from "./checker-build.js";
import type { Line } from "./checker-thread.js";
import { invocationFor } from "./invocation.js";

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
  /** Nothing for what is not known for certain. */
  ask<K extends keyof Answers>(op: K, node: Span, type?: string): Answers[K] | undefined;
}

interface Answers {
  constant: { readonly isConstant: boolean };
  /** The node's type first. The numbers are indexes in this list. */
  type: readonly Description[];
  symbol: string;
  value: string;
  implements: boolean;
  /** Whether the node has the type, or implements it. */
  satisfies: boolean;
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

export class Checker {
  private readonly ready = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly thread: Worker;
  private readonly workspace: Workspace;
  private current: object | undefined;

  private constructor(
    program: string,
    private readonly toolchain: Toolchain,
    cwd: string,
  ) {
    const { port1, port2 } = new MessageChannel();
    const workerData: Line = { program, port: port2, ready: this.ready };
    this.port = port1;
    this.thread = new Worker(installedFile("dist/js/checker-thread.js"), {
      workerData,
      transferList: [port2],
      execArgv: [],
    });
    this.thread.unref();
    this.workspace = new Workspace(cwd);
  }

  static async start(toolchain: Toolchain, cwd: string, onBuild?: () => void): Promise<Checker> {
    return new Checker(await checkerProgram(toolchain, onBuild), toolchain, cwd);
  }

  /** Nothing if `go build` for that platform leaves the file out. */
  checkOn(file: SourceFile, name: string): Checked | undefined {
    const [platform] = platformsNamed([name], this.toolchain);
    const target = plainTarget(this.placed(file), { ...platform!, cgo: false }, this.toolchain);
    return target && this.open(file, target, false);
  }

  /** `runCgo` has the C compiler say what C's names are. Otherwise they have no types. */
  check(file: SourceFile, { runCgo = false } = {}): Checked {
    const target = targetFor(this.placed(file), this.toolchain);
    const problem = "no available target builds the file";
    return target
      ? this.open(file, target, runCgo)
      : { package: "", problem, folders: () => ({}), ask: () => undefined };
  }

  /** A text that is in no package is checked as if it were a file in the working folder. */
  private placed(file: SourceFile): SourceFile {
    return file.path === undefined ? new SourceFile(file.source, path.join(this.workspace.cwd, "text.go")) : file;
  }

  private open(file: SourceFile, target: Target, runCgo: boolean): Checked {
    const location = this.placed(file).path!;
    const module = this.workspace.moduleOf(location);
    const invocation = invocationFor(module, target, location);
    const build = { ...invocation, alone: target.alone ? location : undefined, isLoose: file.path === undefined };
    const opening = {
      op: "open",
      file: location,
      text: file.source,
      package: file.folder && module.importPathOf(file.folder),
      build,
      runCgo,
    };
    const opened = this.request(opening) as Pick<Checked, "package" | "problem" | "hasHoles">;
    this.current = opening;
    const about = (request: object): unknown => {
      if (opened.package === "") return undefined;
      if (this.current !== opening) this.request((this.current = opening));
      return this.request(request);
    };
    return {
      ...opened,
      folders: () => (about({ op: "folders" }) ?? {}) as Record<string, string>,
      ask: (op, { start, end }, type) => about({ op, start, end, type }) as never,
    };
  }

  /** Has later questions see these texts in place of the files on disk. */
  overlay(files: Readonly<Record<string, string>>): void {
    this.current = undefined;
    this.request({ op: "overlay", files });
  }

  /** Returns once the checker has cleared its files and gone. */
  async stop(): Promise<void> {
    this.exchange(null);
    this.port.close();
    await this.thread.terminate();
  }

  private request(request: object): unknown {
    const { result, error } = JSON.parse(this.exchange(JSON.stringify(request))) as {
      result?: unknown;
      error?: string;
    };
    if (error !== undefined) throw new MigrateError(error);
    return result;
  }

  private exchange(request: string | null): string {
    this.port.postMessage(request);
    for (;;) {
      Atomics.store(this.ready, 0, 0);
      const received = receiveMessageOnPort(this.port);
      if (received) return received.message as string;
      Atomics.wait(this.ready, 0, 0);
    }
  }
}

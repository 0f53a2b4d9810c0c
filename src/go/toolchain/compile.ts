// Compiles packages with some files replaced through `-overlay`. Nothing is linked, run or written to the tree.
import { randomUUID } from "node:crypto";
import path from "node:path";
import { findUpwards, isInside } from "../../base/files/files.js";
import { addTo } from "../../base/lists.js";
import type { Module } from "../packages/module.js";
import { keyOf, type Target } from "../packages/targets.js";
import { go, GoFailure } from "./command.js";
import { goSetupFor } from "./go-setup.js";
import type { Scratch } from "./scratch.js";

/** A file to compile, with its package, for a target that builds it. */
export interface Job {
  readonly file: string;
  readonly module: Module;
  readonly target: Target;
}

/** Files that one call of the go command can build. */
export interface Batch {
  readonly module: Module;
  readonly target: Target;
  readonly files: string[];
}

/** A package, or one of its test variants, as the compiler left it. */
export interface Built {
  readonly name: string;
  readonly folder: string;
  readonly files: readonly string[];
  readonly isTest: boolean;
  /** With absolute paths. Empty if it compiled. */
  readonly errors: string;
  /** How far the go command got: finding the packages, compiling those that this one imports, or compiling it. */
  readonly reached: "loading" | "imports" | "package";
}

/** A package among all that a build takes. */
export interface Traced extends Built {
  /** Their names, direct or not. */
  readonly dependencies: readonly string[];
  /** Whether it has an error of its own. */
  readonly isAtFault: boolean;
  /** Whether that came from pkg-config, cgo or the C compiler, which run before the Go compiler does. */
  readonly stoppedInCgo: boolean;
}

interface PackageError {
  readonly Err: string;
  readonly Pos?: string;
  /** Only a problem in loading has one. */
  readonly ImportStack?: string[] | null;
}

interface ListedPackage {
  readonly ImportPath: string;
  readonly Dir?: string;
  readonly ForTest?: string;
  readonly Export?: string;
  readonly GoFiles?: string[];
  readonly CgoFiles?: string[];
  readonly CompiledGoFiles?: string[];
  readonly Deps?: string[];
  readonly Error?: PackageError;
  readonly DepsErrors?: PackageError[];
}

const FIELDS = "ImportPath,Dir,ForTest,Export,GoFiles,CgoFiles,Error,DepsErrors";
/** Keeps a command line within what every system allows. */
const FILES_PER_CALL = 300;

/** Groups files by target and by module or workspace. */
export function batchesOf(jobs: readonly Job[]): Batch[] {
  const batches: Batch[] = [];
  const open = new Map<string, Batch>();
  for (const { file, module, target } of jobs) {
    const place = module.work?.folder ?? module.folder ?? path.dirname(file);
    const key = JSON.stringify([place, keyOf(target), target.alone && file]);
    let batch = open.get(key);
    if (!batch || batch.files.length >= FILES_PER_CALL) {
      batch = { module, target, files: [] };
      open.set(key, batch);
      batches.push(batch);
    }
    batch.files.push(file);
  }
  return batches;
}

/** Texts that stand in for files. Each is written once, and a build is told only of those that it could use. */
export class Overlay {
  /** The file that each stand-in replaces, by the stand-in's name. */
  readonly replaced = new Map<string, string>();
  private readonly byModule = new Map<string | undefined, [file: string, replacement: string][]>();

  constructor(
    readonly scratch: Scratch,
    texts: ReadonlyMap<string, string>,
  ) {
    const prefix = randomUUID();
    for (const [file, text] of texts) {
      const name = `${prefix}-${this.replaced.size}.go`;
      const root = findUpwards(path.dirname(file), "go.mod");
      this.replaced.set(name, file);
      addTo(this.byModule, root, [file, scratch.write(name, text)]);
    }
  }

  /** The value of `-overlay` for building a module. */
  fileFor(module: Module): string {
    const entries = module.localFolders().flatMap((folder) => this.byModule.get(folder) ?? []);
    return this.scratch.write("overlay.json", JSON.stringify({ Replace: Object.fromEntries(entries) }));
  }
}

export async function compile(batch: Batch, overlay: Overlay, withTests: boolean): Promise<Built[]> {
  const { listed, stderr, cwd } = await listBatch(batch, overlay, withTests, []).catch(async (error: unknown) => {
    // With no HOME, the go command complains of the overlay first. Without one it gives the true cause.
    await requireWorkingCompiler(batch, overlay.scratch);
    throw error;
  });

  const withRealPaths = (message: string): string =>
    message.replace(
      /^(\t*)([^\s#].*?\.go)(?=:\d)/gm,
      (_, indent: string, file: string) =>
        indent + (overlay.replaced.get(path.basename(file)) ?? path.resolve(cwd, file)),
    );
  // `p.test` is the generated main package of p's tests.
  const testMains = new Set(listed.map(({ ForTest }) => `${ForTest}.test`));
  return listed
    .filter(({ ImportPath }) => !testMains.has(ImportPath))
    .map((each) => toBuilt(each, stderr, withRealPaths));
}

/** Builds a batch again, to learn where in it and in its dependencies the errors arise. */
export async function trace(batch: Batch, overlay: Overlay, withTests: boolean): Promise<Traced[]> {
  const flags = ["-deps", "-compiled", "-json=CompiledGoFiles,Deps"];
  const { listed, stderr } = await listBatch(batch, overlay, withTests, flags);
  return listed.map((each) => {
    const built = toBuilt(each, stderr, (message) => message);
    const isAtFault = each.Error !== undefined;
    // The files that cgo writes are in the build cache, and so have absolute paths.
    const lacksCgoOutput = each.CgoFiles !== undefined && !each.CompiledGoFiles?.some((file) => path.isAbsolute(file));
    const stoppedInCgo = isAtFault && lacksCgoOutput && built.reached !== "loading";
    return { ...built, dependencies: each.Deps ?? [], isAtFault, stoppedInCgo };
  });
}

function listBatch(
  batch: Batch,
  overlay: Overlay,
  withTests: boolean,
  moreFlags: readonly string[],
): ReturnType<typeof list> {
  const { module, target, files } = batch;
  const flags = [`-overlay=${overlay.fileFor(module)}`, ...moreFlags];
  if (withTests || files.some((file) => file.endsWith("_test.go"))) flags.push("-test");
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  return list(batch, flags, target.alone ? files : folders, overlay.scratch);
}

/**
 * Throws unless the go command can compile a package that has nothing wrong with it. It reports a full disk or a
 * missing compiler as an error of whichever package it was at.
 */
export async function requireWorkingCompiler(batch: Batch, scratch: Scratch): Promise<void> {
  // No cache has this text.
  const file = scratch.write("control.go", `package control\n\nconst Run = "${randomUUID()}"\n`);
  const { listed, stderr, cwd } = await list(batch, [], [file], scratch);
  const { errors } = toBuilt(listed[0]!, stderr, (message) => message);
  if (errors) throw new GoFailure(errors, cwd);
}

/** `paths` are folders, or the files of one package. */
async function list(
  { module, target, files }: Batch,
  moreFlags: readonly string[],
  paths: readonly string[],
  scratch: Scratch,
): Promise<{ listed: ListedPackage[]; stderr: string; cwd: string }> {
  const { dir: cwd, env, flags, workspace = {} } = goSetupFor(module, target, files[0]!);
  const [workFile] = Object.entries(workspace).map(([name, text]) => scratch.write(name, text));
  const patterns = paths.map((each) => (isInside(cwd, each) ? `.${path.sep}${path.relative(cwd, each)}` : each));
  const args = ["list", "-e", "-export", `-json=${FIELDS}`, "-gcflags=-e", ...moreFlags, ...flags, ...patterns];
  const { stdout, stderr } = await go(args, { cwd, env: workFile ? { ...env, GOWORK: workFile } : env }, scratch);
  const listed = JSON.parse(`[${stdout.replaceAll("\n}\n{", "},{")}]`) as ListedPackage[];
  // With -e it lists a package whatever is wrong with that. It gives up on, say, a go.mod that it cannot read.
  if (listed.length === 0) throw new GoFailure(stderr, cwd);
  return { listed, stderr, cwd };
}

function toBuilt(listed: ListedPackage, stderr: string, withRealPaths: (message: string) => string): Built {
  const folder = listed.Dir ?? "";
  const problems = [listed.Error ?? [], listed.DepsErrors ?? []]
    .flat()
    .map(({ Pos, Err }) => (Pos ? `${Pos}: ` : "") + Err.replace(/^# .*\n/gm, "").trim());
  const files = [...(listed.GoFiles ?? []), ...(listed.CgoFiles ?? [])].map((name) => path.resolve(folder, name));
  // Export data is the evidence that the compiler ran and finished. A folder of tests alone has none.
  if (problems.length === 0 && files.length > 0 && !listed.Export)
    problems.push(stderr.trim() || "the go command did not compile it");
  return {
    name: listed.ImportPath,
    folder,
    files,
    isTest: listed.ForTest !== undefined,
    errors: withRealPaths([...new Set(problems)].join("\n")),
    reached: stageOf(listed),
  };
}

function stageOf({ Error, DepsErrors = [] }: ListedPackage): Built["reached"] {
  if ([Error, ...DepsErrors].some((problem) => problem?.ImportStack?.length)) return "loading";
  return DepsErrors.length > 0 ? "imports" : "package";
}

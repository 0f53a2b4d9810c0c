// Compiles packages with some files replaced through `-overlay`. Nothing is linked, run or written to the tree.
import { randomUUID } from "node:crypto";
import path from "node:path";
import { findUpwards, isInside } from "../../base/files/files.js";
import { addTo } from "../../base/lists.js";
import { escapeRegExp } from "../../base/text/text.js";
import type { Module } from "../packages/module.js";
import { keyOf, type Target } from "../packages/targets.js";
import { go, GoFailure } from "./command.js";
import { goSetupFor } from "./go-setup.js";
import type { Scratch } from "./scratch.js";

/** A request to compile the package of `file` for a target that builds the file. */
export interface Job {
  readonly file: string;
  readonly module: Module;
  readonly target: Target;
}

/** A group of files whose packages one call of the go command can build. */
export interface Batch {
  readonly module: Module;
  readonly target: Target;
  readonly files: string[];
}

/** The result of compiling a package, or one of its test variants. */
export interface Built {
  readonly name: string;
  readonly folder: string;
  readonly files: readonly string[];
  readonly isTest: boolean;
  /** The compiler's messages, with absolute paths, or "" if the package compiled. */
  readonly errors: string;
  /** How far the go command got: finding the packages, compiling those that this one imports, or compiling it. */
  readonly reached: "loading" | "imports" | "package";
}

/** The result of compiling a package, with the facts needed to blame an error on it, on a dependency or on cgo. */
export interface Traced extends Built {
  /** The import paths of all the package's dependencies, direct or not. */
  readonly dependencies: readonly string[];
  /** True if the package has an error of its own, and does not merely import a broken one. */
  readonly isAtFault: boolean;
  /** True if the error came from pkg-config, cgo or the C compiler, so that the Go compiler never ran. */
  readonly stoppedInCgo: boolean;
}

interface PackageError {
  readonly Err: string;
  readonly Pos?: string;
  /** The chain of imports that led to the error. `go list` sets it only for errors in loading a package. */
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
/** The most files in one call of the go command, so that the command line fits on every system. */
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

/** Temporary files with edited texts, which the go command's `-overlay` flag compiles in place of the originals. */
export class Overlay {
  /** Maps the name of each temporary file to the path of the file that it replaces. */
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

  /** Returns a message with each full path of a temporary file, as in "already declared at …", made the real one. */
  withRealPaths(message: string): string {
    const temporary = new RegExp(`${escapeRegExp(this.scratch.folder + path.sep)}([\\w-]+\\.go)`, "g");
    return message.replace(temporary, (whole, name: string) => this.replaced.get(name) ?? whole);
  }

  /** Writes the JSON file for `-overlay`, with only the texts that this module can use, and returns its path. */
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
    overlay
      .withRealPaths(message)
      .replace(
        /^(\t*)([^\s#].*?\.go)(?=:\d)/gm,
        (_, indent: string, file: string) =>
          indent + (overlay.replaced.get(path.basename(file)) ?? path.resolve(cwd, file)),
      );
  // `p.test` is the generated main package of p's tests. Its one error of its own is a test with a wrong signature.
  const testMains = new Set(listed.map(({ ForTest }) => `${ForTest}.test`));
  const built = listed
    .filter(({ ImportPath }) => !testMains.has(ImportPath))
    .map((each) => toBuilt(each, stderr, withRealPaths));
  const refusedTests = listed
    .filter(({ ImportPath, Error }) => testMains.has(ImportPath) && Error)
    .filter(({ Dir }) => !built.some(({ folder, errors }) => folder === Dir && errors))
    .map((each): Built => ({ ...toBuilt(each, stderr, withRealPaths), files: [], isTest: true, reached: "loading" }));
  return [...built, ...refusedTests];
}

/** Compiles a group of packages and returns a result for every dependency too, to show where the errors arise. */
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
 * Throws unless the go command can compile a trivial package. This tells a full disk or a missing compiler from a real
 * error, since the go command blames those on whichever package it was building.
 */
export async function requireWorkingCompiler(batch: Batch, scratch: Scratch): Promise<void> {
  // The random text keeps Go's build cache from answering.
  const file = scratch.write("control.go", `package control\n\nconst Run = "${randomUUID()}"\n`);
  const { listed, stderr, cwd } = await list(batch, [], [file], scratch);
  const { errors } = toBuilt(listed[0]!, stderr, (message) => message);
  if (errors) throw new GoFailure(errors, cwd);
}

/** Compiles `paths`, which are folders or the files of one package, with `go list -export`, and parses the output. */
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
  // With -e, even a broken package is listed. No package at all means, say, a go.mod that cannot be read.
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

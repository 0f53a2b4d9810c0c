// Compiles packages with some files replaced through `-overlay`. Nothing is linked, run or written to the tree.
import { randomUUID } from "node:crypto";
import path from "node:path";
import { findUpwards } from "../../base/files.js";
import type { Module } from "../packages/module.js";
import { targetFor, type Target, type Toolchain } from "../packages/targets.js";
import type { Workspace } from "../packages/workspace.js";
import type { SourceFile } from "../syntax/source-file.js";
import { go } from "./command.js";
import { invocationFor } from "./invocation.js";
import type { Scratch } from "./scratch.js";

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
}

interface Listed {
  readonly ImportPath: string;
  readonly Dir?: string;
  readonly ForTest?: string;
  readonly Export?: string;
  readonly GoFiles?: string[];
  readonly CgoFiles?: string[];
  readonly Error?: { Err: string; Pos?: string };
  readonly DepsErrors?: { Err: string; Pos?: string }[];
}

const FIELDS = "ImportPath,Dir,ForTest,Export,GoFiles,CgoFiles,Error,DepsErrors";
/** Keeps a command line within what every system allows. */
const FILES_PER_CALL = 300;

/** Groups files by target and by module or workspace. A file that no target builds is in no batch. */
export function batchesOf(files: readonly SourceFile[], toolchain: Toolchain, workspace: Workspace): Batch[] {
  const batches: Batch[] = [];
  const open = new Map<string, Batch>();
  for (const file of files) {
    const target = targetFor(file, toolchain);
    if (!target) continue;
    const module = workspace.moduleOf(file.path);
    const key = JSON.stringify([
      module.work?.folder ?? module.folder ?? file.folder,
      target,
      target.alone && file.path,
    ]);
    let batch = open.get(key);
    if (!batch || batch.files.length >= FILES_PER_CALL) {
      open.set(key, (batch = { module, target, files: [] }));
      batches.push(batch);
    }
    batch.files.push(file.path!);
  }
  return batches;
}

/** Texts that stand in for files. Each is written once, and a build is told only of those that it could use. */
export class Overlay {
  /** The file that each stand-in replaces, by the stand-in's name. */
  readonly replaced = new Map<string, string>();
  private readonly byModule = new Map<string | undefined, [file: string, standIn: string][]>();

  constructor(
    readonly scratch: Scratch,
    texts: ReadonlyMap<string, string>,
  ) {
    const prefix = randomUUID();
    for (const [file, text] of texts) {
      const name = `${prefix}-${this.replaced.size}.go`;
      const root = findUpwards(path.dirname(file), "go.mod");
      this.replaced.set(name, file);
      if (!this.byModule.has(root)) this.byModule.set(root, []);
      this.byModule.get(root)!.push([file, scratch.write(name, text)]);
    }
  }

  /** The value of `-overlay` for building a module. */
  fileFor(module: Module): string {
    const entries = module.localFolders().flatMap((folder) => this.byModule.get(folder) ?? []);
    return this.scratch.write("overlay.json", JSON.stringify({ Replace: Object.fromEntries(entries) }));
  }
}

export async function compile(
  { module, target, files }: Batch,
  overlay: Overlay,
  withTests: boolean,
): Promise<Built[]> {
  const { scratch } = overlay;
  const { dir: cwd, env, flags, workspace } = invocationFor(module, target, files[0]!);
  const [standIn] = Object.entries(workspace ?? {}).map(([name, text]) => scratch.write(name, text));
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  const args = [
    "list",
    "-e",
    "-export",
    `-json=${FIELDS}`,
    "-gcflags=-e",
    `-overlay=${overlay.fileFor(module)}`,
    ...flags,
  ];
  if (withTests || files.some((file) => file.endsWith("_test.go"))) args.push("-test");
  const patterns = (target.alone ? files : folders).map((each) => `.${path.sep}${path.relative(cwd, each)}`);
  const { ok, stdout, stderr } = await go([...args, ...patterns], {
    cwd,
    scratch,
    env: standIn ? { ...env, GOWORK: standIn } : env,
  });

  const withRealPaths = (message: string): string =>
    message.replace(
      /^(\t*)([^\s#].*?\.go)(?=:\d)/gm,
      (_, indent: string, file: string) =>
        indent + (overlay.replaced.get(path.basename(file)) ?? path.resolve(cwd, file)),
    );
  const listed = JSON.parse(`[${stdout.replaceAll("\n}\n{", "},{")}]`) as Listed[];
  // The go command gives up before listing anything on, say, a go.mod that it cannot read.
  if (!ok && listed.length === 0)
    return folders.map((folder) => ({
      name: folder,
      folder,
      files,
      isTest: false,
      errors: withRealPaths(stderr.trim()),
    }));
  // `p.test` is the generated main package of p's tests.
  const testMains = new Set(listed.map(({ ForTest }) => `${ForTest}.test`));
  return listed
    .filter(({ ImportPath }) => !testMains.has(ImportPath))
    .map((each) => toBuilt(each, stderr, withRealPaths));
}

function toBuilt(listed: Listed, stderr: string, withRealPaths: (message: string) => string): Built {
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
  };
}

// Compiles packages with some files replaced through `-overlay`. Nothing is linked, run or written to the tree.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { findUpwards } from "../../base/files.js";
import { Module } from "../packages/module.js";
import { targetFor, type Target, type Toolchain } from "../packages/targets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { go } from "./command.js";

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

/** Groups files by module and target. A file that no target builds is in no batch. */
export function batchesOf(files: readonly SourceFile[], toolchain: Toolchain): Batch[] {
  const batches: Batch[] = [];
  const open = new Map<string, Batch>();
  for (const file of files) {
    const target = targetFor(file, toolchain);
    if (!target) continue;
    const root = findUpwards(path.dirname(file.path!), "go.mod");
    const key = JSON.stringify([root, target, target.alone && file.path, root ?? path.dirname(file.path!)]);
    let batch = open.get(key);
    if (!batch || batch.files.length >= FILES_PER_CALL) {
      open.set(key, (batch = { module: new Module(root), target, files: [] }));
      batches.push(batch);
    }
    batch.files.push(file.path!);
  }
  return batches;
}

export async function compile(
  batch: Batch,
  overlay: ReadonlyMap<string, string>,
  toolchain: Toolchain,
  withTests: boolean,
): Promise<Built[]> {
  const { module, target, files } = batch;
  const cwd = module.folder ?? path.dirname(files[0]!);
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "stringer-migrate-"));
  try {
    const standIns = [...overlay.keys()].map(
      (file, index) => [file, path.join(scratch, `overlay-${index}.go`)] as const,
    );
    for (const [file, standIn] of standIns) fs.writeFileSync(standIn, overlay.get(file)!);
    fs.writeFileSync(path.join(scratch, "overlay.json"), JSON.stringify({ Replace: Object.fromEntries(standIns) }));

    const args = [
      "list",
      "-e",
      "-export",
      `-json=${FIELDS}`,
      "-gcflags=-e",
      `-overlay=${path.join(scratch, "overlay.json")}`,
      `-tags=${target.tags.join(",")}`,
    ];
    if (withTests || files.some((file) => file.endsWith("_test.go"))) args.push("-test");
    // -mod=mod would let the go command rewrite go.mod.
    if (/-mod=mod\b/.test(toolchain.goflags)) args.push("-mod=readonly");
    const patterns = (target.alone ? files : folders).map((each) => `.${path.sep}${path.relative(cwd, each)}`);
    const { ok, stdout, stderr } = await go([...args, ...patterns], cwd, {
      GOOS: target.goos,
      GOARCH: target.goarch,
      CGO_ENABLED: target.cgo ? "1" : "0",
      ...(module.folder === undefined ? { GO111MODULE: "off" } : module.inWorkspace ? {} : { GOWORK: "off" }),
    });

    const withRealPaths = (message: string): string =>
      message.replace(/^(\t*)([^\s#].*?\.go)(?=:\d)/gm, (_, indent: string, file: string) => {
        const standIn = /overlay-(\d+)\.go$/.exec(file);
        return (
          indent +
          (standIn && file.includes(path.basename(scratch))
            ? standIns[Number(standIn[1])]![0]
            : path.resolve(cwd, file))
        );
      });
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
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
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

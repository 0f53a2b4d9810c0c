// Has the compiler judge the planned result, with the tree untouched.
import path from "node:path";
import { displayPath } from "../../base/files.js";
import { asShellWord } from "../../base/text.js";
import type { Finding } from "../../codemod/findings.js";
import { readFolder } from "../../go/packages/folder.js";
import { describeTarget, type Platform, type Toolchain } from "../../go/packages/targets.js";
import { Workspace } from "../../go/packages/workspace.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { batchesOf, compile, Overlay, type Batch, type Built } from "../../go/toolchain/compile.js";
import { Scratch } from "../../go/toolchain/scratch.js";
import type { Change, Progress } from "../outcome.js";
import type { RunError } from "../run-api.js";

export interface Verification {
  readonly toolchain: Toolchain;
  /** The platforms to compile for, each of them, in place of the nearest one that builds a file. */
  readonly platforms: readonly Platform[];
  readonly cwd: string;
  /** A script can break a test that it did not change. */
  readonly withTests: boolean;
  readonly progress?: Progress | undefined;
}

const MAX_MESSAGE_LINES = 20;

type Verdicts = { findings: Finding[]; errors: RunError[] };

export function verify(changes: readonly Change[], verification: Verification): Promise<Verdicts> {
  return Scratch.during((scratch) => judge(changes, verification, scratch));
}

async function judge(
  changes: readonly Change[],
  { toolchain, platforms, cwd, withTests, progress }: Verification,
  scratch: Scratch,
): Promise<Verdicts> {
  const byLocation = new Map(changes.map((change) => [change.location!, change]));
  const overlayOf = (some: readonly Change[], side: "before" | "after"): Overlay =>
    new Overlay(
      scratch,
      new Map(some.flatMap((change) => [change.location!, change.file].map((file) => [file, change[side]]))),
    );
  const planned = overlayOf(changes, "after");
  // Standard input is the one text that is not on disk.
  const original = overlayOf(
    changes.filter(({ bytes }) => bytes),
    "before",
  );
  const files = changes.map(({ after, location }) => new SourceFile(after, location));
  const toolchains =
    platforms.length > 0 ? platforms.map((each) => ({ ...toolchain, platforms: [each] })) : [toolchain];
  const batches = toolchains.flatMap((each) => batchesOf(files, each, new Workspace(cwd)));
  const unverified = new Map(
    changes.map((change) => [
      change,
      platforms.length > 0 ? "no --target builds this file" : "no GOOS, GOARCH and tags available here build this file",
    ]),
  );
  const errors: RunError[] = [];

  for (const [index, batch] of batches.entries()) {
    progress?.(`Compiling for ${describeTarget(batch.target)}`, index, batches.length);
    const after = await compile(batch, planned, withTests);
    const before = after.some((built) => built.errors) ? await compile(batch, original, withTests) : [];
    const reported = new Set<string>();
    for (const built of after) {
      const own = batch.files
        .filter((file) => built.files.includes(file) && built.isTest === file.endsWith("_test.go"))
        .map((file) => byLocation.get(file)!);
      const failedBefore = before.some(({ name, errors }) => name === built.name && errors);
      if (built.errors && failedBefore && own.length > 0 && cannotBeBuiltHere(batch, built)) {
        for (const change of own)
          unverified.set(
            change,
            `this file cannot be built here for ${describeTarget(batch.target)}, before the migration or after`,
          );
        continue;
      }
      for (const change of own) unverified.delete(change);
      // Tests that were broken already are no concern, unless they are what changed.
      if (!built.errors || (built.isTest && failedBefore && own.length === 0) || reported.has(built.errors)) continue;
      reported.add(built.errors);
      errors.push({
        path: own[0]?.path ?? (displayPath(cwd, built.folder || path.dirname(batch.files[0]!)) || "."),
        message: describeFailure(batch, built, failedBefore, cwd),
      });
    }
  }
  const findings = [...unverified].map(([{ path }, reason]) => ({
    path,
    line: 1,
    column: 1,
    code: "unverified",
    message: `${reason}; build it where it is used`,
  }));
  return { findings, errors };
}

/** A file tagged `ignore` need not be a program, and a package that uses cgo is incomplete on another platform. */
function cannotBeBuiltHere({ target }: Batch, { folder, errors }: Built): boolean {
  if (!errors.includes("undefined: ")) return false;
  return target.alone || (!target.cgo && readFolder(folder).some(({ file }) => file.usesCgo));
}

function describeFailure(
  { target, files }: Batch,
  { name, errors, folder }: Built,
  failedBefore: boolean,
  cwd: string,
): string {
  const lines = errors
    .replace(/^(\t*)(\S.*?\.go)(?=:\d)/gm, (_, indent: string, file: string) => indent + displayPath(cwd, file))
    .split("\n");
  const shown =
    lines.length > MAX_MESSAGE_LINES
      ? [...lines.slice(0, MAX_MESSAGE_LINES), `and ${lines.length - MAX_MESSAGE_LINES} more lines`]
      : lines;
  const advice = failedBefore
    ? [`to go ahead without it, add ${exclusionOf(folder || path.dirname(files[0]!), cwd)}`]
    : [];
  const history = failedBefore ? "it already failed before the migration too" : "it built before the migration";
  return [`package ${name} does not build for ${describeTarget(target)}; ${history}:`, ...shown, ...advice].join("\n");
}

/** The arguments that leave out the files of one folder, and not those of the folders in it. */
function exclusionOf(folder: string, cwd: string): string {
  const literal = displayPath(cwd, folder).replace(/[\\*?[\]{}()!+@|]/g, "\\$&");
  return `--exclude ${asShellWord(`./${literal}${literal && "/"}*.go`)}`;
}

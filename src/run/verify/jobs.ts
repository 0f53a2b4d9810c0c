import path from "node:path";
import { addTo } from "../../base/lists.js";
import { importersOf } from "../../go/packages/importers.js";
import { isBuiltFor, keyOf, targetFor, type Toolchain } from "../../go/packages/targets.js";
import type { Workspace } from "../../go/packages/workspace.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import type { Job } from "../../go/toolchain/compile.js";

/** Returns a compile job for each file under each toolchain that has a target which builds the file. */
export function jobsFor(files: readonly SourceFile[], toolchains: readonly Toolchain[], workspace: Workspace): Job[] {
  return toolchains.flatMap((toolchain) =>
    files.flatMap((file) => {
      const module = workspace.moduleOf(file.path);
      const target = targetFor(file, module, toolchain);
      return target ? [{ file: file.path!, module, target }] : [];
    }),
  );
}

/**
 * Returns compile jobs for the files that import the changed packages, and as `unbuilt` those that no target builds.
 * Each is compiled for one target that builds it, and also for the changed files' targets where they build it, since a
 * change may break the importer on only one GOOS/GOARCH.
 */
export function importersFor(
  changed: readonly Job[],
  toolchains: readonly Toolchain[],
  workspace: Workspace,
): { jobs: Job[]; unbuilt: string[] } {
  const jobs: Job[] = [];
  const unbuilt: string[] = [];
  const compiled = new Set(changed.map(buildOf));
  const importable = changed.filter(({ file, target }) => !file.endsWith("_test.go") && !target.alone);
  for (const own of byWorkspace(importable)) {
    // Any one module of a Go workspace leads to the importers in all of them.
    const { module } = own[0]!;
    const targets = new Map(own.map(({ target }) => [keyOf(target), target]));
    const folders = own.map(({ file }) => path.dirname(file));
    for (const { file } of importersOf(folders, module)) {
      const importingModule = workspace.moduleOf(file.path);
      const shared = [...targets.values()].filter((target) =>
        isBuiltFor(file, importingModule, target, toolchains[0]!),
      );
      const wanted = [
        ...shared.map((target) => ({ file: file.path!, module: importingModule, target })),
        ...jobsFor([file], toolchains, workspace),
      ];
      if (wanted.length === 0) unbuilt.push(file.path!);
      for (const job of wanted) {
        if (!compiled.has(buildOf(job))) jobs.push(job);
        compiled.add(buildOf(job));
      }
    }
  }
  return { jobs, unbuilt };
}

function byWorkspace(jobs: readonly Job[]): Iterable<Job[]> {
  const groups = new Map<string | undefined, Job[]>();
  for (const job of jobs) addTo(groups, job.module.work?.file ?? job.module.folder, job);
  return groups.values();
}

/** Returns a key that is equal for two jobs that compile the same package in the same way. */
function buildOf({ file, target }: Job): string {
  return keyOf(target) + (target.alone ? file : path.dirname(file));
}

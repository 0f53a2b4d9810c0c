// Whether an import would make a package import itself, at once or through others.
import type { Member } from "../../../go/packages/folder.js";
import { looksStandard } from "../../../go/packages/module.js";
import type { Workspace } from "../../../go/packages/workspace.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";

/** For each run, the import paths of each folder's package. */
const known = new WeakMap<Workspace, Map<string, readonly string[]>>();

/** Why a file cannot import a path, if that leads back to its own package. */
export function cycleThrough(path: string, file: SourceFile, workspace: Workspace): string | undefined {
  const { packageName } = file.header;
  // An external test and a program are in no package that another could import.
  if (file.folder === undefined || packageName === "main" || packageName?.endsWith("_test")) return undefined;
  const module = workspace.moduleOf(file.path);
  if (module.resolve(path) === file.folder) return `package ${packageName} would import itself`;

  // A dependency does not import the module that uses it.
  const isInStandardLibrary = module.importPathOf(file.folder)?.startsWith("std/") === true;
  const mayLeadBack = (each: string): boolean =>
    module.ownFolder(each) !== undefined || (isInStandardLibrary && looksStandard(each));
  const reached = new Set([path].filter(mayLeadBack));
  for (const each of reached) {
    const folder = module.resolve(each);
    if (folder === file.folder) return `package ${packageName} would import itself, through ${path}`;
    if (folder !== undefined) for (const next of importsOf(folder, workspace)) if (mayLeadBack(next)) reached.add(next);
  }
  return undefined;
}

function importsOf(folder: string, workspace: Workspace): readonly string[] {
  const folders = known.get(workspace) ?? new Map<string, readonly string[]>();
  known.set(workspace, folders);
  if (!folders.has(folder)) {
    const imports = workspace
      .members(folder)
      .filter(isImported)
      .flatMap(({ file }) => file.imports);
    folders.set(folder, [...new Set(imports.map(({ path }) => path))]);
  }
  return folders.get(folder)!;
}

/** Programs that generate a package often sit in its folder. */
function isImported(member: Member): boolean {
  return !member.isTest && member.file.header.packageName !== "main";
}

// Whether an import would make a package import itself, at once or through others.
import { looksStandard } from "../../../go/packages/module.js";
import type { Workspace } from "../../../go/packages/workspace.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";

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
    if (folder !== undefined) for (const next of workspace.importsOf(folder)) if (mayLeadBack(next)) reached.add(next);
  }
  return undefined;
}

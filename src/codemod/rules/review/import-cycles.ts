// Detects a new import that would make a package import itself, directly or through other packages.
import { looksStandard } from "../../../go/packages/module.js";
import type { Workspace } from "../../../go/packages/workspace.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";

/** Returns a message if importing `path` into a file would create an import cycle, and otherwise undefined. */
export function cycleThrough(path: string, file: SourceFile, workspace: Workspace): string | undefined {
  const { packageName } = file.header;
  // No package can import an external test package or a main package.
  if (file.folder === undefined || packageName === "main" || packageName?.endsWith("_test")) return undefined;
  const module = workspace.moduleOf(file.path);
  if (module.resolve(path) === file.folder) return `package ${packageName} would import itself`;

  // Follow only the module's own packages, since a dependency is taken not to import the module that uses it.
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

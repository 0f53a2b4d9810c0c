import fs from "node:fs";
import path from "node:path";
import { causeOf } from "../../base/errors.js";
import { readEntries, type FolderEntry } from "../../base/files/file-names.js";
import { byPath, displayPath, findUpwards, isAbsent, isInside } from "../../base/files/files.js";
import { withCaseOnDisk, realPath } from "../../base/files/letter-case.js";
import { isHidden } from "../../go/packages/folder.js";
import { Module } from "../../go/packages/module.js";
import type { Exclusion } from "./exclusion.js";
import { ALL_IGNORED, ignoreRulesFor, type IgnoreRules } from "./git-ignore.js";
import { moduleIgnores, type ModuleIgnores } from "./module-ignores.js";
import type { Input } from "../outcome.js";
import type { RunError } from "../run-api.js";

const SKIPPED_FOLDERS = new Set(["testdata", "node_modules"]);

export interface FoundFiles {
  /** The Go files, each once and in path order. */
  readonly inputs: readonly Input[];
  readonly errors: readonly RunError[];
  /** The symbolic links to Go files, which the walk skips. */
  readonly links: Input[];
  /** The Go files that a .gitignore file left out, where git could not say whether they are tracked. */
  readonly maybeTracked: Input[];
}

/** Returns the Go files under the given files, folders and import paths, except those that are ignored or excluded. */
export function findGoFiles(
  paths: readonly string[],
  cwd: string,
  isExcluded: Exclusion,
  { entersModules = true } = {},
): FoundFiles {
  const found = new Map<string, Input>();
  const errors: RunError[] = [];
  const links: Input[] = [];
  const ignored = new Map<string, Input>();
  const roots = new Set<string>();

  const walk = (
    folder: string,
    prefix: string,
    outerRules: IgnoreRules,
    outerModule: ModuleIgnores,
    descends = true,
  ): void => {
    let entries: FolderEntry[];
    try {
      entries = readEntries(folder);
    } catch (error) {
      if (outerRules !== ALL_IGNORED)
        errors.push({ path: prefix || ".", message: `cannot read the folder: ${causeOf(error)}` });
      return;
    }
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const isModule = has("go.mod");
    if (isModule && !entersModules && !roots.has(folder)) return;
    const rules = outerRules.within(folder, has);
    const module = isModule ? moduleIgnores(folder) : outerModule;
    // The folders in a vendor folder are other people's packages. Its own files are a package called vendor.
    const holdsVendored = path.basename(folder) === "vendor" && !roots.has(folder);
    const base = folder.endsWith(path.sep) ? folder : folder + path.sep;
    for (const entry of entries) {
      const { name } = entry;
      const isFolder = entry.isDirectory();
      const isLink = entry.isSymbolicLink();
      const isGoFile = name.endsWith(".go") && (entry.isFile() || isLink);
      if (isHidden(name) || (isFolder ? SKIPPED_FOLDERS.has(name) : !isGoFile)) continue;
      const file = base + name;
      // A folder outside the working folder may contain it, so the relative path is computed afresh.
      const shown = isFolder && prefix.startsWith("../") ? displayPath(cwd, file) : prefix + name;
      if (isExcluded(shown)) continue;
      const isIgnored = rules.ignores(file, isFolder);
      if (isIgnored && (rules.areFromGit || isLink)) continue;
      const input = { path: shown, file, location: file };
      if (isLink) links.push(input);
      else if (!isFolder) (isIgnored ? ignored : found).set(file, input);
      else if (descends && !holdsVendored && !module(file))
        walk(file, shown && `${shown}/`, isIgnored ? ALL_IGNORED : rules, module);
    }
  };

  for (const given of paths) {
    try {
      const bare = withoutEllipsis(given);
      const imported = isAbsent(path.resolve(cwd, bare))
        ? new Module(findUpwards(cwd, "go.mod")).ownFolder(bare)
        : undefined;
      const named = withCaseOnDisk(imported ?? path.resolve(cwd, bare));
      const real = realPath(named);
      const stats = fs.statSync(real);
      // A patch cannot be applied through a link, so it names the link's target where it can.
      const shown = displayPath(cwd, isInside(cwd, real) || !isInside(cwd, named) ? real : named);
      if (stats.isDirectory()) {
        roots.add(real);
        const module = moduleIgnores(findUpwards(real, "go.mod"), real);
        // An import path without `...` is one package, as it is to the go command.
        walk(real, shown && `${shown}/`, ignoreRulesFor(real, cwd), module, imported === undefined || bare !== given);
      } else if (stats.isFile()) found.set(real, { path: shown, file: real, location: locationOf(named, real) });
      else errors.push({ path: given, message: "it is neither a regular file nor a folder" });
    } catch (error) {
      errors.push({ path: given, message: causeOf(error) });
    }
  }
  const maybeTracked = [...ignored.values()].filter(({ file }) => !found.has(file)).sort(byPath);
  return { inputs: [...found.values()].sort(byPath), errors, links, maybeTracked };
}

/** Returns a path without the go command's trailing wildcard: `./api/...` gives `./api/`. */
export function withoutEllipsis(given: string): string {
  return given.replace(/(^|[/\\])\.\.\.$/, "$1");
}

/** Returns the path at which Go compiles a file: the symbolic link's, if that is in another package, or `real`. */
function locationOf(named: string, real: string): string {
  const link = path.join(realPath(path.dirname(named)), path.basename(named));
  if (path.dirname(link) === path.dirname(real)) return real;
  const isOther = (name: string): boolean => name.endsWith(".go") && name !== path.basename(link);
  return fs.readdirSync(path.dirname(link)).some(isOther) ? link : real;
}

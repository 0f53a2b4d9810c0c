// Finds the files that depend on given packages of a module or workspace, under any build tags.
import fs from "node:fs";
import path from "node:path";
import { entriesIfReadable } from "../../base/files/file-names.js";
import { findUpwards, isInside } from "../../base/files/files.js";
import { addTo } from "../../base/lists.js";
import { isHidden, Member, readFolder } from "./folder.js";
import { Module } from "./module.js";

/**
 * Returns the files that import a package in one of `folders`, directly or indirectly. Indirect importers count because
 * they can reach a method or a field through a type that embeds or returns the type that declares it.
 */
export function importersOf(folders: Iterable<string>, module: Module): Member[] {
  const importers = importersByFolder(module);
  const affected = new Set(folders);
  const files = new Set<string>();
  // The set grows while it is walked.
  for (const folder of affected) {
    for (const file of importers.get(folder) ?? []) {
      files.add(file);
      if (!file.endsWith("_test.go")) affected.add(path.dirname(file));
    }
  }
  return [...files].sort().map((file) => new Member(file));
}

function importersByFolder(main: Module): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  for (const module of [main, ...dependentModules(main)]) {
    // `./...` passes over a folder such as `_gen`, but an import reaches it. The set grows while it is walked.
    const folders = new Set(module.mainFolders.flatMap((root) => treeFrom(root).folders));
    for (const folder of folders) {
      for (const member of readFolder(folder)) {
        for (const { path: importPath } of member.file.imports) {
          const imported = module.resolve(importPath);
          if (imported === undefined) continue;
          if (!importers.has(imported) && isOwn(imported, module)) folders.add(imported);
          addTo(importers, imported, member.path);
        }
      }
    }
  }
  return importers;
}

function isOwn(folder: string, { mainFolders, vendor }: Module): boolean {
  const root = findUpwards(folder, "go.mod");
  const isVendored = vendor !== undefined && isInside(vendor, folder);
  return root !== undefined && mainFolders.includes(root) && !isVendored;
}

/** Returns the nested modules, such as examples, whose go.mod has a `replace` that points to a main module. */
function dependentModules({ mainFolders }: Module): Module[] {
  const roots = new Set(mainFolders);
  // The set grows while it is walked.
  for (const root of roots) for (const inner of treeFrom(root).modules) roots.add(inner);
  const isMain = (folder: string | undefined): boolean => folder !== undefined && mainFolders.includes(folder);
  const nested = [...roots].filter((root) => !isMain(root)).map((root) => new Module(root));
  return nested.filter((module) => module.localFolders().some(isMain));
}

/** Returns the folders that `./...` matches from a module's root, and the roots of the nested modules it skips. */
function treeFrom(root: string): { folders: string[]; modules: string[] } {
  const isSkipped = (name: string): boolean => isHidden(name) || name === "testdata" || name === "vendor";
  const folders = fs.existsSync(root) ? [root] : [];
  const modules: string[] = [];
  // The list grows while it is walked.
  for (const folder of folders) {
    // The go command can build nothing in an unreadable folder either.
    for (const entry of entriesIfReadable(folder)) {
      if (!entry.isDirectory() || isSkipped(entry.name)) continue;
      const inner = path.join(folder, entry.name);
      if (fs.existsSync(path.join(inner, "go.mod"))) modules.push(inner);
      else folders.push(inner);
    }
  }
  return { folders, modules };
}

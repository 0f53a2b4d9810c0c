// Which files of a module or workspace depend on some of its packages, under any build tags.
import fs from "node:fs";
import path from "node:path";
import { readEntries } from "../../base/file-names.js";
import { isHidden, Member, readFolder } from "./folder.js";
import type { Module } from "./module.js";

/**
 * The files that import a package in one of the folders, or a package that does so in turn: a method or a field
 * that is gone can be missed through a type that embeds or returns its owner.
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

function importersByFolder(module: Module): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  for (const folder of module.mainFolders.flatMap(foldersFrom)) {
    for (const member of readFolder(folder)) {
      for (const { path: importPath } of member.file.imports) {
        const imported = module.resolve(importPath);
        if (imported === undefined) continue;
        if (!importers.has(imported)) importers.set(imported, []);
        importers.get(imported)!.push(member.path);
      }
    }
  }
  return importers;
}

/** The folders that `./...` reaches from a module's root. */
function foldersFrom(root: string): string[] {
  const isSkipped = (name: string): boolean => isHidden(name) || name === "testdata" || name === "vendor";
  const folders = fs.existsSync(root) ? [root] : [];
  // The list grows while it is walked.
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const inner = path.join(folder, entry.name);
      if (entry.isDirectory() && !isSkipped(entry.name) && !fs.existsSync(path.join(inner, "go.mod")))
        folders.push(inner);
    }
  }
  return folders;
}

/** The go command can build nothing in a folder that it cannot read. */
function entriesOf(folder: string): ReturnType<typeof readEntries> {
  try {
    return readEntries(folder);
  } catch {
    return [];
  }
}

import path from "node:path";
import { cached, memoized } from "../../base/cached.js";
import { findUpwards } from "../../base/files/files.js";
import { Folder, type Member } from "./folder.js";
import { GoWorkFiles } from "./main-modules.js";
import { Module } from "./module.js";

/** How many folders stay cached. Files are planned in path order, so a few are enough for a tree of any size. */
const FOLDERS_KEPT = 16;
/** How many characters of source keep their syntax trees between files, since the next file may need them too. */
const PARSED_LENGTH_KEPT = 1 << 20;
const IGNORED_BY_BUILDS = /^\/\/(go:build| \+build) ignore\b/;

/** A cache of the folders, modules and other Go files that one run reads besides the files that it migrates. */
export class Workspace {
  private readonly folders = new Map<string, Folder>();
  private readonly used = new Set<Member>();
  /** The files that hold syntax trees, with the length of each, least recently used first. */
  private readonly parsed = new Map<Member, number>();
  private parsedLength = 0;
  private readonly modules = new Map<string | undefined, Module>();
  private readonly imports = new Map<string, readonly string[]>();
  private readonly packageNames = new Map<string, string | undefined>();
  private readonly roots = memoized((folder: string) => findUpwards(folder, "go.mod"));
  private readonly goWorkFiles = new GoWorkFiles();

  constructor(
    readonly cwd: string,
    /** The folder of each package that the go command has located, by import path. */
    private readonly found?: Readonly<Record<string, string>>,
  ) {}

  folder(name: string): Folder {
    const folder = this.folders.get(name) ?? new Folder(name, this.used);
    this.folders.delete(name);
    this.folders.set(name, folder);
    return folder;
  }

  members(folder: string): readonly Member[] {
    return this.folder(folder).members;
  }

  /** Returns the paths that a folder's package imports, leaving out tests and `package main` files (generators). */
  importsOf(folder: string): readonly string[] {
    return cached(this.imports, folder, () => {
      const own = this.members(folder).filter((member) => !member.isTest && member.file.header.packageName !== "main");
      return [...new Set(own.flatMap(({ file }) => file.imports.map((each) => each.path)))];
    });
  }

  /**
   * Returns the name of the importable package in a folder. If its files disagree, returns `usual` if any of them has
   * that name, and otherwise undefined.
   */
  packageNameIn(folder: string, usual: string): string | undefined {
    return cached(this.packageNames, `${usual} ${folder}`, () => {
      const names = new Set<string | undefined>();
      for (const member of this.members(folder)) {
        if (member.isTest) continue;
        const { packageName, comments } = member.file.header;
        if (packageName === "main" || comments.some((line) => IGNORED_BY_BUILDS.test(line))) continue;
        if (packageName === usual) return packageName;
        names.add(packageName);
      }
      return names.size === 1 ? [...names][0] : undefined;
    });
  }

  /** Returns the module that contains a file, or that contains the working folder if `file` is undefined. */
  moduleOf(file: string | undefined): Module {
    const root = this.roots(file === undefined ? this.cwd : path.dirname(file));
    return cached(this.modules, root, () => new Module(root, this.found, this.goWorkFiles));
  }

  /** Frees the least recently used syntax trees and folders that exceed the cache's limits. Call it between files. */
  release(): void {
    for (const member of this.used) {
      this.parsedLength += member.parsedLength - (this.parsed.get(member) ?? 0);
      this.parsed.delete(member);
      if (member.parsedLength > 0) this.parsed.set(member, member.parsedLength);
    }
    for (const [member, length] of this.parsed) {
      if (this.parsedLength <= PARSED_LENGTH_KEPT || this.used.has(member)) break;
      member.release();
      this.parsed.delete(member);
      this.parsedLength -= length;
    }
    this.used.clear();
    for (const folder of this.folders.keys()) if (this.folders.size > FOLDERS_KEPT) this.folders.delete(folder);
  }
}

import path from "node:path";
import { cached } from "../../base/cached.js";
import { findUpwards } from "../../base/files/files.js";
import { Folder, type Member } from "./folder.js";
import { GoWorkFiles } from "./main-modules.js";
import { Module } from "./module.js";

/** Files are planned in path order, so a few folders are enough to keep, whatever the size of the tree. */
const FOLDERS_KEPT = 16;
/** The files that one file needed parsed are likely to serve the next. The trees of this much text are kept. */
const PARSED_LENGTH_KEPT = 1 << 20;

/** What one run has read from disk besides the files it migrates. */
export class Workspace {
  private readonly folders = new Map<string, Folder>();
  private readonly used = new Set<Member>();
  /** With the length of each, the one used longest ago first. */
  private readonly parsed = new Map<Member, number>();
  private parsedLength = 0;
  private readonly modules = new Map<string | undefined, Module>();
  private readonly imports = new Map<string, readonly string[]>();
  private readonly goWorkFiles = new GoWorkFiles();

  constructor(
    readonly cwd: string,
    /** Folders by import path, as the go command found them. */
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

  /** The paths that a folder's package imports. Its tests do not count, and nor do the programs that generate it. */
  importsOf(folder: string): readonly string[] {
    return cached(this.imports, folder, () => {
      const own = this.members(folder).filter((member) => !member.isTest && member.file.header.packageName !== "main");
      return [...new Set(own.flatMap(({ file }) => file.imports.map((each) => each.path)))];
    });
  }

  /** The module of a file, or of the working folder for a text that has no path. */
  moduleOf(file: string | undefined): Module {
    const root = findUpwards(file === undefined ? this.cwd : path.dirname(file), "go.mod");
    return cached(this.modules, root, () => new Module(root, this.found, this.goWorkFiles));
  }

  /** Call between files: frees the trees and forgets the folders that were used longest ago. */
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

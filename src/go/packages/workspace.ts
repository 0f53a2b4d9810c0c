import path from "node:path";
import { findUpwards } from "../../base/files.js";
import { readFolder, type Member } from "./folder.js";
import { Module } from "./module.js";

/** Files are planned in path order, so a few folders are enough to keep, whatever the size of the tree. */
const FOLDERS_KEPT = 16;

/** What one run has read from disk besides the files it migrates. */
export class Workspace {
  private readonly folders = new Map<string, readonly Member[]>();
  private readonly used = new Set<readonly Member[]>();
  private readonly modules = new Map<string | undefined, Module>();

  constructor(
    readonly cwd: string,
    /** Folders by import path, as the go command found them. */
    private readonly found?: Readonly<Record<string, string>>,
  ) {}

  members(folder: string): readonly Member[] {
    const members = this.folders.get(folder) ?? readFolder(folder);
    this.used.add(members);
    this.folders.delete(folder);
    this.folders.set(folder, members);
    return members;
  }

  /** The module of a file, or of the working folder for a text that has no path. */
  moduleOf(file: string | undefined): Module {
    const root = findUpwards(file === undefined ? this.cwd : path.dirname(file), "go.mod");
    let module = this.modules.get(root);
    if (!module) this.modules.set(root, (module = new Module(root, this.found)));
    return module;
  }

  /** Call between files: frees every tree, and forgets the folders used longest ago. */
  release(): void {
    for (const members of this.used) for (const member of members) member.release();
    this.used.clear();
    for (const folder of this.folders.keys()) if (this.folders.size > FOLDERS_KEPT) this.folders.delete(folder);
  }
}

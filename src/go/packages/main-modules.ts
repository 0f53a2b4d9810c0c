import fs from "node:fs";
import path from "node:path";
import { memoized } from "../../base/cached.js";
import { findUpwards } from "../../base/files/files.js";
import { withCaseOnDisk, realPath } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";
import { goFlags, goSetting, moduleCache } from "./environment.js";
import { compareVersions, minorOf, readManifest, type Manifest } from "./go-mod.js";

/** The modules that are built together, with their go.mod files: all those in a go.work, a single module, or none. */
export class MainModules {
  readonly members: readonly Manifest[];
  /** The parsed go.work, if there is one, followed by each main module's go.mod. */
  readonly manifests: readonly Manifest[];
  /** The minor version of the oldest Go that can build all of the main modules. */
  readonly oldestGo: number;
  // These three maps are keyed by module path.
  private readonly membersByPath = new Map<string, Manifest[]>();
  private readonly requiredVersions = new Map<string, string[]>();
  private readonly manifestsReplacing = new Map<string, Manifest[]>();

  constructor(
    readonly folders: readonly string[],
    readonly work?: Manifest,
  ) {
    this.members = folders.map((folder) => this.manifestIn(folder));
    this.manifests = work ? [work, ...this.members] : this.members;
    this.oldestGo = Math.max(0, ...this.manifests.map(({ go }) => minorOf(go)));
    for (const member of this.members) {
      if (member.module !== undefined) addTo(this.membersByPath, member.module, member);
      for (const { module, version } of member.requires) addTo(this.requiredVersions, module, version);
    }
    for (const manifest of this.manifests)
      for (const { module } of manifest.replaces) addTo(this.manifestsReplacing, module, manifest);
  }

  /** Returns the main modules whose path is a prefix of `importPath`, longest first. */
  modulesContaining(importPath: string): Manifest[] {
    return prefixesOf(importPath).flatMap((module) => this.membersByPath.get(module) ?? []);
  }

  /** Returns the paths of the required or replaced modules that are a prefix of `importPath`, longest first. */
  dependenciesFor(importPath: string): string[] {
    return prefixesOf(importPath).filter(
      (module) => this.requiredVersions.has(module) || this.manifestsReplacing.has(module),
    );
  }

  folderOfDependency(module: string): string | undefined {
    const version = this.requiredVersions.get(module)?.sort(compareVersions).at(-1);
    for (const { folder, replaces } of this.manifestsReplacing.get(module) ?? []) {
      const own = replaces.filter((each) => each.module === module);
      const replace = own.find((each) => each.version === version) ?? own.find((each) => each.version === undefined);
      if (!replace) continue;
      const { target, targetVersion } = replace;
      return targetVersion === undefined ? path.resolve(folder, target) : inModuleCache(target, targetVersion);
    }
    return version === undefined ? undefined : inModuleCache(module, version);
  }

  private manifestIn(folder: string): Manifest {
    const other = this.work ? undefined : goFlags().get("modfile");
    return { ...readManifest(other === undefined ? path.join(folder, "go.mod") : modFileOf(other, folder)), folder };
  }
}

/** A cache of the go.work files that a run has read, so that the modules of a workspace share one `MainModules`. */
export class GoWorkFiles {
  private readonly read = memoized((file: string) => {
    const work = readManifest(file);
    const folders = work.uses.map((use) => realFolder(path.resolve(work.folder, use)));
    return { main: new MainModules(folders, work), used: new Set(folders) };
  });

  /** Returns the main modules for the module rooted at `folder`: its workspace if a go.work uses it, or else itself. */
  mainModulesOf(folder: string | undefined): MainModules {
    if (folder === undefined) return new MainModules([]);
    const file = findGoWork(folder);
    if (file === undefined) return new MainModules([folder]);
    const { main, used } = this.read(file);
    return used.has(realFolder(folder)) ? main : new MainModules([folder]);
  }
}

/** Resolves the path in `-modfile`: from the working folder if it exists there, or else from the module's root. */
export function modFileOf(flag: string, root: string): string {
  return fs.existsSync(flag) ? path.resolve(flag) : path.resolve(root, flag);
}

/** Returns a folder's real path, if it exists. GOWORK or a `use` may reach a module through a symbolic link. */
export function realFolder(folder: string): string {
  return fs.existsSync(folder) ? realPath(folder) : folder;
}

function findGoWork(folder: string): string | undefined {
  const setting = goSetting("GOWORK");
  if (setting === "off") return undefined;
  if (setting && setting !== "auto") return withCaseOnDisk(setting);
  const root = findUpwards(folder, "go.work");
  return root === undefined ? undefined : path.join(root, "go.work");
}

/** Returns an import path and its prefixes, longest first: `a/b/c`, `a/b` and `a`. */
function prefixesOf(importPath: string): string[] {
  const elements = importPath.split("/");
  return elements.map((_, dropped) => elements.slice(0, elements.length - dropped).join("/"));
}

function inModuleCache(module: string, version: string): string {
  const name = `${module}@${version}`.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
  return path.join(moduleCache(), name);
}

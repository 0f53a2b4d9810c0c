// The modules that are built together, and what their go.mod files say. All those of one go.work share one reading.
import fs from "node:fs";
import path from "node:path";
import { findUpwards } from "../../base/files.js";
import { asSpeltOnDisk, realPath } from "../../base/letter-case.js";
import { addTo } from "../../base/lists.js";
import { goFlags, goSetting, moduleCache } from "./environment.js";
import { compareVersions, minorOf, readManifest, type Manifest } from "./go-mod.js";

/** By module path. */
interface Index {
  readonly members: Map<string, Manifest[]>;
  readonly requiredVersions: Map<string, string[]>;
  /** The go.work comes first. */
  readonly replacers: Map<string, Manifest[]>;
}

/** Those of a go.work, one module, or none. */
export class MainModules {
  #members: readonly Manifest[] | undefined;
  #manifests: readonly Manifest[] | undefined;
  #oldestGo: number | undefined;
  #index: Index | undefined;

  constructor(
    readonly folders: readonly string[],
    readonly work?: Manifest,
  ) {}

  get members(): readonly Manifest[] {
    return (this.#members ??= this.folders.map((folder) => this.manifestIn(folder)));
  }

  /** The go.work, if there is one, and then each go.mod. */
  get manifests(): readonly Manifest[] {
    return (this.#manifests ??= this.work ? [this.work, ...this.members] : this.members);
  }

  /** The minor version of the oldest Go that can build them. */
  get oldestGo(): number {
    return (this.#oldestGo ??= Math.max(0, ...this.manifests.map(({ go }) => minorOf(go))));
  }

  /** The members that an import path could lead into, the one with the longest path first. */
  ownersOf(importPath: string): Manifest[] {
    return prefixesOf(importPath).flatMap((module) => this.index.members.get(module) ?? []);
  }

  /** Likewise, the paths of the modules that are required or replaced. */
  dependenciesFor(importPath: string): string[] {
    const { requiredVersions, replacers } = this.index;
    return prefixesOf(importPath).filter((module) => requiredVersions.has(module) || replacers.has(module));
  }

  folderOfDependency(module: string): string | undefined {
    const version = this.index.requiredVersions.get(module)?.sort(compareVersions).at(-1);
    for (const { folder, replaces } of this.index.replacers.get(module) ?? []) {
      const own = replaces.filter((each) => each.module === module);
      const replace = own.find((each) => each.version === version) ?? own.find((each) => each.version === undefined);
      if (!replace) continue;
      const { target, targetVersion } = replace;
      return targetVersion === undefined ? path.resolve(folder, target) : cached(target, targetVersion);
    }
    return version === undefined ? undefined : cached(module, version);
  }

  private get index(): Index {
    if (this.#index) return this.#index;
    const index: Index = { members: new Map(), requiredVersions: new Map(), replacers: new Map() };
    for (const member of this.members) {
      if (member.module !== undefined) addTo(index.members, member.module, member);
      for (const { module, version } of member.requires) addTo(index.requiredVersions, module, version);
    }
    for (const manifest of this.manifests)
      for (const { module } of manifest.replaces) addTo(index.replacers, module, manifest);
    this.#index = index;
    return index;
  }

  private manifestIn(folder: string): Manifest {
    const other = this.work ? undefined : goFlags().get("modfile");
    return { ...readManifest(other === undefined ? path.join(folder, "go.mod") : modFileOf(other, folder)), folder };
  }
}

/** The go.work files that a run has read. */
export class GoWorkFiles {
  private readonly known = new Map<string, { main: MainModules; used: ReadonlySet<string> }>();

  /** For the module in a folder, or for none. */
  mainModulesOf(folder: string | undefined): MainModules {
    if (folder === undefined) return new MainModules([]);
    const file = findGoWork(folder);
    if (file === undefined) return new MainModules([folder]);
    if (!this.known.has(file)) {
      const work = readManifest(file);
      const folders = work.uses.map((use) => realFolder(path.resolve(work.folder, use)));
      this.known.set(file, { main: new MainModules(folders, work), used: new Set(folders) });
    }
    const { main, used } = this.known.get(file)!;
    return used.has(realFolder(folder)) ? main : new MainModules([folder]);
  }
}

/** The go command takes `-modfile` from where it is run, which for a whole module is most often its root. */
export function modFileOf(flag: string, root: string): string {
  return fs.existsSync(flag) ? path.resolve(flag) : path.resolve(root, flag);
}

/** The tool knows files by their real paths, and GOWORK or a `use` may reach them through a symbolic link. */
export function realFolder(folder: string): string {
  return fs.existsSync(folder) ? realPath(folder) : folder;
}

function findGoWork(folder: string): string | undefined {
  const setting = goSetting("GOWORK");
  if (setting === "off") return undefined;
  if (setting && setting !== "auto") return asSpeltOnDisk(setting);
  const root = findUpwards(folder, "go.work");
  return root === undefined ? undefined : path.join(root, "go.work");
}

/** `a/b/c`, `a/b` and `a`. */
function prefixesOf(importPath: string): string[] {
  const elements = importPath.split("/");
  return elements.map((_, dropped) => elements.slice(0, elements.length - dropped).join("/"));
}

function cached(module: string, version: string): string {
  return path.join(
    moduleCache(),
    `${module}@${version}`.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`),
  );
}

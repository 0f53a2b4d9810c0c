import fs from "node:fs";
import path from "node:path";
import { displayPath, findUpwards, readIfPresent } from "../../base/files.js";
import { asSpeltOnDisk, realPath } from "../../base/letter-case.js";
import { goFlags, goSetting, moduleCache, standardLibrary } from "./environment.js";
import { compareVersions, minorOf, parseModFile, type ModFile } from "./go-mod.js";

export interface Manifest extends ModFile {
  readonly file: string;
  readonly folder: string;
}

/** A main module, with the workspace it is part of: the point of view from which import paths are resolved. */
export class Module {
  /** The go.work that uses it. */
  readonly work: Manifest | undefined;
  private readonly memberFolders: readonly string[];
  private readonly resolved = new Map<string, string | undefined>();
  #members: readonly Manifest[] | undefined;
  #installed: { readonly minor: number | undefined } | undefined;
  #standard: { readonly folder: string | undefined } | undefined;

  /** `folder` holds the go.mod. Outside any module there is none, and only the standard library resolves. */
  constructor(
    readonly folder: string | undefined,
    /** Where the go command found packages, for those that go.mod alone does not lead to. */
    private readonly found: Readonly<Record<string, string>> = {},
  ) {
    const work = folder === undefined ? undefined : findWorkspace(folder);
    const used = work?.uses.map((use) => realFolder(path.resolve(work.folder, use))) ?? [];
    this.work = folder !== undefined && used.includes(realFolder(folder)) ? work : undefined;
    this.memberFolders = this.work ? used : folder === undefined ? [] : [folder];
  }

  private get members(): readonly Manifest[] {
    return (this.#members ??= this.memberFolders.map((each) => this.manifestIn(each)));
  }

  private manifestIn(folder: string): Manifest {
    const other = this.work ? undefined : goFlags().get("modfile");
    return { ...readManifest(other === undefined ? path.join(folder, "go.mod") : modFileOf(other, folder)), folder };
  }

  /** The vendor folder, if the go command builds from it. */
  get vendor(): string | undefined {
    const main = this.work ?? this.members[0];
    if (!main) return undefined;
    const folder = path.join(main.folder, "vendor");
    const mode = goFlags().get("mod");
    if (mode) return mode === "vendor" ? folder : undefined;
    if (!fs.existsSync(folder)) return undefined;
    const isForWorkspace = /^## .*\bworkspace\b/.test(readIfPresent(path.join(folder, "modules.txt")) ?? "");
    const isDefault = compareVersions(main.go ?? "1", "1.14") >= 0 && isForWorkspace === (this.work !== undefined);
    return isDefault ? folder : undefined;
  }

  /** The roots of the modules that are built together: those of the workspace, or this one alone. */
  get mainFolders(): readonly string[] {
    return this.memberFolders;
  }

  /** The minor version of the oldest Go that can build it. */
  get oldestGo(): number {
    return Math.max(0, ...this.manifests().map(({ go }) => minorOf(go)));
  }

  /** The minor version of the Go that builds it here, as far as files tell. Nothing if no Go is installed. */
  get installedGo(): number | undefined {
    this.#installed ??= { minor: this.findInstalledGo() };
    return this.#installed.minor;
  }

  private findInstalledGo(): number | undefined {
    const library = this.standardLibrary();
    const installed = library && readIfPresent(path.join(library, "..", "VERSION"));
    if (!installed) return undefined;
    const setting = goSetting("GOTOOLCHAIN") ?? "auto";
    const maySwitch = /(?:^|\+)(?:auto|path)$/.test(setting);
    const preferred = maySwitch ? this.manifests()[0]?.toolchain : undefined;
    return Math.max(minorOf(setting) || minorOf(installed), minorOf(preferred), this.oldestGo);
  }

  /** The roots of the modules that a build takes from folders of the user's, this one among them. */
  localFolders(): (string | undefined)[] {
    const replacements = this.manifests().flatMap(({ folder, replaces }) =>
      replaces.filter((each) => each.targetVersion === undefined).map(({ target }) => path.resolve(folder, target)),
    );
    return [...new Set([this.folder, ...[...this.memberFolders, ...replacements].map(realFolder)])];
  }

  /** The folder of an imported package, if it is on disk. */
  resolve(importPath: string): string | undefined {
    if (!this.resolved.has(importPath))
      this.resolved.set(importPath, this.search(importPath) ?? this.foundByGo(importPath));
    return this.resolved.get(importPath);
  }

  /** Where an import path leads in this module or its workspace, whether or not anything is there. */
  ownFolder(importPath: string): string | undefined {
    const [owner] = longestFirst(this.members, importPath);
    return owner && path.join(owner.folder, importPath.slice(owner.module!.length));
  }

  importPathOf(folder: string): string | undefined {
    const own = this.members.find((each) => each.folder === this.folder);
    return own?.module && path.posix.join(own.module, displayPath(own.folder, folder));
  }

  private foundByGo(importPath: string): string | undefined {
    return Object.hasOwn(this.found, importPath) ? this.found[importPath] : undefined;
  }

  private search(importPath: string): string | undefined {
    if (importPath.split("/").some((element) => /^\.*$/.test(element))) return undefined;
    const standard = looksStandard(importPath) ? this.standardLibrary() : undefined;
    if (standard && hasGoFiles(path.join(standard, importPath))) return path.join(standard, importPath);

    for (const { module, folder } of longestFirst(this.members, importPath)) {
      const found = packageIn(folder, module!, importPath);
      if (found) return found;
    }
    const { vendor } = this;
    if (vendor !== undefined && hasGoFiles(path.join(vendor, importPath))) return path.join(vendor, importPath);

    const known = this.manifests().flatMap((manifest) => [...manifest.requires, ...manifest.replaces]);
    for (const { module } of longestFirst(known, importPath)) {
      const folder = this.dependencyFolder(module);
      // The module that is missing may be the one that has the package.
      if (folder === undefined || !fs.existsSync(folder)) return undefined;
      const found = packageIn(folder, module, importPath);
      if (found) return found;
    }
    return undefined;
  }

  /** A checkout of Go itself has its own standard library, which its `cmd` module uses too. */
  private standardLibrary(): string | undefined {
    const own = this.folder === undefined ? [] : [this.folder, path.dirname(this.folder)];
    const isStandard = (folder: string): boolean => readManifest(path.join(folder, "go.mod")).module === "std";
    this.#standard ??= { folder: own.find(isStandard) ?? standardLibrary(this.folder) };
    return this.#standard.folder;
  }

  private manifests(): readonly Manifest[] {
    return this.work ? [this.work, ...this.members] : this.members;
  }

  private dependencyFolder(module: string): string | undefined {
    const required = this.members.flatMap(({ requires }) => requires.filter((each) => each.module === module));
    const version = required
      .map((each) => each.version)
      .sort(compareVersions)
      .at(-1);
    for (const { folder, replaces } of this.manifests()) {
      const own = replaces.filter((each) => each.module === module);
      const replace = own.find((each) => each.version === version) ?? own.find((each) => each.version === undefined);
      if (!replace) continue;
      const { target, targetVersion } = replace;
      return targetVersion === undefined ? path.resolve(folder, target) : cached(target, targetVersion);
    }
    return version === undefined ? undefined : cached(module, version);
  }
}

/** The go command's own test: the first element of any other path has a dot. */
export function looksStandard(importPath: string): boolean {
  return !importPath.split("/")[0]!.includes(".");
}

/** The name that convention gives the package at an import path. Its package clause may say otherwise. */
export function conventionalName(importPath: string): string {
  // A module's major version shows in its path from 2 up, so `v1` is a package's own name.
  const last = path.posix.basename(importPath.replace(/\/v(?![01]$)\d+$/, ""));
  return /^\w*/.exec(last.replace(/^go-/, ""))![0];
}

/** The go command takes `-modfile` from where it is run, which for a whole module is most often its root. */
export function modFileOf(flag: string, root: string): string {
  return fs.existsSync(flag) ? path.resolve(flag) : path.resolve(root, flag);
}

/** The tool knows files by their real paths, and GOWORK or a `use` may reach them through a symbolic link. */
export function realFolder(folder: string): string {
  return fs.existsSync(folder) ? realPath(folder) : folder;
}

function findWorkspace(folder: string): Manifest | undefined {
  const setting = goSetting("GOWORK");
  if (setting === "off") return undefined;
  if (setting && setting !== "auto") return readManifest(asSpeltOnDisk(setting));
  const root = findUpwards(folder, "go.work");
  return root === undefined ? undefined : readManifest(path.join(root, "go.work"));
}

export function readManifest(file: string): Manifest {
  return { ...parseModFile(readIfPresent(file) ?? ""), file, folder: path.dirname(file) };
}

function longestFirst<T extends { module: string | undefined }>(modules: readonly T[], importPath: string): T[] {
  return modules
    .filter(({ module }) => module !== undefined && `${importPath}/`.startsWith(`${module}/`))
    .sort((a, b) => b.module!.length - a.module!.length);
}

function packageIn(root: string, module: string, importPath: string): string | undefined {
  const folder = path.join(root, importPath.slice(module.length));
  // A folder below another go.mod belongs to that module.
  const nested = (findUpwards(folder, "go.mod")?.length ?? 0) > root.length;
  return !nested && hasGoFiles(folder) ? folder : undefined;
}

function cached(module: string, version: string): string {
  return path.join(
    moduleCache(),
    `${module}@${version}`.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`),
  );
}

function hasGoFiles(folder: string): boolean {
  try {
    return fs.readdirSync(folder).some((name) => name.endsWith(".go"));
  } catch {
    return false;
  }
}

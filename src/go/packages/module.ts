import fs from "node:fs";
import path from "node:path";
import { cached } from "../../base/cached.js";
import { displayPath, findUpwards, readIfPresent } from "../../base/files/files.js";
import { goFlags, goSetting, standardLibrary } from "./environment.js";
import { compareVersions, minorOf, readManifest, type Manifest } from "./go-mod.js";
import { GoWorkFiles, realFolder, type MainModules } from "./main-modules.js";

/** A main module and its workspace, if any. Resolves import paths to folders as the go command would from there. */
export class Module {
  /** The go.work file that uses this module, if any. */
  readonly work: Manifest | undefined;
  /** The roots of the modules that are built together: those of the workspace, or this one alone. */
  readonly mainFolders: readonly string[];
  /** The minor version of the oldest Go that can build this module and the rest of its workspace. */
  readonly oldestGo: number;
  /** A cache of the results of `buildsOf`, since most files have one of a few constraints. */
  readonly buildsByConstraint = new Map<string, ReadonlySet<string>>();
  private readonly main: MainModules;
  private readonly resolved = new Map<string, string | undefined>();
  #installed: { readonly minor: number | undefined } | undefined;
  #vendor: { readonly folder: string | undefined } | undefined;
  #standard: { readonly folder: string | undefined } | undefined;

  /** Creates the module whose go.mod is in `folder`. Without a folder, only the standard library resolves. */
  constructor(
    readonly folder: string | undefined,
    /** Folders by import path, as the go command reported them, for packages that go.mod alone does not locate. */
    private readonly found: Readonly<Record<string, string>> = {},
    goWorkFiles = new GoWorkFiles(),
  ) {
    this.main = goWorkFiles.mainModulesOf(folder);
    this.work = this.main.work;
    this.mainFolders = this.main.folders;
    this.oldestGo = this.main.oldestGo;
  }

  /** The minor version of Go in the module's go.mod, which defaults to 1.16. Undefined outside a module. */
  get declaredGo(): number | undefined {
    if (this.folder === undefined) return undefined;
    return minorOf(this.manifest?.go ?? "1.16");
  }

  private get manifest(): Manifest | undefined {
    return this.main.members.find((each) => each.folder === this.folder);
  }

  /** The vendor folder, if the go command builds from it. */
  get vendor(): string | undefined {
    const [main] = this.main.manifests;
    if (!main) return undefined;
    const folder = path.join(main.folder, "vendor");
    const mode = goFlags().get("mod");
    if (mode) return mode === "vendor" ? folder : undefined;
    if (!fs.existsSync(folder)) return undefined;
    const isForWorkspace = /^## .*\bworkspace\b/.test(readIfPresent(path.join(folder, "modules.txt")) ?? "");
    const isDefault = compareVersions(main.go ?? "1", "1.14") >= 0 && isForWorkspace === (this.work !== undefined);
    return isDefault ? folder : undefined;
  }

  /** The minor version of the Go that builds this module here, read from files. Undefined if Go is not installed. */
  get installedGo(): number | undefined {
    this.#installed ??= { minor: this.findInstalledGo() };
    return this.#installed.minor;
  }

  private findInstalledGo(): number | undefined {
    const library = this.standardLibrary();
    const installed = library && readIfPresent(path.join(library, "..", "VERSION"));
    if (!installed) return undefined;
    const setting = goSetting("GOTOOLCHAIN", library) ?? "local";
    const maySwitch = /(?:^|\+)(?:auto|path)$/.test(setting);
    const preferred = maySwitch ? this.main.manifests[0]?.toolchain : undefined;
    return Math.max(minorOf(setting) || minorOf(installed), minorOf(preferred), this.oldestGo);
  }

  /** Returns the root folders of this module, the rest of its workspace, and the local targets of `replace`. */
  localFolders(): (string | undefined)[] {
    const replacements = this.main.manifests.flatMap(({ folder, replaces }) =>
      replaces.filter((each) => each.targetVersion === undefined).map(({ target }) => path.resolve(folder, target)),
    );
    return [...new Set([this.folder, ...[...this.main.folders, ...replacements].map(realFolder)])];
  }

  /** Returns the folder of an imported package, or undefined if the package is not on disk. */
  resolve(importPath: string): string | undefined {
    return cached(this.resolved, importPath, () => this.search(importPath) ?? this.foundByGo(importPath));
  }

  /** Returns the folder that an import path maps to in this module or its workspace, even if it does not exist. */
  ownFolder(importPath: string): string | undefined {
    const [member] = this.main.modulesContaining(importPath);
    return member && path.join(member.folder, importPath.slice(member.module!.length));
  }

  importPathOf(folder: string): string | undefined {
    const own = this.manifest;
    return own?.module && path.posix.join(own.module, displayPath(own.folder, folder));
  }

  private foundByGo(importPath: string): string | undefined {
    return Object.hasOwn(this.found, importPath) ? this.found[importPath] : undefined;
  }

  private search(importPath: string): string | undefined {
    if (importPath.split("/").some((element) => /^\.*$/.test(element))) return undefined;
    const standard = looksStandard(importPath) ? this.standardLibrary() : undefined;
    if (standard && hasGoFiles(path.join(standard, importPath))) return path.join(standard, importPath);

    for (const { module, folder } of this.main.modulesContaining(importPath)) {
      const found = packageIn(folder, module!, importPath);
      if (found) return found;
    }
    this.#vendor ??= { folder: this.vendor };
    const vendor = this.#vendor.folder;
    if (vendor !== undefined && hasGoFiles(path.join(vendor, importPath))) return path.join(vendor, importPath);

    for (const module of this.main.dependenciesFor(importPath)) {
      const folder = this.main.folderOfDependency(module);
      // A module that is not on disk may be the one that has the package, so a shorter prefix must not answer.
      if (folder === undefined || !fs.existsSync(folder)) return undefined;
      const found = packageIn(folder, module, importPath);
      if (found) return found;
    }
    return undefined;
  }

  /** Returns the standard library's source folder. In a checkout of Go, `std` and `cmd` use the checkout's own. */
  private standardLibrary(): string | undefined {
    const own = this.folder === undefined ? [] : [this.folder, path.dirname(this.folder)];
    const isStandard = (folder: string): boolean => readManifest(path.join(folder, "go.mod")).module === "std";
    this.#standard ??= { folder: own.find(isStandard) ?? standardLibrary(this.folder) };
    return this.#standard.folder;
  }
}

/** Reports whether an import path looks like the standard library's: its first element has no dot. */
export function looksStandard(importPath: string): boolean {
  return !importPath.split("/")[0]!.includes(".");
}

/** Returns the package name that an import path suggests: `yaml` for `x.org/go-yaml/v2`. The real one may differ. */
export function conventionalName(importPath: string): string {
  return /^\w*/.exec(lastElementOf(importPath).replace(/^go-/, ""))![0];
}

/** Returns the last element of an import path, ignoring a major version: `yaml` for "a/yaml/v3". */
export function lastElementOf(importPath: string): string {
  // A module path ends in its major version only from v2 up, so `v1` is a package's own name.
  return path.posix.basename(importPath.replace(/\/v(?![01]$)\d+$/, ""));
}

function packageIn(root: string, module: string, importPath: string): string | undefined {
  const folder = path.join(root, importPath.slice(module.length));
  // A folder below another go.mod belongs to that module.
  const nested = (findUpwards(folder, "go.mod")?.length ?? 0) > root.length;
  return !nested && hasGoFiles(folder) ? folder : undefined;
}

function hasGoFiles(folder: string): boolean {
  try {
    return fs.readdirSync(folder).some((name) => name.endsWith(".go"));
  } catch {
    return false;
  }
}

// Chooses the folder, environment and flags with which the go command reads the user's code and writes nothing there.
import fs from "node:fs";
import path from "node:path";
import { findUpwards, readIfPresent } from "../../base/files/files.js";
import { goFlags, goProgram, goSetting } from "../packages/environment.js";
import { modFileOf, realFolder } from "../packages/main-modules.js";
import type { Module } from "../packages/module.js";
import type { Target } from "../packages/targets.js";
import { quote } from "../syntax/literals.js";
import { NO_FLAGS } from "./command.js";

export interface GoCommandSetup {
  readonly program: string;
  readonly dir: string;
  readonly env: Readonly<Record<string, string>>;
  readonly flags: readonly string[];
  /** Copies of go.work and go.work.sum by name, for a temporary folder, so that Go cannot alter the real ones. */
  readonly workspace: Readonly<Record<string, string>> | undefined;
}

/**
 * The flags of the user's GOFLAGS that are passed on to the go command. Any other could change what is compiled, as
 * -cover does, or the output, as -json does. Build tags come from the target.
 */
const CARRIED_OVER = ["mod", "modfile", "modcacherw", "p"];

export function goSetupFor(module: Module, target: Target, file: string): GoCommandSetup {
  const flags = [...goFlags()]
    .filter(([name]) => CARRIED_OVER.includes(name))
    .map(([name, value]) => [name, name === "modfile" ? modFileOf(value, module.folder ?? ".") : value])
    // -mod=mod would let the go command rewrite go.mod.
    .map(([name, value]) => `-${name}=${name === "mod" && value === "mod" ? "readonly" : value}`);
  const { dir, env } = workingFolderFor(module, file);
  return {
    program: goProgram(dir),
    dir,
    env: { GOOS: target.goos, GOARCH: target.goarch, CGO_ENABLED: target.cgo ? "1" : "0", GOFLAGS: NO_FLAGS, ...env },
    flags: [...flags, `-tags=${target.tags.join(",")}`],
    workspace: temporaryWorkspace(module),
  };
}

/** Returns the folder and environment in which the go command sees the same module for a file as this tool does. */
export function workingFolderFor({ work, folder }: Module, file: string): Pick<GoCommandSetup, "dir" | "env"> {
  // The folder of a new file, such as the pin program, may not exist yet.
  if (folder === undefined) return { dir: findUpwards(path.dirname(file), ".")!, env: { GO111MODULE: "off" } };
  if (!work) return { dir: folder, env: { GOWORK: unusableWorkSetting() ?? "off" } };
  const dir = realFolder(work.folder);
  return { dir, env: { GOWORK: path.join(dir, path.basename(work.file)) } };
}

/** Returns the user's GOWORK if it names a missing file, so that the go command reports that and does not ignore it. */
function unusableWorkSetting(): string | undefined {
  const setting = goSetting("GOWORK");
  if (setting === undefined || setting === "off" || setting === "auto") return undefined;
  return fs.existsSync(setting) ? undefined : setting;
}

/**
 * Returns copies of go.work and go.work.sum for a temporary folder. They are needed because the go command rewrites
 * go.work.sum whatever its flags, unless it builds from vendor.
 */
function temporaryWorkspace({ work, vendor }: Module): Record<string, string> | undefined {
  if (!work || vendor !== undefined) return undefined;
  const folder = (relative: string): string => quote(realFolder(path.resolve(work.folder, relative)));
  const lines = [
    `go ${work.go ?? "1.18"}`,
    ...(work.toolchain === undefined ? [] : [`toolchain ${work.toolchain}`]),
    ...work.uses.map((use) => `use ${folder(use)}`),
    ...work.replaces.map(({ module, version = "", target, targetVersion }) => {
      const replacement = targetVersion === undefined ? folder(target) : `${quote(target)} ${targetVersion}`;
      return `replace ${quote(module)} ${version} => ${replacement}`;
    }),
  ];
  return { "go.work": `${lines.join("\n")}\n`, "go.work.sum": readIfPresent(`${work.file}.sum`) ?? "" };
}

// Where Go keeps things on this machine, worked out without running it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readIfPresent } from "../../base/files.js";

/** A setting from the environment, or from the file that `go env -w` writes. */
export function goSetting(name: string): string | undefined {
  if (process.env[name]) return process.env[name];
  const file = process.env.GOENV || path.join(configFolder(), "go", "env");
  return new RegExp(`^${name}=(.+)$`, "m").exec(readIfPresent(file) ?? "")?.[1];
}

/** The standard library's source: under GOROOT, or beside the `go` on the PATH. */
export function standardLibrary(): string | undefined {
  const commands = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, process.platform === "win32" ? "go.exe" : "go"))
    .filter((command) => fs.existsSync(command));
  return [goSetting("GOROOT") ?? [], commands.map((command) => path.join(fs.realpathSync(command), "..", ".."))]
    .flat()
    .map((root) => path.resolve(root, "src"))
    .find((source) => fs.existsSync(path.join(source, "unsafe")));
}

export function moduleCache(): string {
  const gopath = goSetting("GOPATH")?.split(path.delimiter)[0] ?? path.join(os.homedir(), "go");
  return goSetting("GOMODCACHE") ?? path.join(gopath, "pkg", "mod");
}

function configFolder(): string {
  if (process.platform === "win32") return process.env.APPDATA ?? "";
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Application Support");
  return process.env.XDG_CONFIG_HOME || path.join(os.homedir(), ".config");
}

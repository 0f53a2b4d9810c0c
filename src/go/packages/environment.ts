// Where Go keeps things on this machine, worked out without running it if possible.
import { spawnSync } from "node:child_process";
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

/** The flags in GOFLAGS, by name. Of two with one name, the last holds. */
export function goFlags(): Map<string, string> {
  const flags = (goSetting("GOFLAGS") ?? "").match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
  return new Map(
    flags.map((flag) => {
      const [name, value = "true"] = flag
        .replace(/^(['"])(.*)\1$/, "$2")
        .replace(/^--?/, "")
        .split(/=(.*)/);
      return [name!, value];
    }),
  );
}

/** The standard library's source: under GOROOT, or beside the `go` on the PATH, or where that says it is. */
export function standardLibrary(cwd: string | undefined): string | undefined {
  const sourceIn = (root: string | undefined): string | undefined =>
    root && fs.existsSync(path.join(root, "src", "unsafe")) ? path.resolve(root, "src") : undefined;
  const command = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, process.platform === "win32" ? "go.exe" : "go"))
    .find((each) => fs.existsSync(each));
  const found = sourceIn(goSetting("GOROOT")) ?? sourceIn(command && path.join(fs.realpathSync(command), "..", ".."));
  if (found || !command) return found;
  // A version manager's shim chooses a Go by the working folder. It must not download one.
  const env = { ...process.env, GOTOOLCHAIN: "local", GOFLAGS: "-mod=readonly" };
  return sourceIn(
    spawnSync(command, ["env", "GOROOT"], { cwd, env, encoding: "utf8", timeout: 20_000 }).stdout?.trim(),
  );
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

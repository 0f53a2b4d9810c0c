// Finds Go's settings, standard library and module cache, without running the go command where possible.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { cached } from "../../base/cached.js";
import { MigrateError } from "../../base/errors.js";
import { readIfPresent } from "../../base/files/files.js";

const IS_WINDOWS = process.platform === "win32";

const rootsBehindShims = new Map<string, string | undefined>();

/** Returns an environment variable, ignoring its name's case on Windows. A worker's `process.env` would not. */
export function variable(name: string): string | undefined {
  const key = IS_WINDOWS ? Object.keys(process.env).find((each) => each.toUpperCase() === name) : name;
  return key === undefined ? undefined : process.env[key];
}

/**
 * Returns a Go setting from the environment, or else from the file that `go env -w` writes, or else from the go.env
 * beside the standard library `library`. An empty value in the user's file hides the value in go.env.
 */
export function goSetting(name: string, library?: string): string | undefined {
  return variable(name) || (userSetting(name) ?? defaultSetting(name, library)) || undefined;
}

function userSetting(name: string): string | undefined {
  const file = variable("GOENV") || path.join(configFolder(), "go", "env");
  return file === "off" ? undefined : valuesIn(file, name).at(-1);
}

function defaultSetting(name: string, library = standardLibrary(undefined)): string | undefined {
  return library && valuesIn(path.join(library, "..", "go.env"), name)[0];
}

function valuesIn(file: string, name: string): string[] {
  const lines = readIfPresent(file)?.split(/\r?\n/) ?? [];
  return lines.filter((line) => line.startsWith(`${name}=`)).map((line) => line.slice(name.length + 1));
}

/** Returns the values of the flags in GOFLAGS, by name. If a flag is repeated, the last value wins. */
export function goFlags(): Map<string, string> {
  const flags = (goSetting("GOFLAGS") ?? "").match(/'[^']*'|"[^"]*"|\S+/g) ?? [];
  return new Map(
    flags.map((flag) => {
      const unquoted = flag.replace(/^(['"])(.*)\1$/, "$2");
      const [name, value = "true"] = unquoted.replace(/^--?/, "").split(/=(.*)/);
      return [name!, value];
    }),
  );
}

/** Returns the standard library's source folder, found from GOROOT or else from the `go` on the PATH. */
export function standardLibrary(cwd: string | undefined): string | undefined {
  const named = sourceIn(variable("GOROOT") || userSetting("GOROOT"));
  if (named) return named;
  const command = goOnPath();
  if (!command) return undefined;
  return sourceIn(path.join(fs.realpathSync(command), "..", "..")) ?? sourceIn(rootBehind(command, cwd));
}

/**
 * Returns the program to spawn for the go command in `cwd`. A shim such as `go.cmd` runs only through cmd.exe, which
 * would interpret `&` and `%` in users' paths, so the go.exe behind the shim is returned instead.
 */
export function goProgram(cwd: string): string {
  const command = IS_WINDOWS ? goOnPath() : undefined;
  if (!command || !isBatchFile(command)) return command ?? "go";
  const root = rootBehind(command, cwd);
  if (!root) throw new MigrateError(`${command} does not say where Go is; try: go env GOROOT`);
  return path.join(root, "bin", "go.exe");
}

export function moduleCache(): string {
  const gopath = goSetting("GOPATH")?.split(path.delimiter)[0] ?? path.join(os.homedir(), "go");
  return goSetting("GOMODCACHE") ?? path.join(gopath, "pkg", "mod");
}

function sourceIn(root: string | undefined): string | undefined {
  return root && fs.existsSync(path.join(root, "src", "unsafe")) ? path.resolve(root, "src") : undefined;
}

export function goOnPath(): string | undefined {
  const names = IS_WINDOWS ? ["go.exe", "go.bat", "go.cmd"] : ["go"];
  // On Windows, a folder in the PATH may be quoted.
  const folders = (variable("PATH") ?? "").split(path.delimiter).map((each) => each.replace(/^"(.*)"$/, "$1"));
  const candidates = folders.flatMap((each) => (each === "" ? [] : names.map((name) => path.resolve(each, name))));
  return candidates.find((each) => fs.existsSync(each));
}

function isBatchFile(command: string): boolean {
  return IS_WINDOWS && !command.endsWith(".exe");
}

/** Returns the GOROOT that a version manager's shim chooses in `cwd`, without letting it download a toolchain. */
function rootBehind(shim: string, cwd: string | undefined): string | undefined {
  return cached(rootsBehindShims, `${shim}\0${cwd}`, () => {
    const env = { ...process.env, GOTOOLCHAIN: "local", GOFLAGS: "-mod=readonly" };
    const options = { cwd, env, encoding: "utf8", timeout: 20_000 } as const;
    // cmd.exe does not interpret the value of a variable that is expanded between quotes.
    const { stdout } = isBatchFile(shim)
      ? spawnSync('"%GO_SHIM%" env GOROOT', { ...options, env: { ...env, GO_SHIM: shim }, shell: true })
      : spawnSync(shim, ["env", "GOROOT"], options);
    return stdout?.trim() || undefined;
  });
}

function configFolder(): string {
  if (IS_WINDOWS) return variable("APPDATA") ?? "";
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Application Support");
  return variable("XDG_CONFIG_HOME") || path.join(os.homedir(), ".config");
}

// Asks the go command what it can build for, and which Go it uses for a module.
import path from "node:path";
import { cached } from "../../base/cached.js";
import { MigrateError } from "../../base/errors.js";
import { goFlags, goOnPath } from "../packages/environment.js";
import type { Module } from "../packages/module.js";
import { nameOfPlatform, type Platform, type Release, type Toolchain } from "../packages/targets.js";
import { askGo } from "./command.js";
import { workingFolderFor } from "./go-setup.js";

type HostSettings = Record<"GOOS" | "GOARCH" | "CGO_ENABLED", string>;
type Port = { GOOS: string; GOARCH: string; FirstClass: boolean };

/** Turns module mode off, so that the go command reads no go.mod and switches to no other toolchain. */
const ANYWHERE = { GO111MODULE: "off" };

/** Finds the installed Go and its platforms. If there is none, the error names `user`, the feature that needs it. */
export function findToolchain(cwd: string, user: string): Toolchain {
  if (!goOnPath()) throw new MigrateError(`${user} needs Go, and there is no go command on the PATH`);
  const call = { cwd, env: ANYWHERE };
  const host = JSON.parse(askGo(["env", "-json", "GOOS", "GOARCH", "CGO_ENABLED"], call)) as HostSettings;
  const ports = JSON.parse(askGo(["tool", "dist", "list", "-json"], call)) as Port[];
  const tags = goFlags().get("tags") ?? "";
  return { platforms: platformsOf(host, ports), userTags: tags.match(/[^, ]+/g) ?? [], releaseFor: releaseFinder() };
}

/** Returns a release's own go executable, and the environment that keeps it from switching toolchains. */
export function commandOf({ root }: Pick<Release, "root">): { program: string; env: NodeJS.ProcessEnv } {
  const program = path.join(root, "bin", process.platform === "win32" ? "go.exe" : "go");
  return { program, env: { GOROOT: root, GOTOOLCHAIN: "local" } };
}

function platformsOf({ GOOS, GOARCH, CGO_ENABLED }: HostSettings, ports: readonly Port[]): Platform[] {
  const distance = (port: Port): number =>
    Number(port.GOOS !== GOOS) * 4 +
    Number(!port.FirstClass) * 2 +
    Number(port.GOARCH !== GOARCH) +
    Number(/android|ios/.test(port.GOOS)) * 8;
  const platformOf = (port: Port): Platform => ({
    goos: port.GOOS,
    goarch: port.GOARCH,
    cgo: false,
    isFirstClass: port.FirstClass,
  });
  const others = ports.toSorted((a, b) => distance(a) - distance(b)).map(platformOf);
  return [{ goos: GOOS, goarch: GOARCH, cgo: CGO_ENABLED === "1" }, ...others];
}

function releaseFinder(): Toolchain["releaseFor"] {
  const byPlace = new Map<string, Release>();
  const byRoot = new Map<string, Release>();
  return (module: Module, file: string) => {
    const { dir, env } = workingFolderFor(module, file);
    return cached(byPlace, JSON.stringify([dir, env]), () => {
      const answer = askGo(["env", "-json", "GOROOT", "GOVERSION"], { cwd: dir, env });
      const { GOROOT, GOVERSION } = JSON.parse(answer) as Record<"GOROOT" | "GOVERSION", string>;
      return cached(byRoot, GOROOT, () => releaseAt(GOROOT, GOVERSION));
    });
  };
}

function releaseAt(root: string, version: string): Release {
  const { program, env } = commandOf({ root });
  const toolTags = new Map<string, ReadonlySet<string>>();
  const toolTagsOn = (platform: Platform): ReadonlySet<string> =>
    cached(toolTags, nameOfPlatform(platform), () => {
      const call = { cwd: root, env: { ...env, ...ANYWHERE, GOOS: platform.goos, GOARCH: platform.goarch } };
      const listed = askGo(["list", "-e", "-f", "{{context.ToolTags}}", "unsafe"], call, program);
      return new Set(listed.match(/[\w.]+/g));
    });
  return { root, version, toolTagsOn };
}

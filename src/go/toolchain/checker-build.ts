// The type checker ships as source. It is built on first use with the user's own Go, and kept in their cache.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import { variable } from "../packages/environment.js";
import { minorOf } from "../packages/go-mod.js";
import type { Release } from "../packages/targets.js";
import { askGo } from "./command.js";
import { commandOf } from "./find.js";

const OLDEST_MINOR = 22;
const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** Returns the path of the type checker's executable for a Go release, after building it if it is not cached. */
export function checkerProgram(release: Release, onBuild?: () => void): string {
  const { root, version } = release;
  const source = installedFile("dist/checker");
  const files = fs.readdirSync(source).map((name) => [name, fs.readFileSync(path.join(source, name), "utf8")] as const);
  const key = createHash("sha256").update(JSON.stringify([files, version, root, process.platform, process.arch]));
  const program = path.join(cacheFolder(), `checker-${key.digest("hex").slice(0, 16)}${SUFFIX}`);
  if (fs.existsSync(program)) return program;

  const minor = minorOf(version) || OLDEST_MINOR;
  if (minor < OLDEST_MINOR)
    throw new MigrateError(`the type checker needs Go 1.${OLDEST_MINOR} or later, and this is ${version}`);
  onBuild?.();
  const folder = folderBeside(program);
  try {
    // The version that a module asks for also chooses how go/types behaves, so it must be the toolchain's own.
    const modfile = path.join(folder, "checker.mod");
    fs.writeFileSync(modfile, `module checker\n\ngo 1.${minor}\n`);
    const built = path.join(folder, `checker${SUFFIX}`);
    buildForHost(release, source, [`-modfile=${modfile}`, "-o", built]);
    // A rename is atomic, so another run never starts a half-written program.
    if (!fs.existsSync(program)) fs.renameSync(built, program);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  return program;
}

function buildForHost(release: Release, cwd: string, flags: readonly string[]): void {
  const { program, env } = commandOf(release);
  const [GOOS, GOARCH] = askGo(["env", "GOHOSTOS", "GOHOSTARCH"], { cwd, env }, program).split(/\s+/);
  const settings = { ...env, GOOS, GOARCH, CGO_ENABLED: "0", GO111MODULE: "on", GOWORK: "off" };
  askGo(["build", ...flags, "."], { cwd, env: settings }, program);
}

function folderBeside(program: string): string {
  const cache = path.dirname(program);
  try {
    fs.mkdirSync(cache, { recursive: true });
    return fs.mkdtempSync(path.join(cache, "build-"));
  } catch (error) {
    const advice = "set XDG_CACHE_HOME to a writable folder";
    throw new MigrateError(`cannot keep the type checker in ${cache}: ${causeOf(error)}; ${advice}`);
  }
}

function cacheFolder(): string {
  const chosen = variable("XDG_CACHE_HOME") ?? "";
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const base = path.isAbsolute(chosen) ? chosen : (variable("LOCALAPPDATA") ?? path.join(os.homedir(), usual));
  return path.join(base, "stringer-migrate");
}

// The type checker ships as source. It is built on first use with the user's own Go, and kept in their cache.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { causeOf, MigrateError } from "../../base/errors.js";
import { installedFile } from "../../base/installation.js";
import { variable } from "../packages/environment.js";
import { compareVersions } from "../packages/go-mod.js";
import type { Toolchain } from "../packages/targets.js";
import { go } from "./command.js";
import { Scratch } from "./scratch.js";

const OLDEST_GO = "1.22";
const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The path of the checker's program. `onBuild` is called if it has to be built first. */
export async function checkerProgram({ root, version }: Toolchain, onBuild?: () => void): Promise<string> {
  const source = installedFile("dist/checker");
  const files = fs.readdirSync(source).map((name) => [name, fs.readFileSync(path.join(source, name), "utf8")] as const);
  const key = createHash("sha256").update(JSON.stringify([files, version, root, process.platform, process.arch]));
  const program = path.join(cacheFolder(), `checker-${key.digest("hex").slice(0, 16)}${SUFFIX}`);
  if (fs.existsSync(program)) return program;

  const language = /go(1\.\d+)/.exec(version)?.[1] ?? OLDEST_GO;
  if (compareVersions(language, OLDEST_GO) < 0)
    throw new MigrateError(`the type checker needs Go ${OLDEST_GO} or later, and this is ${version}`);
  onBuild?.();
  await Scratch.during(async (scratch) => {
    // The version that a module asks for also chooses how go/types behaves, so it must be the toolchain's own.
    const modfile = scratch.write("checker.mod", `module checker\n\ngo ${language}\n`);
    const built = path.join(scratch.folder, `checker${SUFFIX}`);
    const host = await go(["env", "GOHOSTOS", "GOHOSTARCH"], { cwd: source, scratch });
    const [GOOS, GOARCH] = host.stdout.split(/\s+/);
    const { ok, stderr } = await go(["build", `-modfile=${modfile}`, "-o", built, "."], {
      cwd: source,
      scratch,
      command: path.join(root, "bin", `go${SUFFIX}`),
      env: { GOOS, GOARCH, GOROOT: root, CGO_ENABLED: "0", GO111MODULE: "on", GOWORK: "off", GOTOOLCHAIN: "local" },
    });
    if (!ok) throw new MigrateError(`cannot build the type checker: ${stderr.trim()}`);
    keep(built, program);
  });
  return program;
}

/** By a rename, so that another run never starts half a program. */
function keep(built: string, program: string): void {
  const partial = `${program}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(program), { recursive: true });
    fs.copyFileSync(built, partial);
    fs.renameSync(partial, program);
  } catch (error) {
    const advice = "set XDG_CACHE_HOME to a writable folder";
    throw new MigrateError(`cannot keep the type checker in ${path.dirname(program)}: ${causeOf(error)}; ${advice}`);
  }
}

function cacheFolder(): string {
  const chosen = variable("XDG_CACHE_HOME") ?? "";
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const base = path.isAbsolute(chosen) ? chosen : (variable("LOCALAPPDATA") ?? path.join(os.homedir(), usual));
  return path.join(base, "stringer-migrate");
}

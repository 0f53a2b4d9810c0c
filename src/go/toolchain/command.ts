// The go command. Arguments go to it as a list, never through a shell.
import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { causeOf, MigrateError } from "../../base/errors.js";
import { goFlags, goProgram } from "../packages/environment.js";
import type { Platform, Toolchain } from "../packages/targets.js";
import { Scratch } from "./scratch.js";

export interface Output {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

interface Call {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly scratch: Scratch;
  /** The default is the `go` on the PATH. */
  readonly command?: string;
}

type Settings = Record<"GOOS" | "GOARCH" | "CGO_ENABLED" | "GOROOT" | "GOVERSION", string>;
type Port = { GOOS: string; GOARCH: string; FirstClass: boolean };

/** GOFLAGS must not be empty, or the go command falls back on what `go env -w` saved. */
export const NO_FLAGS = "-buildvcs=false";

export async function go(
  args: readonly string[],
  { cwd, env, scratch, command = goProgram(cwd) }: Call,
): Promise<Output> {
  // Go trusts PWD over the real working folder, and an overlay's paths must be spelt as Go spells them.
  const own = { GOFLAGS: NO_FLAGS, PWD: cwd, GOTMPDIR: scratch.folder, TMPDIR: scratch.folder };
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...own, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    // A group of its own, so that the compilers it starts can be stopped with it.
    detached: process.platform !== "win32",
  });
  if (child.pid) scratch.children.add(child.pid);
  const ended = new Promise((resolve, reject) => child.on("error", reject).on("close", resolve));
  const [status, stdout, stderr] = await Promise.all([ended, text(child.stdout), text(child.stderr)]);
  scratch.children.delete(child.pid!);
  return { ok: status === 0, stdout, stderr };
}

/** The toolchain that the go command uses in a folder. `user` is what needs it, for the error if there is none. */
export function findToolchain(cwd: string, user: string): Promise<Toolchain> {
  return Scratch.during(async (scratch) => {
    const ask = async (args: string[], call: Partial<Call> = {}): Promise<string> => {
      const { ok, stdout, stderr } = await go(args, { cwd, scratch, ...call }).catch((error: NodeJS.ErrnoException) => {
        const why =
          error.code === "ENOENT" ? "there is no go command on the PATH" : `it cannot be run: ${causeOf(error)}`;
        throw new MigrateError(`${user} needs Go, and ${why}`);
      });
      if (!ok) throw new MigrateError(`go ${args[0]} failed: ${stderr.trim()}`);
      return stdout;
    };
    const anywhere = { env: { GO111MODULE: "off" } };
    const names = ["env", "-json", "GOOS", "GOARCH", "CGO_ENABLED", "GOROOT", "GOVERSION"];
    const [settings, ports, tags] = await Promise.all([
      // A module may ask for a newer toolchain. If that cannot be had, building the module will say so.
      ask(names).catch(() => ask(names, anywhere)),
      ask(["tool", "dist", "list", "-json"], anywhere),
      ask(["list", "-f", "{{context.Compiler}} {{context.ReleaseTags}} {{context.ToolTags}}", "unsafe"], anywhere),
    ]);
    return toolchainOf(JSON.parse(settings) as Settings, JSON.parse(ports) as Port[], tags);
  });
}

function toolchainOf(
  { GOOS, GOARCH, CGO_ENABLED, GOROOT, GOVERSION }: Settings,
  ports: Port[],
  tags: string,
): Toolchain {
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
  return {
    root: GOROOT,
    version: GOVERSION,
    platforms: [{ goos: GOOS, goarch: GOARCH, cgo: CGO_ENABLED === "1" }, ...others],
    ownTags: new Set(tags.match(/[\w.]+/g)),
    userTags:
      goFlags()
        .get("tags")
        ?.match(/[^, ]+/g) ?? [],
  };
}

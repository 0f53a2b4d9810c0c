// The go command. Arguments go to it as a list, never through a shell.
import { execFile } from "node:child_process";
import os from "node:os";
import { MigrateError } from "../../base/errors.js";
import type { Platform, Toolchain } from "../packages/targets.js";

export interface Output {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export function go(args: readonly string[], cwd: string, env: NodeJS.ProcessEnv = {}): Promise<Output> {
  return new Promise((resolve, reject) => {
    // Go trusts PWD over the real working folder, and an overlay's paths must be spelt as Go spells them.
    execFile(
      "go",
      args,
      { cwd, env: { ...process.env, ...env, PWD: cwd }, maxBuffer: 1 << 30 },
      (error, stdout, stderr) => {
        if (error?.code === "ENOENT")
          reject(new MigrateError("--verify needs Go, and there is no go command on the PATH"));
        else resolve({ ok: !error, stdout, stderr });
      },
    );
  });
}

export async function findToolchain(): Promise<Toolchain> {
  const ask = async (...args: string[]): Promise<string> => {
    const { ok, stdout, stderr } = await go(args, os.tmpdir(), { GO111MODULE: "off" });
    if (!ok) throw new MigrateError(`go ${args[0]} failed: ${stderr.trim()}`);
    return stdout;
  };
  const [settings, ports, tags] = await Promise.all([
    ask("env", "-json", "GOOS", "GOARCH", "CGO_ENABLED", "GOFLAGS"),
    ask("tool", "dist", "list", "-json"),
    ask("list", "-f", "{{context.Compiler}} {{context.ReleaseTags}} {{context.ToolTags}}", "unsafe"),
  ]);
  const { GOOS, GOARCH, CGO_ENABLED, GOFLAGS } = JSON.parse(settings) as Record<
    "GOOS" | "GOARCH" | "CGO_ENABLED" | "GOFLAGS",
    string
  >;
  const known = JSON.parse(ports) as { GOOS: string; GOARCH: string; FirstClass: boolean }[];
  const distance = (port: (typeof known)[number]): number =>
    Number(port.GOOS !== GOOS) * 4 +
    Number(!port.FirstClass) * 2 +
    Number(port.GOARCH !== GOARCH) +
    Number(/android|ios/.test(port.GOOS)) * 8;
  const platforms: Platform[] = known
    .sort((a, b) => distance(a) - distance(b))
    .map((port) => ({ goos: port.GOOS, goarch: port.GOARCH, cgo: false }));
  return {
    platforms: [{ goos: GOOS, goarch: GOARCH, cgo: CGO_ENABLED === "1" }, ...platforms],
    ownTags: new Set(tags.match(/[\w.]+/g)),
    userTags: /(?:^|\s)--?tags=(\S+)/.exec(GOFLAGS)?.[1]?.split(",") ?? [],
    goflags: GOFLAGS,
  };
}

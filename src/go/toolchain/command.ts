// Runs the go command. Arguments go to it as a list, never through a shell.
import { spawn, spawnSync } from "node:child_process";
import { text } from "node:stream/consumers";
import { causeOf, MigrateError } from "../../base/errors.js";
import { goProgram } from "../packages/environment.js";
import type { Scratch } from "./scratch.js";

export interface GoOutput {
  readonly stdout: string;
  readonly stderr: string;
}

interface CommandOptions {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** A harmless value for GOFLAGS. With an empty one, the go command would use the flags that `go env -w` saved. */
export const NO_FLAGS = "-buildvcs=false";

/** Matches the path of this tool's temporary copy of go.work, which messages must not show because it is deleted. */
const TEMPORARY_WORK_FILE = /\S*stringer-migrate-\w+[/\\]go\.work/g;

/** An error of the go command itself, as against a compile error in a package. It ends the run. */
export class GoFailure extends MigrateError {
  constructor(cause: string, folder: string) {
    const reason = cause.replace(TEMPORARY_WORK_FILE, "go.work").trim();
    super(`the go command failed in ${folder}: ${reason || "it gave no reason"}`);
  }
}

/** Runs the go command and returns its output even if it fails. It is killed if the `scratch` folder is cleaned up. */
export async function go(args: readonly string[], { cwd, env }: CommandOptions, scratch: Scratch): Promise<GoOutput> {
  const child = spawn(goProgram(cwd), args, {
    cwd,
    env: environmentFor({ cwd, env: { GOTMPDIR: scratch.folder, TMPDIR: scratch.folder, ...env } }),
    stdio: ["ignore", "pipe", "pipe"],
    // A group of its own, so that the compilers it starts can be stopped with it.
    detached: process.platform !== "win32",
  });
  if (child.pid) scratch.children.add(child.pid);
  const ended = new Promise((resolve, reject) => child.on("error", reject).on("close", resolve));
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), ended]);
  scratch.children.delete(child.pid!);
  return { stdout, stderr };
}

/** Runs the go command synchronously, as a transform's callback needs, and returns its output. Throws if it fails. */
export function askGo(args: readonly string[], call: CommandOptions, program = goProgram(call.cwd)): string {
  const { cwd } = call;
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: environmentFor(call),
    encoding: "utf8",
  });
  if (error) throw new GoFailure(`${program}: ${causeOf(error)}`, cwd);
  if (status !== 0) throw new GoFailure(stderr || (signal ?? ""), cwd);
  return stdout;
}

function environmentFor({ cwd, env }: CommandOptions): NodeJS.ProcessEnv {
  // Go trusts PWD over the real working folder, and an overlay's paths must match the ones that Go uses.
  return { ...process.env, GOFLAGS: NO_FLAGS, PWD: cwd, ...env };
}

import { setTimeout as sleep } from "node:timers/promises";
import { spawn, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import test from "ava";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = `${ROOT}bin/stringer-migrate.js`;

export function exec(command, args, { cwd, env, input = "", ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, ...options });
    const [stdout, stderr] = [[], []];
    child.stdout.on("data", (chunk) => stdout.push(chunk));
    child.stderr.on("data", (chunk) => stderr.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject);
    child.on("close", (status) =>
      resolve({ status, stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() }),
    );
  });
}

/** Standard output of a command that must succeed. */
export async function mustRun(command, args, options) {
  const { status, stdout, stderr } = await exec(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export function cli(cwd, args = [], options = {}) {
  return exec(process.execPath, [BIN, ...args], { cwd, ...options });
}

export async function cliJson(cwd, args = [], options = {}) {
  const { status, stdout } = await cli(cwd, ["--format", "json", ...args], options);
  return { status, ...JSON.parse(stdout) };
}

/**
 * Returns a `test` function for tests that run these commands. If one is missing the tests are skipped, or under
 * REQUIRE_TOOLS they fail. They run one at a time, because go commands that run together each compile the packages
 * that are not in Go's cache yet.
 */
export function testWith(...commands) {
  if (process.platform === "win32") return (title) => test.skip(`${title} (skipped: needs Unix's tools)`, () => {});
  const missing = commands
    .filter((command) => spawnSync("sh", ["-c", 'command -v "$0"', command]).status !== 0)
    .join(" and ");
  if (!missing) return test.serial;
  if (process.env.REQUIRE_TOOLS) throw new Error(`these tests need ${missing} on the PATH`);
  return (title) => test.skip(`${title} (skipped: no ${missing} on the PATH)`, () => {});
}

/** Compiles a module's packages and their tests. */
export function goBuild(cwd, env) {
  return exec("go", ["list", "-export", "-test", "-gcflags=-e", "./..."], { cwd, env });
}

export function places(findings) {
  return findings.map(({ path, line, code }) => `${path}:${line} ${code}`);
}

export async function goSource() {
  return `${(await mustRun("go", ["env", "GOROOT"])).trim()}/src`;
}

/** Waits for a condition that another process brings about, and returns its value. */
export async function until(condition) {
  for (let tries = 0; tries < 4000; tries++) {
    const value = condition();
    if (value) return value;
    await sleep(25);
  }
  throw new Error(`this never came true: ${condition}`);
}

export function isRunning(pid) {
  return /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout);
}

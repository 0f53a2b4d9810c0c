// Runs and times commands for the benchmark, in a folder that goes when it ends.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
export const NODE = quote(process.execPath);
export const BIN = quote(here("../bin/stringer-migrate.js"));
export const TOOL = `${NODE} ${BIN}`;

export const work = fs.mkdtempSync(path.join(os.tmpdir(), "stringer-migrate-bench-"));
process.on("exit", () => fs.rmSync(work, { recursive: true, force: true }));

// With this set, every Node process first loads the certificates, which would flatter each ratio against Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function sh(command, cwd = work) {
  const options = { cwd, env, encoding: "utf8", maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "pipe"] };
  return execFileSync("bash", ["-c", command], options);
}

export function isMissing(command) {
  return spawnSync("sh", ["-c", `command -v ${command}`]).status !== 0;
}

export function writeModule(name, files) {
  for (const [file, text] of Object.entries({ "go.mod": "module m\n\ngo 1.26\n", ...files })) {
    fs.mkdirSync(path.dirname(path.join(work, name, file)), { recursive: true });
    fs.writeFileSync(path.join(work, name, file), text);
  }
}

/** The seconds that one run of a command takes. */
export function timeOnce(command, cwd) {
  const start = performance.now();
  sh(command, cwd);
  return (performance.now() - start) / 1000;
}

/**
 * The median seconds of each command. They take turns, so that a change in the machine's load falls on all alike.
 * Those that are named as `slow` run in every third round.
 */
export function race(rounds, commands, { flags = "", warmsUp = true, slow = [] } = {}) {
  const names = Object.keys(commands);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = warmsUp ? 0 : 1; round <= rounds; round++) {
    const running = names.filter((name) => round % 3 === 2 || !slow.includes(name));
    const quoted = running.map((name) => quote(commands[name]));
    sh(`hyperfine -N --runs 1 ${flags} --export-json times.json ${quoted.join(" ")}`);
    const { results } = JSON.parse(fs.readFileSync(`${work}/times.json`, "utf8"));
    if (round > 0) running.forEach((name, index) => times[name].push(results[index].mean));
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  return Object.fromEntries(names.map((name) => [name, median(times[name])]));
}

/** A row of a Markdown table. */
export function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function seconds(value) {
  return `${value.toPrecision(3)} s`;
}

// Runs and times commands for the benchmark, in a folder that goes when it ends.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
export const TOOL = `node ${quote(here("../bin/stringer-migrate.js"))}`;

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

/** The median seconds of each command. They take turns, so that a change in the machine's load falls on all alike. */
export function race(rounds, commands, { flags = "", warmsUp = true } = {}) {
  const times = Object.values(commands).map(() => []);
  for (let round = warmsUp ? 0 : 1; round <= rounds; round++) {
    sh(`hyperfine -N --runs 1 ${flags} --export-json times.json ${Object.values(commands).map(quote).join(" ")}`);
    const { results } = JSON.parse(fs.readFileSync(`${work}/times.json`, "utf8"));
    if (round > 0) results.forEach(({ mean }, index) => times[index].push(mean));
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  return Object.fromEntries(Object.keys(commands).map((name, index) => [name, median(times[index])]));
}

/** A row of a Markdown table. */
export function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function seconds(value) {
  return `${value.toPrecision(3)} s`;
}

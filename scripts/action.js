// The GitHub action in action.yml: builds this checkout, and checks the Go code in the working folder with it.
// The action's inputs arrive in the environment, and no shell reads them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { downloadNode, HOST, NODE_BUILDS } from "./node-builds.js";
import { splitWords } from "./split-words.js";

const OLDEST_NODE = 20;
const SETUP = fileURLToPath(new URL("setup.js", import.meta.url));
const COMMAND = fileURLToPath(new URL("../bin/stringer-migrate.js", import.meta.url));

try {
  process.exitCode = check(process.env);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}

/** Runs the check, and returns its exit status. */
function check({ INPUT_ARGS = "", INPUT_SARIF_FILE, GITHUB_WORKSPACE = ".", RUNNER_TEMP }) {
  // The user's arguments add to these, so that `args: --audit` cannot turn the check into a preview that always passes.
  const format = INPUT_SARIF_FILE ? "sarif" : "github";
  const args = ["--check", "--strict", "--format", format, ...splitWords(INPUT_ARGS)];

  // The job may have set up an old Node for its own steps.
  const isNodeTooOld = parseInt(process.versions.node) < OLDEST_NODE;
  const node = isNodeTooOld ? downloadNode(NODE_BUILDS[HOST], RUNNER_TEMP).program : process.execPath;
  if (spawnSync(node, [SETUP], { stdio: "inherit" }).status !== 0) throw new Error("could not build stringer-migrate");

  const output = INPUT_SARIF_FILE ? createFile(path.resolve(GITHUB_WORKSPACE, INPUT_SARIF_FILE)) : "inherit";
  return spawnSync(node, [COMMAND, ...args], { stdio: ["ignore", output, "inherit"] }).status ?? 2;
}

/** Creates an empty file and any folders above it, and returns its descriptor. */
function createFile(file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return fs.openSync(file, "w");
}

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
  // The message may quote an input, which must stay within this one annotation.
  console.log(`::error title=stringer-migrate::${error.message.replace(/[%\r\n]/g, encodeURIComponent)}`);
  process.exitCode = 2;
}

/** Runs the check, and returns its exit status. */
function check({ INPUT_ARGS = "", INPUT_SARIF_FILE, GITHUB_WORKSPACE = ".", RUNNER_TEMP }) {
  const args = commandArguments(splitWords(INPUT_ARGS), INPUT_SARIF_FILE ? "sarif" : "github");
  const node = build(RUNNER_TEMP);
  const run = (stdout) => spawnSync(node, [COMMAND, ...args], { stdio: ["ignore", stdout, "inherit"] }).status ?? 2;
  if (!INPUT_SARIF_FILE) return run("inherit");

  const file = path.resolve(GITHUB_WORKSPACE, INPUT_SARIF_FILE);
  const status = run(createSarifFile(file));
  // After wrong usage the tool prints no report, and an empty file is not SARIF.
  if (fs.statSync(file).size === 0) fs.rmSync(file);
  return status;
}

/**
 * Returns the tool's arguments. The user's words add to the action's own, so that `args: --audit` cannot turn the check
 * into a preview that always passes. Throws on a word that would lose the report, or check no file.
 */
function commandArguments(words, format) {
  for (const [index, word] of words.entries()) {
    if (word === "-") throw new Error("args has the path -, but the action has no standard input to check");
    const option = /^--?format(?:=(.*))?$/s.exec(word);
    if (option && (option[1] ?? words[index + 1]) !== format)
      throw new Error(`args cannot change --format, which is ${format} here; the input sarif-file chooses SARIF`);
  }
  return ["--check", "--strict", "--format", format, ...words];
}

/** Builds the tool unless an earlier step has, and returns the path of a Node that can run it. */
function build(temporaryFolder) {
  console.error("Setting up stringer-migrate. The first use in a job builds it.");
  // The job may have set up an old Node for its own steps.
  const isNodeTooOld = parseInt(process.versions.node) < OLDEST_NODE;
  const node = isNodeTooOld ? downloadNode(NODE_BUILDS[HOST], temporaryFolder).program : process.execPath;
  if (spawnSync(node, [SETUP], { stdio: "inherit" }).status !== 0) throw new Error("could not build stringer-migrate");
  return node;
}

/** Creates an empty file and any folders above it, and returns its descriptor. */
function createSarifFile(file) {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return fs.openSync(file, "w");
  } catch (error) {
    throw new Error(`cannot write the sarif-file: ${error.message}`, { cause: error });
  }
}

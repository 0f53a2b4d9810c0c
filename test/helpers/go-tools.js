// The Go programs that tests run: stringer, enumer and the oracle. All test files share one build of them.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../tools", import.meta.url));
const FOLDER = fileURLToPath(new URL("../../node_modules/.cache/go-tools", import.meta.url));

let isBuilt = false;

/** Builds the programs that are out of date, and returns their folder. */
export function buildTools() {
  const args = ["build", "-ldflags=-s", "-o", `${FOLDER}/`, "tool", "./oracle"];
  if (!isBuilt) execFileSync("go", args, { cwd: SOURCE, env: { GOGC: "400", ...process.env }, stdio: "pipe" });
  isBuilt = true;
  return FOLDER;
}

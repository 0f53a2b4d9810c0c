import { mustRun, ROOT } from "./process.js";
import { makeTree } from "./tree.js";

let folder;

/** A folder with the real stringer and enumer in it. */
export function generators() {
  const build = async (bin) => (
    await mustRun("go", ["build", "-o", `${bin}/`, "tool"], { cwd: `${ROOT}test/tools` }),
    bin
  );
  return (folder ??= build(makeTree()));
}

import fs from "node:fs";
import { BIN, goSource, mustRun, ROOT } from "./process.js";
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

/** An environment with Go, the generators and a shell, and with neither Node nor this tool. */
export async function goOnly() {
  const shell = makeTree();
  fs.symlinkSync("/bin/sh", `${shell}/sh`);
  return { PATH: [await generators(), `${await goSource()}/../bin`, shell].join(":"), CGO_ENABLED: "0" };
}

/** An environment with the generators and this tool. */
export async function withTool() {
  const bin = makeTree();
  fs.symlinkSync(BIN, `${bin}/stringer-migrate`);
  return { PATH: `${bin}:${await generators()}:${process.env.PATH}` };
}

import fs from "node:fs";
import { buildTools } from "./go-tools.js";
import { BIN, goSource } from "./process.js";
import { makeTree } from "./tree.js";

/** Returns a folder with the real stringer and enumer in it. */
export async function generators() {
  return buildTools();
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

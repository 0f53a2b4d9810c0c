// Files that another program holds, as a virus scanner does.
import fs from "node:fs";
import test from "ava";
import { BIN, exec, until } from "../helpers/process.js";
import { many, NEW, OLD } from "../helpers/samples.js";
import { makeTree, readTree } from "../helpers/tree.js";

/** libuv's flag for opening a file without sharing it. */
const EXCLUSIVE = 0x10000000;

/** Starts a write, and takes hold of a file in p001 just before that folder's first rename. */
async function holdWhileWriting(cwd, isWanted) {
  const hooks = makeTree({
    "pause.cjs": `const fs = require("fs"), { renameSync } = fs; let tries = 0;
      fs.renameSync = (from, to) => {
        if (to.includes("p001") && tries++ === 0) {
          fs.writeFileSync(__dirname + "/paused", "");
          while (!fs.existsSync(__dirname + "/held"));
        }
        try { renameSync(from, to); } catch (error) { fs.writeFileSync(__dirname + "/refused", ""); throw error; }
      };`,
  });
  const ended = exec(process.execPath, ["-r", `${hooks}/pause.cjs`, BIN, "-wq"], { cwd });
  await until(() => fs.existsSync(`${hooks}/paused`));
  const descriptor = fs.openSync(`${cwd}/p001/${fs.readdirSync(`${cwd}/p001`).find(isWanted)}`, EXCLUSIVE);
  fs.writeFileSync(`${hooks}/held`, "");
  await until(() => fs.existsSync(`${hooks}/refused`));
  return { ended, release: () => fs.closeSync(descriptor) };
}

for (const ending of [".go", ".tmp"]) {
  test.serial(`a ${ending} file that is held for a moment is waited for`, async (t) => {
    const cwd = makeTree(many(3, OLD));
    const { ended, release } = await holdWhileWriting(cwd, (name) => name.endsWith(ending));
    release();
    t.like(await ended, { status: 0, stderr: "" });
    t.deepEqual(readTree(cwd), many(3, NEW));
  });
}

test.serial("a file that stays held is an error, and nothing is written", async (t) => {
  const cwd = makeTree(many(3, OLD));
  const { ended, release } = await holdWhileWriting(cwd, (name) => name === "a.go");
  const { status, stderr } = await ended;
  release();
  t.regex(stderr, /^error: p001\/a\.go: cannot write the file: it is in use by another program/);
  t.deepEqual([status, readTree(cwd)], [2, many(3, OLD)]);
});

test("a read-only file is an error, and nothing is written", async (t) => {
  const cwd = makeTree(many(2, OLD));
  fs.chmodSync(`${cwd}/p001/a.go`, 0o444);
  const { status, stderr } = await exec(process.execPath, [BIN, "-wq"], { cwd });
  t.regex(stderr, /^error: p001\/a\.go: cannot write the file: it is read-only/);
  t.deepEqual([status, readTree(cwd)], [2, many(2, OLD)]);
});

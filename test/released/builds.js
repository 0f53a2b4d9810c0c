// The releases, each built from git history once and then kept with the installed packages.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { mustRun, ROOT } from "../helpers/process.js";

export const [FIRST, SECOND] = ["8d26c6b", "771a4c7"];

export const checkout = await load("the checkout", ROOT);
export const releases = [await load(FIRST, await built(FIRST)), await load(SECOND, await built(SECOND))];

async function built(commit) {
  // Outside the checkout, so that a release cannot reach a package that it did not install.
  const folder = path.join(os.homedir(), ".cache/stringer-migrate/releases", commit);
  if (!fs.existsSync(`${folder}/package.json`)) {
    fs.mkdirSync(folder, { recursive: true });
    await mustRun("git", ["archive", "--output", `${folder}.tar`, commit], { cwd: ROOT });
    await mustRun("tar", ["-xf", `${folder}.tar`], { cwd: folder });
    fs.rmSync(`${folder}.tar`);
  }
  await mustRun(process.execPath, ["scripts/setup.js"], { cwd: folder });
  return folder;
}

async function load(name, folder) {
  const api = await import(pathToFileURL(path.join(folder, "dist/js/index.js")));
  const testing = await import(pathToFileURL(path.join(folder, "dist/js/testing.js")));
  return { name, bin: path.join(folder, "bin/stringer-migrate.js"), api, testing };
}

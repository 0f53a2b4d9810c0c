// The releases, each built from git history once and then kept with the installed packages.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { mustRun, ROOT } from "../helpers/process.js";

export const [FIRST, SECOND, THIRD, LATEST] = ["8d26c6b", "771a4c7", "56d8680", "55bc5a1"];

/** The commits to compare with. `RELEASES=55bc5a1` in the environment picks some. */
const commits = process.env.RELEASES?.split(",") ?? [FIRST, SECOND, THIRD, LATEST];

/** Reports whether a script must give exactly what it gave under this release, errors included. */
export const isExact = (commit) => commit === THIRD || commit === LATEST;

export const checkout = await load("the checkout", ROOT);
export const releases = [];
for (const commit of commits) releases.push(await load(commit, await built(commit)));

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

// What the tests of the ways to install share: each version of npm, and the commands that the manual prints.
import fs from "node:fs";
import { downloadNode, HOST, NODE_BUILDS } from "../../scripts/node-builds.js";
import { NESTED_NPM } from "../helpers/clone.js";
import { mustRun, ROOT } from "../helpers/process.js";
import { makeTree, read } from "../helpers/tree.js";

const NPM_RELEASES = { 10: "10.9.11", 11: "11.19.1", 12: "12.2.3" };

/**
 * Returns the major versions of npm that a test runs with: those in NPM_VERSIONS, such as "10,11,12", or else the given
 * ones. npm 12 is the default because it refuses the most.
 */
export function npmVersions(usual = ["12"]) {
  return process.env.NPM_VERSIONS?.split(",") ?? usual;
}

const foldersByVersion = new Map();

/** Returns an environment with that major version of npm first on its PATH, and an empty folder for global installs. */
export async function withNpm(major) {
  if (!foldersByVersion.has(major)) foldersByVersion.set(major, await downloadNpm(major));
  const prefix = makeTree();
  return {
    ...NESTED_NPM,
    npm_config_prefix: prefix,
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
    PATH: `${prefix}/bin:${foldersByVersion.get(major)}:${process.env.PATH}`,
  };
}

/** Returns a new folder with the commands npm and npx, and for npm 12, which needs a newer Node than the tool, node. */
async function downloadNpm(major) {
  const cwd = makeTree();
  await mustRun("npm", ["pack", `npm@${NPM_RELEASES[major]}`, "--prefer-offline"], { cwd, env: NESTED_NPM });
  await mustRun("tar", ["-xzf", `npm-${NPM_RELEASES[major]}.tgz`], { cwd });
  const bin = makeTree();
  for (const command of ["npm", "npx"]) {
    fs.chmodSync(`${cwd}/package/bin/${command}-cli.js`, 0o755);
    fs.symlinkSync(`${cwd}/package/bin/${command}-cli.js`, `${bin}/${command}`);
  }
  if (major === "12") fs.symlinkSync(downloadNode(NODE_BUILDS[HOST], cwd).program, `${bin}/node`);
  return bin;
}

/** Returns the one block of code on a page of the manual that contains the given text. */
export function printed(page, text) {
  const blocks = [...read(ROOT, page).matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) => code);
  const found = blocks.filter((code) => code.includes(text));
  if (found.length !== 1) throw new Error(`${page} has ${found.length} blocks with ${text}`);
  return found[0];
}

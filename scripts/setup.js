// Brings a checkout to a runnable state, redoing only what is out of date.
// It prints to standard error alone, because standard output of `npm start` is a patch.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

if (!isInstalled()) install();

const stamp = "node_modules/.stringer-migrate-build";
const digest = hashOf(["package.json", "package-lock.json", "tsconfig.json", "scripts", "src", "transforms"]);
if (!fs.existsSync("dist/js/cli.js") || !fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== digest) {
  await import("./build.js");
  fs.writeFileSync(stamp, digest);
}

function isInstalled() {
  const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
  const { packages } = read("package-lock.json");
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return fs.existsSync(folder) && read(`${folder}/package.json`).version === packages[folder].version;
  });
}

function install() {
  // During `npm install --global` or `npm pack --dry-run`, npm hands its mode down to this script.
  const mode = ["--global=false", "--location=project", "--dry-run=false", "--include=dev", "--prefix=."];
  const { status } = spawnSync("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund", ...mode], {
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (status !== 0) process.exit(2);
}

function hashOf(roots) {
  const hash = createHash("sha256");
  const add = (entry) => {
    if (fs.statSync(entry).isDirectory()) for (const name of fs.readdirSync(entry).sort()) add(`${entry}/${name}`);
    else if (!entry.includes(".generated.")) hash.update(entry).update(fs.readFileSync(entry));
  };
  roots.forEach(add);
  return hash.digest("hex");
}

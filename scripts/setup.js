// Brings a checkout to a runnable state, redoing only what is out of date.
// It prints to standard error alone, because standard output of `npm start` is a patch.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { npm } from "./npm.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

if (!isInstalled()) install();

const stamp = "node_modules/.stringer-migrate-build";
const sources = hashOf(["package.json", "package-lock.json", "tsconfig.json", "scripts", "src", "transforms"]);
const digest = process.env.NODE_V8_COVERAGE ? `${sources} for coverage` : sources;
if (!fs.existsSync("dist/js/cli.cjs") || !fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== digest) {
  // If the build fails halfway, what it leaves must not pass for a build of the earlier sources.
  fs.rmSync(stamp, { force: true });
  await import("./build.js");
  fs.writeFileSync(stamp, digest);
}

undoLinkToTemporaryClone();

/**
 * For `npm install --global git+…`, npm prepares a temporary clone with a nested install that inherits
 * --global, and so leaves the package a link to that clone, which it then deletes. This script runs once more
 * before npm unpacks the real package, and puts back the empty folder that npm expects. The nested install also
 * wipes dependencies that were already in place, which is one reason why package.json bundles them.
 */
function undoLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isNested } = process.env;
  if (!prefix || isNested || !path.basename(process.cwd()).startsWith("git-clone")) return;
  const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "stringer-migrate");
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== process.cwd()) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

/** Reports whether node_modules has every package that the lock file requires, each at its locked version. */
function isInstalled() {
  const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
  const locked = Object.entries(read("package-lock.json").packages);
  const required = locked.filter(([folder, { optional }]) => folder !== "" && !optional);
  return required.every(([folder, { version }]) => {
    const manifest = `${folder}/package.json`;
    return fs.existsSync(manifest) && read(manifest).version === version;
  });
}

function install() {
  try {
    npm(["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--include=dev", "--loglevel=error"], ".");
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}

function hashOf(roots) {
  const hash = createHash("sha256");
  const add = (entry) => {
    if (fs.statSync(entry).isDirectory()) for (const name of fs.readdirSync(entry).sort()) add(`${entry}/${name}`);
    else hash.update(entry).update(fs.readFileSync(entry));
  };
  roots.forEach(add);
  return hash.digest("hex");
}

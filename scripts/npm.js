// Runs npm for the other scripts. Its output goes to standard error, because the tool's standard output is a patch.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Undoes the modes that npm hands down to a script during `npm install --global` or `npm pack --dry-run`. */
const PLAIN_MODE = ["--global=false", "--location=project", "--dry-run=false"];

/** Runs npm in a folder. Throws if npm fails, which has then printed the cause. */
export function npm(args, cwd) {
  const words = [...args, ...PLAIN_MODE];
  const options = { cwd, stdio: ["ignore", 2, 2] };
  // On Windows npm is a batch file, which only a shell can start.
  const { status, error } =
    process.platform === "win32"
      ? spawnSync(`npm ${words.map((word) => `"${word}"`).join(" ")}`, { ...options, shell: true })
      : spawnSync("npm", words, options);
  if (status !== 0) throw new Error(`npm ${args.join(" ")} failed${error ? `: ${error.message}` : ""}`);
}

/** Packs a folder or a registry's `name@version` into a new folder under `parent`, and returns the file's path. */
export function pack(spec, parent) {
  const folder = fs.mkdtempSync(path.join(parent, "pack-"));
  npm(["pack", spec, "--prefer-offline", "--loglevel=error"], folder);
  // What npm prints about the file differs between its versions.
  return path.join(folder, fs.readdirSync(folder)[0]);
}

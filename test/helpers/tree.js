import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ROOT } from "./process.js";

export const GO_MOD = "module example.test/demo\n\ngo 1.21\n";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "stringer-migrate-test-")));
fs.chmodSync(scratch, 0o755);
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A new folder outside the checkout, holding the given files. */
export function makeTree(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, "tree-"));
  writeFiles(root, files);
  return root;
}

export function makeModule(files) {
  return makeTree({ "go.mod": GO_MOD, ...files });
}

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}

export function read(root, name) {
  return fs.readFileSync(path.join(root, name), "utf8");
}

export function readTree(root) {
  const entries = fs.readdirSync(root, { recursive: true }).map((name) => name.replaceAll(path.sep, "/"));
  const names = entries.filter((name) => !/^\.git(\/|$)/.test(name));
  const files = names.filter((name) => fs.lstatSync(path.join(root, name)).isFile());
  return Object.fromEntries(files.sort().map((name) => [name, read(root, name)]));
}

/** The files of a txtar archive, by name. */
export function parseTxtar(text) {
  const [, ...pieces] = text.split(/^-- (.+) --\n/m);
  return Object.fromEntries(pieces.flatMap((name, index) => (index % 2 ? [] : [[name, pieces[index + 1]]])));
}

/** The archives in a folder of snapshots/, each as its name and its files. */
export function archivesIn(folder) {
  const names = fs.readdirSync(`${ROOT}snapshots/${folder}`);
  return names.map((name) => [name, parseTxtar(read(ROOT, `snapshots/${folder}/${name}`))]);
}

/** The files of an archive that lie in one folder, by their names within it. */
export function subtree(archive, folder) {
  const inside = Object.entries(archive).filter(([name]) => name.startsWith(`${folder}/`));
  return Object.fromEntries(inside.map(([name, text]) => [name.slice(folder.length + 1), text]));
}

/** The options of `run` for an archive's `args`. */
export function optionsOf({ args = "" }) {
  const transforms = [...args.matchAll(/-t (\S+)/g)].map(([, name]) => name);
  const targets = [...args.matchAll(/--target (\S+)/g)].map(([, name]) => name);
  return {
    audit: args.includes("--audit"),
    fix: args.includes("--fix"),
    enable: [...args.matchAll(/--enable (\S+)/g)].map(([, code]) => code),
    targets,
    transforms: transforms.length > 0 ? transforms : undefined,
  };
}

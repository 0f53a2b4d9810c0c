// Files as people save them give the same result as clean ones, by every way of applying it.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, mustRun, ROOT, testWith } from "../helpers/process.js";
import { makeTree, parseTxtar, readTree, subtree } from "../helpers/tree.js";

const eachFile = (change) => (name, text) => [name, name.endsWith(".go") ? change(text) : text];
const SAVED = {
  CRLF: eachFile((text) => text.replaceAll("\n", "\r\n")),
  // The lines of assertions and comments differ from those around them.
  "mixed line ends": eachFile((text) => text.replace(/^(\s*(?:var )?_[ ,].*|.*\/\/.*)\n/gm, "$1\r\n")),
  "a byte-order mark": eachFile((text) => `\uFEFF${text}`),
  "no final newline": eachFile((text) => text.trimEnd()),
  "spaces for tabs": eachFile((text) => text.replaceAll("\t", "    ")),
  "text outside ASCII": eachFile((text) =>
    text
      .replace(/\b(lanes|checker|Debug|total)\b/g, (name) => `${name.slice(0, -2)}é世`)
      .replace("package", "// 😀 ü\npackage"),
  ),
  "odd paths": (name, text) => [`my dir/ü "q"/${name}`, text],
  "spaces in paths": (name, text) => [`my dir/${name.replace(".go", " 2.go")}`, text],
};
const CASES = ["stringer", "groups", "statements", "guard-spellings", "other-generators", "left-on-request", "index"];

/** The cases as one tree, before and after. */
function trees(save, to) {
  const side = (folders) =>
    CASES.flatMap((name) => {
      const archive = parseTxtar(fs.readFileSync(`${ROOT}snapshots/${name}.txtar`, "utf8"));
      const files = Object.assign({}, ...folders.map((folder) => subtree(archive, folder)));
      return Object.entries(files).map(([file, text]) => save(`${name}/${file}`, text));
    });
  return [Object.fromEntries(side(["in"])), Object.fromEntries(side(["in", to]))];
}

for (const [title, save] of Object.entries(SAVED)) {
  test(`${title}: --write`, async (t) => {
    for (const to of ["array", "map"]) {
      const [before, after] = trees(save, to);
      const cwd = makeTree(before);
      t.deepEqual((await run({ cwd, to, write: true })).errors, []);
      t.deepEqual(readTree(cwd), after);
    }
  });

  testWith("git", "patch")(`${title}: git apply and patch -p1, in a subfolder of a repository`, async (t) => {
    const [before, after] = trees(save, "array");
    for (const [command, ...args] of [
      ["git", "apply"],
      ["patch", "-p1"],
    ]) {
      const repository = makeTree(
        Object.fromEntries(Object.entries(before).map(([name, text]) => [`sub/${name}`, text])),
      );
      await mustRun("git", ["init", "-q"], { cwd: repository });
      const cwd = `${repository}/sub`;
      await mustRun(command, args, { cwd, input: (await cli(cwd)).stdout });
      t.deepEqual(readTree(cwd), after, command);
    }
  });
}

// The archives in snapshots/rules: `args` has one argument on each line, and `want/` the files that change.
import fs from "node:fs";
import test from "ava";
import { cliJson, places, ROOT, testWith } from "../../helpers/process.js";
import { makeTree, parseTxtar, read, readTree, subtree } from "../../helpers/tree.js";

const lines = (text = "") => text.split("\n").filter(Boolean);

for (const name of fs.readdirSync(`${ROOT}snapshots/rules`)) {
  const archive = parseTxtar(read(ROOT, `snapshots/rules/${name}`));
  const needsGo = /^\w+!?=|where: .*\w=/m.test(archive["in/rules.yml"] ?? "");
  for (const ending of ["\n", "\r\n"]) {
    const filesIn = (folder) => {
      const files = Object.entries(subtree(archive, folder));
      return Object.fromEntries(files.map(([path, text]) => [path, text.replaceAll("\n", ending)]));
    };
    (needsGo ? testWith("go") : test)(`${name} with ${JSON.stringify(ending)}`, async (t) => {
      const cwd = makeTree(filesIn("in"));
      const { status, errors, findings } = await cliJson(cwd, ["-w", ...lines(archive.args)]);
      t.deepEqual([status, errors, places(findings)], [0, [], lines(archive.findings)]);
      t.deepEqual(readTree(cwd), { ...filesIn("in"), ...filesIn("want") });
    });
  }
}

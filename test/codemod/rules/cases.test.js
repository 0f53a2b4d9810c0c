// The archives in snapshots/rules, snapshots/verify and snapshots/meaning: `args` has one argument on each line, and
// `want/` the files that change.
import test from "ava";
import { cliJson, places, testWith } from "../../helpers/process.js";
import { archivesIn, makeTree, readTree, subtree } from "../../helpers/tree.js";

const lines = (text = "") => text.split("\n").filter(Boolean);

for (const [name, archive] of [...archivesIn("rules"), ...archivesIn("verify"), ...archivesIn("meaning")]) {
  const needsGo =
    // Only Go's source tells that net.Dialer is no map.
    name === "foreign-member.txtar" ||
    /^\w+!?=|where: .*\w=/m.test(archive["in/rules.yml"] ?? "") ||
    /^--verify$|^--where\n\w+(?:!?=| is )/m.test(archive.args);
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

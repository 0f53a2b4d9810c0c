// The archives in snapshots/rules, snapshots/verify and snapshots/meaning: `args` has one argument on each line, and
// `want/` the files that change.
import fs from "node:fs";
import test from "ava";
import { behaviourOf } from "../../helpers/behaviour.js";
import { cliJson, places, ROOT, testWith } from "../../helpers/process.js";
import { makeTree, parseTxtar, read, readTree, subtree } from "../../helpers/tree.js";

const lines = (text = "") => text.split("\n").filter(Boolean);

function archivesIn(folder) {
  const names = fs.readdirSync(`${ROOT}snapshots/${folder}`);
  return names.map((name) => [name, parseTxtar(read(ROOT, `snapshots/${folder}/${name}`))]);
}

const meaning = archivesIn("meaning");

for (const [name, archive] of [...archivesIn("rules"), ...archivesIn("verify"), ...meaning]) {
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

/** The rules that are written to change what a program does, each with just that change to its output. */
const INTENDED = {
  // The rule removes the call that prints "x".
  "removed-line.txtar": (output) => output.replaceAll(/^x\n/gm, ""),
  // The rule moves a value from the first field to the second.
  "type-left-out.txtar": (output) => output.replaceAll(/\[(\d) 0\]/g, "[0 $1]"),
};

testWith("go")("the old and the new program of each case without a finding behave alike", async (t) => {
  const cases = meaning.filter(([, archive]) => !archive.findings);
  const programs = cases.flatMap(([, archive]) => {
    const before = subtree(archive, "in");
    return [before, { ...before, ...subtree(archive, "want") }];
  });
  const sum = (operator) => ({
    "go.mod": "module example.test/sum\n",
    "a.go": `package sum\nfunc f(a, b int) int { return a ${operator} b }\n`,
  });
  const [plus, minus, ...outputs] = await behaviourOf([sum("+"), sum("-"), ...programs]);
  t.not(plus, minus);
  for (const [index, [name]] of cases.entries()) {
    const [before, after] = outputs.slice(2 * index);
    t.not(before, "", name);
    t.is(after, INTENDED[name]?.(before) ?? before, name);
  }
});

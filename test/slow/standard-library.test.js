// Scripts and queries on real packages of the standard library.
import fs from "node:fs";
import { run } from "../../dist/js/index.js";
import { libraryCaptures, TAGS } from "../helpers/grammar.js";
import { exec, goSource, ROOT, testWith } from "../helpers/process.js";
import { makeTree, read } from "../helpers/tree.js";

testWith("go")("rename-method on a copy of bufio leaves it and its tests sound for Linux and Windows", async (t) => {
  const source = `${await goSource()}/bufio`;
  const asCopy = (name) =>
    read(source, name)
      .replace('"bufio"', '"example.test/demo/bufio"')
      .replace('"internal/asan"', '"example.test/demo/asan"');
  const user = (type) =>
    `package demo\n\nimport (\n\tstd "bufio"\n\n\t"example.test/demo/bufio"\n)\n\ntype ${type} struct{ *bufio.ReadWriter }\n\nvar _, _ = ${type}.Peek, (*std.Reader).Peek\n`;
  const cwd = makeTree({
    ...Object.fromEntries(fs.readdirSync(source).map((name) => [`bufio/${name}`, asCopy(name)])),
    "go.mod": "module example.test/demo\n\ngo 1.26\n",
    "asan/asan.go": "package asan\n\nconst Enabled = false\n",
    "a.go": user("A"),
    "b_windows.go": user("B"),
    "bufio/peek_test.go": "package bufio_test\n\nfunc ExampleReader_Peek() {}\n",
  });
  const options = { method: "example.test/demo/bufio.Reader.Peek", name: "Look" };
  const { errors, findings, notes, summary } = await run({
    cwd,
    transforms: [`${ROOT}examples/rename-method.ts`],
    options,
    write: true,
  });
  t.deepEqual([errors, findings, notes], [[], [], undefined]);
  t.true(summary.stats.renamed > 10);
  t.regex(read(cwd, "bufio/bufio.go"), /\/\/ Look returns the next n bytes/);
  t.regex(read(cwd, "b_windows.go"), /B\.Look, \(\*std\.Reader\)\.Peek/);
  for (const GOOS of ["linux", "windows"])
    t.like(await exec("go", ["vet", "./..."], { cwd, env: { GOOS } }), { status: 0, stderr: "" });
});

testWith("go")("the grammar's tags.scm gives the library's captures on net/http", async (t) => {
  const cwd = `${await goSource()}/net/http`;
  const names = new Set(TAGS.match(/(?<=@)[\w.]+/g));
  const counts = { files: 0, captures: 0 };
  const compare = ({ path, source }, { j }) => {
    const expected = libraryCaptures(source, TAGS);
    if (!expected) return;
    counts.files++;
    for (const name of names) {
      const query = TAGS.replaceAll(new RegExp(`@${name}(?![\\w.])`, "g"), "@match");
      const spans = j(source)
        .query(query)
        .nodes()
        .map(({ start, end }) => `${start},${end}`);
      const wanted = new Set(expected.filter((each) => each[0] === name).map((each) => String(each.slice(1))));
      t.deepEqual(spans.sort(), [...wanted].sort(), `${path} @${name}`);
      counts.captures += spans.length;
    }
  };
  const { errors } = await run({ cwd, paths: ["."], transforms: [compare], includeGenerated: true });
  t.log(counts);
  t.deepEqual(errors, []);
  t.true(counts.files > 50);
});

import test from "ava";
import { run } from "../../dist/js/index.js";
import { assertTransform } from "../../dist/js/testing.js";
import any from "../../examples/any.ts";
import deferInLoop from "../../examples/defer-in-loop.ts";
import ioutil from "../../examples/ioutil.ts";
import * as renameModule from "../../examples/rename-method.ts";
import { cli, goBuild, places, ROOT, testWith } from "../helpers/process.js";
import { makeModule, makeTree, read } from "../helpers/tree.js";

// Loading a script by its path type-checks it, which takes seconds each time.
const { default: transform, ...settings } = renameModule;
const renameMethod = Object.assign(transform, settings);

const IOUTIL_BEFORE = `package demo

import (
	"fmt"
	old "io/ioutil"
)

type fake struct{ ReadAll int }

func Copy(name string) {
	data, _ := old.ReadFile(name)
	fmt.Fprint(old.Discard, data)
	_, _ = old.ReadDir(name)
}

func Temp(os string, ioutil fake) (string, error) {
	_ = ioutil.ReadAll
	return old.TempDir("", os)
}
`;
const IOUTIL_AFTER = IOUTIL_BEFORE.replace('\told "io/ioutil"\n', '\t"io"\n\told "io/ioutil"\n\t"os"\n\tos2 "os"\n')
  .replace("old.ReadFile", "os.ReadFile")
  .replace("old.Discard", "io.Discard")
  .replace("old.TempDir", "os2.MkdirTemp");

test("ioutil moves what has the same signature, where the name is that import", async (t) => {
  const { findings } = await assertTransform(ioutil, IOUTIL_BEFORE, IOUTIL_AFTER);
  t.like(findings, [
    { line: 13, message: "ioutil.ReadDir stays: os.ReadDir returns []fs.DirEntry, not []fs.FileInfo" },
  ]);
  await assertTransform(
    ioutil,
    'package p\n\nimport "io/ioutil"\n\nvar f = ioutil.ReadAll\n',
    'package p\n\nimport "io"\n\nvar f = io.ReadAll\n',
  );
});

testWith("go")("ioutil runs from its file, and its result builds", async (t) => {
  const cwd = makeModule({ "a.go": IOUTIL_BEFORE });
  t.is((await cli(cwd, ["-t", `${ROOT}examples/ioutil.ts`, "--verify", "-w"])).status, 0);
  t.is(read(cwd, "a.go"), IOUTIL_AFTER);
  t.is((await goBuild(cwd)).status, 0);
});

test("any replaces empty interfaces, realigns, and leaves a redefined any", async (t) => {
  const rest = "\ntype I interface { // marker\n}\n\nfunc f(any int) { var _ interface{} }\n";
  const { findings, stats } = await assertTransform(
    any,
    `package p\n\ntype T struct {\n\ta interface{} // one\n\tb int         // two\n}\n${rest}`,
    `package p\n\ntype T struct {\n\ta any // one\n\tb int // two\n}\n${rest}`,
  );
  t.deepEqual([places(findings), stats], [["<stdin>:11 report"], { replaced: 1 }]);
});

test("any leaves a module that is older than any", async (t) => {
  const cwd = makeModule({ "go.mod": "module m\n\ngo 1.17\n", "a.go": "package p\n\nvar v interface{}\n" });
  t.like(await cli(cwd, ["-t", `${ROOT}examples/any.ts`, "--strict"]), { status: 1, stdout: "" });
});

test("defer-in-loop reports and edits nothing", async (t) => {
  const source = "package p\n\nfunc f() {\n\tdefer a()\n\tfor {\n\t\tdefer b()\n\t\tfunc() { defer c() }()\n\t}\n}\n";
  const { files, findings } = await run({ cwd: makeModule({ "a.go": source }), transforms: [deferInLoop] });
  t.deepEqual([files, places(findings)], [[], ["a.go:6 defer-in-loop"]]);
});

testWith("go")("rename-method reaches a method value that is the argument of new", async (t) => {
  const source = (name) =>
    `package demo\n\ntype DB struct{}\n\nfunc (DB) ${name}() {}\n\nvar db DB\n\nvar _ = new(db.${name})\n`;
  const cwd = makeTree({ "go.mod": "module example.test/demo\n\ngo 1.26\n", "a.go": source("Get") });
  const options = { method: "example.test/demo.DB.Get", name: "Fetch" };
  await run({ cwd, transforms: [renameMethod], options, write: true });
  t.is(read(cwd, "a.go"), source("Fetch"));
});

/** A loop, and its new header if it may have one. */
const LOOPS = [
  ["for i := 0; i < n; i++ { use(i) }", "for i := range n"],
  ["for i := 0; i < len(s); i++ { s[0]++ }", "for range s"],
  ["for i := 0; i < 1e2; i++ { use(i) }", "for i := range int(1e2)"],
  ["for i := 0; i < last; i++ { use(i) }", "for i := range int(last)"],
  ["for i := 0; i < n; i++ { i++ }"],
  ["for i := 0; i < n; i++ { use(&i) }"],
  ["for i := 0; i < n; i++ { n-- }"],
  ["for i := 0; i < i; i++ { use(i) }"],
  ["for i := 0; i < len(s); i++ { s = s[1:] }"],
  ["for i := 0; i < len(m); i++ { delete(m, i) }"],
  ["for i := 0; i < global; i++ { use(i) }"],
  ["for i := 0; i < len(q); i++ { q.pop() }"],
];

testWith("go")("range-int rewrites a loop only where its counter and its limit stay put", async (t) => {
  const head =
    "package demo\n\nconst last = 'z'\n\nvar global int\n\ntype queue []int\n\nfunc (*queue) pop() {}\nfunc use(any) {}\n";
  const file = (loops) =>
    head + loops.map((loop) => `\nfunc _(n int, s []int, m map[int]int, q queue) {\n\t${loop}\n}\n`).join("");
  const [cwd, old] = ["1.22", "1.21"].map((version) =>
    makeTree({ "go.mod": `module m\n\ngo ${version}\n`, "a.go": file(LOOPS.map(([loop]) => loop)) }),
  );
  for (const each of [cwd, old])
    t.is((await cli(each, ["-t", `${ROOT}examples/range-int.ts`, "--verify", "-w"])).status, 0);
  t.is(read(cwd, "a.go"), file(LOOPS.map(([loop, header]) => (header ? loop.replace(/^[^{]*/, `${header} `) : loop))));
  t.notRegex(read(old, "a.go"), /range/);
});

test("ioutil leaves a module that is older than its replacements", async (t) => {
  const cwd = makeModule({ "go.mod": "module m\n\ngo 1.15\n", "a.go": IOUTIL_BEFORE });
  t.like((await run({ cwd, transforms: [ioutil] })).summary, { changed: 0, findings: 1 });
});

testWith("go")("rename-method follows the links to the method, and no others", async (t) => {
  const tree = (name) => ({
    "store/a.go": `package store\n\ntype DB struct{}\n\n// ${name} is [DB.${name}], not [DB.GetAll] or m[DB.Get].\nfunc (DB) ${name}() {}\n`,
    "store/doc.go": `// Package store has [*DB.${name}] and [store.DB.${name}].\npackage store\n`,
    "a.go": `package demo\n\nimport kv "example.test/demo/store"\n\n// DB has [DB.Get], unlike [kv.DB.${name}] and [other.DB.Get].\ntype DB kv.DB\n`,
    "doc.go": `// See [kv.DB.${name}] or [example.test/demo/store.DB.${name}].\npackage demo\n`,
  });
  const cwd = makeModule(tree("Get"));
  const options = { method: "example.test/demo/store.DB.Get", name: "Fetch" };
  const { errors } = await run({ cwd, transforms: [renameMethod], options, write: true });
  t.deepEqual(errors, []);
  for (const [name, text] of Object.entries(tree("Fetch"))) t.is(read(cwd, name), text);
});

testWith("go")("rename-method tells of a name that is mistyped, or that the type has already", async (t) => {
  const cwd = makeModule({
    "a.go": 'package demo\n\nimport "bytes"\n\ntype DB struct{ bytes.Buffer }\n\nvar n = new(DB).Len()\n',
    "b.go": "package demo\n\nfunc (*DB) Get() int { return 1 }\n",
  });
  const rename = (method, name) => run({ cwd, transforms: [renameMethod], options: { method, name } });
  t.deepEqual(places((await rename("example.test/demo.DB.Get", "Len")).findings), ["a.go:7 report"]);
  t.like(await rename("example.test/demo.DB.Get", "Fetch"), { errors: [], findings: [] });
  t.like(await rename("example.test/demo.DB.Older", "Get"), { errors: [], summary: { changed: 0 } });
  t.regex((await rename("example.test/demo.DB.Gett", "Fetch")).errors[0].message, /declares no method DB.Gett/);
  t.regex((await rename("example.test/demo.BD.Get", "Fetch")).errors[0].message, /declares no method BD.Get/);
  t.regex((await rename("demo.DB.Get", "Fetch")).notes[0].message, /this is example.test\/demo.DB.Get/);
});

import test from "ava";
import { run } from "../../dist/js/index.js";
import { assertTransform } from "../../dist/js/testing.js";
import any from "../../examples/any.ts";
import deferInLoop from "../../examples/defer-in-loop.ts";
import ioutil from "../../examples/ioutil.ts";
import { cli, goBuild, places, ROOT, testWith } from "../helpers/process.js";
import { makeModule, read } from "../helpers/tree.js";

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

// After a rule or a script, --verify also compiles what depends on the changed packages.
import { cliJson, goBuild, testWith } from "../../helpers/process.js";
import { OLD } from "../../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read } from "../../helpers/tree.js";

const goTest = testWith("go");
const LIB = "package lib\n\ntype F struct{}\n\nfunc (F) Close() {}\n";
const importing = (name, path, code) => `package ${name}\n\nimport "example.test/${path}"\n\n${code}\n`;
const closer = (type) => `var _ interface{ Close() } = ${type}{}`;
const USER = importing("app", "demo/lib", closer("lib.F"));
const SCRIPT = `${makeTree({ "t.mjs": 'export default ({ source }) => source.replaceAll("Close", "Shut");\n' })}/t.mjs`;
const rename = (cwd, ...args) => cliJson(cwd, ["-t", SCRIPT, "--verify", "--write", ...args, "lib"]);

const NESTED = "module app\n\ngo 1.21\n\nrequire example.test/demo v0.0.0\n\nreplace example.test/demo => ../\n";
const BROKEN = {
  "a package": { "app/a.go": USER },
  "a package's test": { "app/a.go": "package app\n", "app/a_test.go": USER },
  "an external test": { "app/a_test.go": USER.replace("app", "app_test") },
  "a file behind a tag": { "app/a.go": `//go:build mine\n\n${USER}` },
  "a file for another system": { "app/a_windows.go": USER },
  "a program tagged ignore": { "app/gen.go": `//go:build ignore\n\n${USER.replace("app", "main")}\nfunc main() {}\n` },
  "a package that imports it through another": {
    "mid/m.go": importing("mid", "demo/lib", "type M struct{ lib.F }"),
    "app/a.go": importing("app", "demo/mid", closer("mid.M")),
  },
  "another module of the workspace": {
    "go.work": "go 1.21\n\nuse (\n\t.\n\t./app\n)\n",
    "app/go.mod": "module example.test/app\n\ngo 1.21\n",
    "app/a.go": USER,
  },
  "a nested module that takes it by replace": { "app/go.mod": NESTED, "app/a.go": USER },
};
for (const [title, files] of Object.entries(BROKEN)) {
  goTest(`a change that breaks ${title} is not written`, async (t) => {
    const cwd = makeModule({ "lib/lib.go": LIB, ...files });
    const { status, errors } = await rename(cwd);
    t.deepEqual([status, errors.map(({ path }) => path), read(cwd, "lib/lib.go")], [2, ["app"], LIB]);
    t.regex(errors[0].message, /it built before the migration:\napp\/\w+\.go:\d+:\d+: .*Close/);
  });
}

for (const folder of ["_gen", "testdata/gen"]) {
  goTest(`an importer in ${folder}, which only an import reaches, is compiled`, async (t) => {
    const top = `package demo\n\nimport _ "example.test/demo/${folder}"\n`;
    const cwd = makeModule({ "lib/lib.go": LIB, [`${folder}/a.go`]: USER, "top.go": top });
    t.is((await goBuild(cwd)).status, 0);
    const { status, errors } = await rename(cwd);
    t.deepEqual([status, read(cwd, "lib/lib.go")], [2, LIB]);
    t.regex(errors[0].message, /gen\/a\.go:5:\d+: .*Close/);
  });
}

goTest("a nested module that Go refuses is named, and does not block the write", async (t) => {
  const untidy = NESTED.replace("go 1.21", "go 1.21\n\nnonsense");
  const cwd = makeModule({ "lib/lib.go": LIB, "app/go.mod": untidy, "app/a.go": USER });
  t.like(await rename(cwd), { status: 0, notes: [{ path: "app", isWarning: true }], summary: { written: 1 } });
});

goTest("the warning about an old failure quotes the old error", async (t) => {
  const cwd = makeModule({ "lib/lib.go": LIB, "app/a.go": `${USER}\nvar _ = missing\n` });
  const { notes } = await rename(cwd);
  t.regex(notes[0].message, /before the change either: app\/a\.go:7:9: undefined: missing/);
});

goTest("a rule is held to the same", async (t) => {
  const cwd = makeModule({
    "lib/lib.go": "package lib\n\nconst N = 1\n",
    "app/a.go": importing("app", "demo/lib", "var _ [1]int = [lib.N]int{}"),
  });
  t.like(await cliJson(cwd, ["-r", "1 -> 2", "--verify", "lib"]), { status: 2, errors: [{ path: "app" }] });
});

goTest("an importer is compiled for the system of the changed file", async (t) => {
  const cwd = makeModule({ "lib/lib_linux.go": LIB, "lib/lib_windows.go": LIB, "app/a.go": USER });
  const { errors } = await rename(cwd, "--exclude", "lib_linux.go");
  t.regex(errors[0].message, /demo\/app does not build for windows\//);
});

goTest("an importer that failed before too is named, and does not block the write", async (t) => {
  const cwd = makeModule({
    "lib/lib.go": LIB,
    "old/a.go": importing("old", "demo/lib", "var _ lib.F = missing"),
    "fine/a.go": importing("fine", "demo/lib", "var _ lib.F"),
    "apart/a.go": "package apart\n\nvar _ = missing\n",
    "lib/testdata/a.go": USER,
  });
  const { status, notes, summary } = await rename(cwd);
  t.deepEqual([status, summary.written, notes.map(({ path }) => path)], [0, 1, ["old"]]);
  t.regex(
    notes[0].message,
    /demo\/old is not verified.* before the change either: old\/a\.go:5:\d+: undefined: missing/,
  );
});

goTest("an importer whose tests failed before must still build itself", async (t) => {
  const cwd = makeModule({ "lib/lib.go": LIB, "app/a.go": USER, "app/a_test.go": "package app\n\nvar _ = missing\n" });
  t.like(await rename(cwd), { status: 2, errors: [{ path: "app" }] });
});

goTest("an importer that no target builds is named", async (t) => {
  const cwd = makeModule({ "lib/lib.go": LIB, "app/a.go": `//go:build linux && windows\n\n${USER}` });
  t.like(await rename(cwd), { status: 0, notes: [{ path: "app/a.go", isWarning: true }] });
});

goTest("a change to both sides is written, and the module builds", async (t) => {
  const cwd = makeModule({ "lib/lib.go": LIB, "app/a.go": USER });
  t.like(await rename(cwd, "app"), { status: 0, notes: undefined, summary: { written: 2 } });
  t.is((await goBuild(cwd)).status, 0);
});

goTest("the built-in transforms leave importers alone", async (t) => {
  const cwd = makeTree({ "go.mod": GO_MOD, "a.go": OLD, "app/a.go": importing("app", "demo", "var _ = demo.Missing") });
  t.like(await cliJson(cwd, ["--verify"]), { status: 0, notes: undefined, summary: { changed: 1 } });
});

import test from "ava";
import { cli, cliJson, places, testWith } from "../helpers/process.js";
import { generated, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read, readTree } from "../helpers/tree.js";

const goTest = testWith("go");
const verified = (cwd, ...args) => cliJson(cwd, ["--verify", ...args]);
const FAILING = OLD.replace("n = 2", "n = 3");
const tagged = (constraint, source = OLD) => `//go:build ${constraint}\n\n${source}`;

test("with no Go on the PATH it says so", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const { status, stderr } = await cli(cwd, ["--verify", "-w"], { env: { PATH: "" } });
  t.regex(stderr, /^error: --verify needs Go/);
  t.deepEqual([status, read(cwd, "a.go")], [2, OLD]);
});

goTest("a preview leaves the tree untouched, also under -mod=mod", async (t) => {
  const cwd = makeModule({ "go.mod": "module m\n", "a.go": OLD });
  const before = readTree(cwd);
  t.like(await cliJson(cwd, ["--verify"], { env: { GOFLAGS: "-mod=mod" } }), {
    status: 0,
    findings: [],
    summary: { changed: 1 },
  });
  t.deepEqual(readTree(cwd), before);
});

/** Each file is tried true and false, which shows that the compiler really saw it. */
const BUILT = {
  "a Windows-only file": (source) => ({
    "a_windows.go": source.replace("const", 'import "syscall"\n\nvar _ syscall.Handle\n\nconst'),
  }),
  "a 32-bit-only size assertion": (source) => ({
    "a.go": tagged(
      "386 || arm",
      source.replace(/const n = (\d)/, 'import "unsafe"\n\nconst n = unsafe.Sizeof(uintptr(0)) - 4 + $1'),
    ),
  }),
  "a test file": (source) => ({ "doc.go": "package demo\n", "a_test.go": source }),
  "an external test alone in its folder": (source) => ({ "a_test.go": source.replace("demo", "demo_test") }),
  "a file behind tags": (source) => ({
    "a.go": tagged("(integration && !short) && (slow || windows) && go1.20", source),
  }),
  "a file with an old +build line": (source) => ({ "a.go": `// +build !linux,!cgo\n\n${source}` }),
  "a program tagged ignore": (source) => ({
    "doc.go": "package demo\n",
    "gen.go": tagged("ignore", `${source.replace("demo", "main")}\nfunc main() {}\n`),
  }),
  "a nested module outside the workspace": (source) => ({
    "go.work": "go 1.21\n\nuse .\n",
    "sub dir/go.mod": "module sub\n\ngo 1.21\n",
    "sub dir/a.go": source,
  }),
};
for (const [title, files] of Object.entries(BUILT)) {
  goTest(`${title} is compiled`, async (t) => {
    t.like(await verified(makeModule(files(OLD)), "-w"), {
      status: 0,
      errors: [],
      findings: [],
      summary: { written: 1 },
    });
    const { status, errors } = await verified(makeModule(files(FAILING)));
    t.deepEqual([status, errors.length], [2, 1]);
    t.regex(errors[0].message, /\[1\]struct\{\}/);
  });
}

goTest("a folder outside any module is compiled", async (t) => {
  t.like(await verified(makeTree({ "a.go": OLD })), { status: 0, findings: [] });
  t.like(await verified(makeTree({ "a.go": FAILING })), { status: 2 });
});

goTest("a guard that already fails shows the compiler's message, and nothing is written", async (t) => {
  const cwd = makeModule({
    "good/a.go": OLD,
    "p/a.go": "package demo\n\nconst A = 8\n",
    "p/kind_string.go": generated(),
  });
  const before = readTree(cwd);
  const { status, stderr } = await cli(cwd, ["--verify", "-w"]);
  t.regex(
    stderr,
    /^error: p\/kind_string\.go: package example\.test\/demo\/p .*failed before the migration too:\n +p\/kind_string\.go:6:\d+: .*\[8\]struct\{\}/,
  );
  t.deepEqual([status, readTree(cwd)], [2, before]);
});

goTest("a script that breaks a package, or only its tests, is stopped", async (t) => {
  const script =
    'export default (file, { j }) => j(file.source).find("identifier", { text: "n" }).replaceWith("m").toSource();\n';
  const cwd = makeModule({ "rename.mjs": script, "a.go": NEW, "a_test.go": "package demo\n\nvar _ = n\n" });
  const { status, errors } = await verified(cwd, "-t", "rename.mjs", "-w", "a.go");
  t.regex(errors[0].message, /it built before the migration:\na_test\.go:3:9: undefined: n/);
  t.deepEqual([status, read(cwd, "a.go")], [2, NEW]);
});

goTest("a file that no target builds is unverified, and still written", async (t) => {
  const cgo = OLD.replace("const", 'import "C"\n\nconst');
  const cwd = makeModule({
    "a/a.go": tagged("linux && windows"),
    "b/b_plan9.go": cgo,
    "c/c.go": tagged("gccgo"),
    "d/_d.go": OLD,
    "d/d.go": "package demo\n",
  });
  const { status, findings, summary } = await verified(cwd, "-w", ".", "d/_d.go");
  t.deepEqual(places(findings), [
    "a/a.go:1 unverified",
    "b/b_plan9.go:1 unverified",
    "c/c.go:1 unverified",
    "d/_d.go:1 unverified",
  ]);
  t.deepEqual([status, summary.written], [0, 4]);
});

goTest("an unproven site whose package does not build stays unproven", async (t) => {
  const cwd = makeModule({
    "a.go": 'package demo\n\nimport "example.test/demo/absent"\n\nvar _ = [1]int{}[absent.N-1]\n',
  });
  const { files, findings } = await verified(cwd);
  t.deepEqual([files, places(findings)], [[], ["a.go:5 unproven"]]);
  t.regex(findings[0].message, /does not build/);
});

const CGO = `package demo

// #define SLOTS 4
// int count = 4;
import "C"

var _ = [1]struct{}{}[C.SLOTS-4]

var _ = [1]struct{}{}[C.count-4]

func _() {
	const local = 4
	var x [1]struct{}
	_ = x[C.SLOTS-local]
}
`;

testWith("go", "cc")(
  "the compiler settles cgo names, also in a package that imports another with such sites",
  async (t) => {
    const importing = CGO.replace('"C"\n', '"C"\nimport _ "example.test/demo/inner"').replaceAll("count", "other");
    const cwd = makeModule({ "a.go": importing.replace('inner"', 'inner"\n'), "inner/a.go": CGO });
    const { status, findings } = await verified(cwd, "-w", "--to", "map");
    t.deepEqual([status, places(findings)], [0, ["a.go:10 not-constant", "inner/a.go:9 not-constant"]]);
    const expected = CGO.replace("[1]struct{}{}[C.SLOTS-4]", "map[bool]struct{}{C.SLOTS == 4: {}, false: {}}").replace(
      "var x [1]struct{}\n\t_ = x[C.SLOTS-local]",
      "_ = map[bool]struct{}{C.SLOTS == local: {}, false: {}}",
    );
    t.is(read(cwd, "inner/a.go"), expected);
  },
);

testWith("go", "cc")("a cgo assertion that is constant and false fails the verification", async (t) => {
  const { status, errors } = await verified(makeModule({ "a.go": CGO.replace("SLOTS 4", "SLOTS 5") }));
  t.is(status, 2);
  t.regex(errors[0].message, /failed before/);
});

goTest("the compiler of one target does not settle a name that differs between targets", async (t) => {
  const cwd = makeModule({
    "a.go": "package demo\n\nvar _ = [1]int{}[len(table)-2]\n",
    "t_unix.go": tagged("!windows", "package demo\n\nvar table [2]int\n"),
    "t_windows.go": 'package demo\n\nimport "example.test/absent"\n\nvar table absent.Table\n',
  });
  t.like(await verified(cwd), { files: [], findings: [{ code: "unproven" }] });
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import test from "ava";
import { BIN, cli, cliJson, goSource, isRunning, mustRun, places, testWith, until } from "../../helpers/process.js";
import { generated, NEW, OLD } from "../../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree } from "../../helpers/tree.js";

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

goTest("a build that lacks some of its package is unverified only if it needs what it lacks", async (t) => {
  const cgo = 'package demo\n\nimport "C"\n\nconst FromC = 1\n';
  const cwd = makeModule({
    "alone/a.go": `${tagged("ignore")}\nvar _ = other\n`,
    "alone/b.go": "package demo\n\nconst other = 1\n",
    "member/a.go": `${tagged("ignore").replace("const", 'import "math"\n\nconst')}\nvar _ = math.Absent\n`,
    "cgo/a_plan9.go": `${OLD}\nvar _ = FromC\n`,
    "cgo/c.go": cgo,
    "user/a_plan9.go": OLD.replace("const", 'import _ "example.test/demo/cgo"\n\nconst'),
    "user/c.go": cgo,
    "wrong/a.go": `${tagged("ignore")}\nvar _ int = struct{ f func(p int) }{f: nil}\n`,
    "wrongcgo/a_plan9.go": `${OLD}\nvar _ int = ""\n`,
    "wrongcgo/c.go": cgo,
    "unloaded/a.go": `${tagged("ignore").replace("const", 'import _ "example.test/demo/absent"\n\nconst')}\nvar _ = other\n`,
  });
  const { findings, errors } = await verified(cwd);
  t.deepEqual(
    places(findings),
    ["alone/a.go", "cgo/a_plan9.go", "member/a.go", "user/a_plan9.go"].map((path) => `${path}:1 unverified`),
  );
  t.deepEqual(errors.map(({ path }) => path).sort(), ["unloaded/a.go", "wrong/a.go", "wrongcgo/a_plan9.go"]);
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

const ccTest = testWith("go", "cc");
const cgo = (declaration, index) =>
  `package demo\n\n// ${declaration}\nimport "C"\n\nvar _ = [1]struct{}{}[${index}]\n`;

ccTest("a word of the compiler's in a name or a folder proves nothing", async (t) => {
  const cwd = makeModule({ "a.go": cgo("int overflows;", "C.overflows"), "overflows/a.go": cgo("int n;", "C.n") });
  const { files, findings } = await verified(cwd, "--to", "map");
  t.deepEqual([files, places(findings)], [[], ["a.go:6 not-constant", "overflows/a.go:6 not-constant"]]);
});

for (const GOFLAGS of ["-cover", "-json", "-race -trimpath -n", "-toolexec=false"]) {
  ccTest(`GOFLAGS=${GOFLAGS} changes no verdict`, async (t) => {
    const cwd = makeModule({ "a/a.go": cgo("int n;", "C.n"), "b/b.go": cgo("#define N 0", "C.N") });
    const { status, files, findings } = await cliJson(cwd, ["--verify"], { env: { GOFLAGS } });
    t.deepEqual([status, files.map(({ path }) => path), places(findings)], [0, ["b/b.go"], ["a/a.go:6 not-constant"]]);
    t.like(await cliJson(makeModule({ "a.go": FAILING }), ["--verify"], { env: { GOFLAGS } }), { status: 2 });
  });
}

goTest("the tags in GOFLAGS carry over", async (t) => {
  const cwd = makeModule({
    "a.go": OLD.replace("n = 2", "n = m"),
    "m.go": tagged("mine", "package demo\n\nconst m = 2\n"),
  });
  t.like(await cliJson(cwd, ["--verify"], { env: { GOFLAGS: "-cover -tags=mine" } }), { status: 0, findings: [] });
});

goTest("the type checker settles what needs inference, in both directions", async (t) => {
  const site = (value) => `\t_ = [1]int{}[unsafe.Sizeof(id(${value}))-1]\n`;
  const source = `package demo\n\nimport "unsafe"\n\nfunc id[X any](x X) X { return x }\n\nfunc F[T any](t T) {\n${site("true")}${site("t")}}\n`;
  const cwd = makeModule({ "a.go": source });
  t.deepEqual(places((await cliJson(cwd)).findings), ["a.go:8 unproven", "a.go:9 unproven"]);
  t.like(await verified(cwd), { findings: [{ line: 9, code: "not-constant" }], summary: { stats: { assertions: 1 } } });
});

/** A module that needs a dependency, and the settings under which Go can fetch that from a folder. */
async function withDependency(files) {
  const goMod = "module a.test/dep\n\ngo 1.21\n";
  const dependency = makeTree({
    "go.mod": goMod,
    "all.go": "package dep\n\nconst Fixed = 1\n",
    "n.go": tagged("!windows", "package dep\n\nconst N = 1\n"),
    "n_windows.go": "package dep\n\nvar N = 1\n",
  });
  const proxy = makeTree({ "a.test/dep/@v/v1.0.0.mod": goMod, "a.test/dep/@v/v1.0.0.info": '{"Version":"v1.0.0"}' });
  await mustRun(
    "sh",
    [
      "-c",
      `git init -q && git add . && git archive --prefix=a.test/dep@v1.0.0/ -o ${proxy}/a.test/dep/@v/v1.0.0.zip $(git write-tree)`,
    ],
    { cwd: dependency },
  );
  const cwd = makeTree({ "go.mod": `${GO_MOD}\nrequire a.test/dep v1.0.0\n`, ...files });
  const env = () => ({ GOPROXY: `file://${proxy}`, GOSUMDB: "off", GOMODCACHE: makeTree(), GOFLAGS: "-modcacherw" });
  return { cwd, env };
}
const USES_DEPENDENCY =
  'package demo\n\nimport "a.test/dep"\n\nvar _ = [1]int{}[dep.Fixed-1]\nvar _ = [1]int{}[dep.N-1]\n';

testWith("go", "git")("a module that is downloaded on the way is read for every system", async (t) => {
  const { cwd, env } = await withDependency({ "a.go": USES_DEPENDENCY });
  await mustRun("go", ["mod", "tidy"], { cwd, env: env() });
  const { findings, summary } = await cliJson(cwd, ["--verify", "--to", "map"], { env: env() });
  t.deepEqual([places(findings), summary.stats], [["a.go:6 not-constant"], { assertions: 1 }]);
});

testWith("go", "git")("a preview in a workspace makes no go.work.sum", async (t) => {
  const { cwd, env } = await withDependency({ "a.go": USES_DEPENDENCY, "go.work": "go 1.21\n\nuse .\n" });
  const before = readTree(cwd);
  t.like(await cliJson(cwd, ["--verify"], { env: env() }), { status: 0, summary: { changed: 1 } });
  t.deepEqual(readTree(cwd), before);
  await mustRun("go", ["build"], { cwd, env: env() });
  t.true("go.work.sum" in readTree(cwd));
});

goTest("a change in a replaced module is seen by the module that uses it", async (t) => {
  const script = 'export default ({ source }) => source.replaceAll("Old", "New");\n';
  const cwd = makeTree({
    "go.mod": `${GO_MOD}\nrequire a.test/lib v0.0.0\n\nreplace a.test/lib => ./lib\n`,
    "a.go": 'package demo\n\nimport "a.test/lib"\n\nvar _ = lib.Old\n',
    "lib/go.mod": "module a.test/lib\n",
    "lib/lib.go": "package lib\n\nconst Old = 1\n",
    "rename.mjs": script,
  });
  t.like(await verified(cwd, "-t", "rename.mjs"), { status: 0, summary: { changed: 2 } });
});

for (const [stage, index] of [
  ["compiling", "n-2"],
  ["type-checking", "C.N"],
]) {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    goTest(`${signal} while ${stage} leaves no temporary file and no compiler`, async (t) => {
      const [TMPDIR, tools] = [makeTree(), makeTree({ cc: '#!/bin/sh\necho $$ > "$0.pid"\nexec sleep 600\n' })];
      fs.chmodSync(`${tools}/cc`, 0o755);
      const cwd = makeModule({ "a.go": `${cgo("#define N 0", index)}\nconst n = 2\n` });
      const env = { ...process.env, TMPDIR, CC: `${tools}/cc`, CGO_ENABLED: "1" };
      const child = spawn(process.execPath, [BIN, "--verify"], { cwd, env, stdio: "ignore" });
      const pid = await until(() => fs.existsSync(`${tools}/cc.pid`) && Number(read(tools, "cc.pid")));
      child.kill(signal);
      t.deepEqual(await once(child, "exit"), [null, signal]);
      await until(() => !isRunning(pid) && fs.readdirSync(TMPDIR).length === 0);
    });
  }
}

goTest("an unusable TMPDIR is named", async (t) => {
  const { status, stderr } = await cli(makeModule({ "a.go": OLD }), ["--verify"], { env: { TMPDIR: "/no/such" } });
  t.regex(stderr, /^error: cannot make a temporary folder in \/no\/such: no such file or folder; set TMPDIR/);
  t.is(status, 2);
});

for (const folder of ["", "bad/"]) {
  goTest(`the --exclude that is advised for the failing package in ./${folder} lets the rest go ahead`, async (t) => {
    const cwd = makeModule({ [`${folder}a.go`]: FAILING, [`${folder}good/a.go`]: OLD });
    const [, glob] = /add --exclude '?([^']*)'?$/.exec((await verified(cwd)).errors[0].message);
    t.is(glob, `./${folder}a.go`);
    t.like(await verified(cwd, "--exclude", glob), { status: 0, files: [{ path: `${folder}good/a.go` }] });
  });
}

const withC = (preamble, code = "") => `package demo\n\n// ${preamble}\nimport "C"\n${code}`;
const importing = (name) => OLD.replace("const", `import _ "example.test/demo/${name}"\n\nconst`);

ccTest("a package that lacks a header or a library is unverified, and broken Go stops the run", async (t) => {
  const header = withC("#include <no/such/header.h>");
  const cwd = makeModule({
    "header/a.go": OLD,
    "header/c.go": header,
    "library/a.go": OLD,
    "library/c_linux.go": withC("#cgo pkg-config: no-such-library"),
    "library/c.go": tagged("!linux", withC("#cgo pkg-config: no-such-library")),
    "user/a.go": importing("header"),
    "tested/a_test.go": OLD,
    "tested/c.go": header,
    "syntax/a.go": OLD,
    "syntax/c.go": `${header}\nfunc f() { 1 + }\n`,
    "wrong/a.go": OLD,
    "wrong/c.go": withC("int n;", '\nvar _ int = ""\n'),
  });
  const { findings, errors } = await verified(cwd);
  t.deepEqual(
    places(findings.filter(({ code }) => code === "unverified")),
    ["header/a.go", "library/a.go", "tested/a_test.go", "user/a.go"].map((path) => `${path}:1 unverified`),
  );
  t.deepEqual(errors.map(({ path }) => path).sort(), ["syntax/a.go", "wrong/a.go"]);
});

for (const CGO_ENABLED of ["0", "1"]) {
  goTest(`with no C compiler and CGO_ENABLED=${CGO_ENABLED}, what imports a cgo package is unverified`, async (t) => {
    const cwd = makeModule({ "a.go": importing("c"), "c/c.go": withC("int n;") });
    const { status, findings } = await cliJson(cwd, ["--verify"], { env: { CGO_ENABLED, CC: "no-such-cc" } });
    t.deepEqual([status, places(findings)], [0, ["a.go:1 unverified"]]);
  });
}

ccTest("a C macro that cgo turns into a call keeps len from being constant", async (t) => {
  const cwd = makeModule({ "a.go": cgo("#define P ((void*)0)", "len([1]any{C.P})-1") });
  for (const args of [[], ["--verify"]])
    t.like(await cliJson(cwd, args), { files: [], findings: [{ code: "unproven" }] });
});

goTest("the proof follows -modfile", async (t) => {
  const manifest = (folder) => `${GO_MOD}\nrequire a.test/dep v1.0.0\n\nreplace a.test/dep => ./${folder}\n`;
  const cwd = makeTree({
    "go.mod": manifest("c"),
    "alt.mod": manifest("v"),
    "a.go": 'package demo\n\nimport "a.test/dep"\n\nvar _ = [1]int{}[dep.N]\n',
    "c/go.mod": "module a.test/dep\n",
    "c/n.go": "package dep\n\nconst N = 0\n",
    "v/go.mod": "module a.test/dep\n",
    "v/n.go": "package dep\n\nvar N = 0\n",
  });
  const { files, findings } = await cliJson(cwd, ["--verify"], { env: { GOFLAGS: "-modfile=alt.mod" } });
  t.deepEqual([files, places(findings)], [[], ["a.go:5 not-constant"]]);
});

goTest("the build of a module is told only of its own files, however many modules change", async (t) => {
  const logs = `for arg; do case $arg in -overlay=*) cat "\${arg#*=}" >> "$0.log"; echo >> "$0.log";; esac; done`;
  const bin = makeTree({ go: `#!/bin/sh\n${logs}\nexec "${await goSource()}/../bin/go" "$@"\n` });
  fs.chmodSync(`${bin}/go`, 0o755);
  const modules = [0, 1, 2, 3].flatMap((at) => [
    [`m${at}/go.mod`, GO_MOD],
    [`m${at}/a.go`, OLD],
  ]);
  t.like(
    await cliJson(makeTree(Object.fromEntries(modules)), ["--verify"], { env: { PATH: `${bin}:${process.env.PATH}` } }),
    { status: 0 },
  );
  t.deepEqual(
    read(bin, "go.log")
      .trim()
      .split("\n")
      .map((line) => Object.keys(JSON.parse(line).Replace).length),
    [1, 1, 1, 1],
  );
});

goTest("--target lets a 32-bit-only repository be verified here, on each target named", async (t) => {
  const cwd = makeModule({ "a.go": 'package demo\n\nimport "unsafe"\n\nvar _ = [1]int{}[unsafe.Sizeof(0)-4]\n' });
  t.like(await cliJson(cwd, ["--verify", "--target", "linux/386"]), { status: 0, findings: [] });
  const { errors } = await cliJson(cwd, ["--verify", "--target", "linux/386", "--target", "linux/amd64"]);
  t.regex(errors[0].message, /does not build for linux\/amd64/);
  t.regex((await cli(cwd, ["--verify", "--target", "linux/z80"])).stderr, /linux\/z80 is not a target/);
  t.regex((await cli(cwd, ["--target", "linux/386"])).stderr, /goes with --audit or --verify/);
});

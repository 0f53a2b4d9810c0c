// fails-on-target, with real cross-builds as the judge. The packages import only unsafe, so those are quick.
import fs from "node:fs";
import fc from "fast-check";
import { sample } from "../../helpers/oracle.js";
import { cli, cliJson, exec, places, testWith } from "../../helpers/process.js";
import { makeModule } from "../../helpers/tree.js";

const goTest = testWith("go");
const tagged = (constraint, code) => `//go:build ${constraint}\n\npackage demo\n\n${code}\n`;
const audit = (cwd, ...targets) => cliJson(cwd, ["--audit", ...targets.flatMap((each) => ["--target", each])]);

/** The `file:line` of each error of a cross-build. */
async function rejected(cwd, target) {
  const [GOOS, GOARCH] = target.split("/");
  const { stderr } = await exec("go", ["build", "-gcflags=-e", "./..."], {
    cwd,
    env: { GOOS, GOARCH, CGO_ENABLED: "0" },
  });
  return [...new Set(Array.from(stderr.matchAll(/^(?:\.\/)?(\S+\.go:\d+)/gm), ([, place]) => place))];
}

const SIZE = "unsafe.Sizeof(cell{})";
const ASSERTIONS = [
  `var _ = [1]struct{}{}[${SIZE}-16]`,
  `var _ [0]struct{} = [${SIZE} - 16]struct{}{}`,
  `var _ = map[bool]struct{}{${SIZE} == 16: {}, false: {}}`,
  `var _ = map[bool]struct{}{${SIZE} > 12: {}, false: {}}`,
  `func _() { _ = [0]struct{}{} == [16 - ${SIZE}]struct{}{} }`,
  `func _() { _ = [0]struct{}([${SIZE} ^ 16]struct{}{}) }`,
  `func _() { var x [1]int; _ = x[${SIZE}-16] }`,
  `const _ = uint(${SIZE} - 16)`,
  `const _ = uint(16 - ${SIZE})`,
  `var _ [${SIZE} - 16][16 - ${SIZE}]int`,
  `const _ = -uint(${SIZE} ^ 16)`,
  `type _ [${SIZE} - 16]byte`,
  `var _ [${SIZE} - 8]byte`,
];
const CELLS = `package demo\n\nimport "unsafe"\n\ntype cell struct{ a int64; b int }\n\n${ASSERTIONS.join("\n")}\n`;

goTest("fails-on-target names just the lines that a cross-build rejects, with both values", async (t) => {
  const only64 = 'import "unsafe"\n\nvar _ [0]struct{} = [unsafe.Sizeof(0) - 8]struct{}{}';
  const cwd = makeModule({ "a.go": CELLS, "b.go": tagged("amd64 || mine", only64) });
  const { findings } = await cliJson(cwd, ["--audit", "--target", "linux/386", "--target", "linux/amd64"]);
  const { stderr } = await exec("go", ["build", "-gcflags=-e"], { cwd, env: { GOOS: "linux", GOARCH: "386" } });
  t.deepEqual(
    places(findings),
    [...new Set(stderr.match(/a\.go:\d+/g))].map((place) => `${place} fails-on-target`),
  );
  t.is(findings.length, 11);
  t.regex(findings[0].message, /on linux\/386, unsafe\.Sizeof\(cell\{\}\) is 12, and must be 16/);
  t.regex(
    (await cliJson(cwd, ["--audit", "--target", "first-class"])).findings[0].message,
    /on linux\/386, linux\/arm, windows\/386, /,
  );
});

goTest("a size that an error could have changed is not judged", async (t) => {
  const cwd = makeModule({ "a.go": CELLS.replace("b int", "b missing") });
  t.like(await cliJson(cwd, ["--audit", "--target", "linux/386"]), { findings: [], notes: [{ isWarning: true }] });
});

/** Each holds `A` to `B` in some way. `#` is the site's number, and a constant has a line of its own. */
const SPELLINGS = [
  "var _ [0]byte = [A - B]byte{}",
  "var _ [A - B]struct{} = [0]struct{}{}",
  "var _ [B]byte = [A]byte{}",
  "var _ = [B]byte([A]byte{})",
  "var _ *[A]int = new([B]int)",
  "var _ func([A]int) = func([B]int) {}",
  "var _ = [1]struct{}{}[A-B]",
  'var _ = "x"[A-B]',
  "var _ = [A]int{B - 1: 0}",
  "var _ = map[bool]struct{}{A == B: {}, false: {}}",
  "var _ = map[uintptr]bool{A: true, B: false}",
  "var _, _ = 1, uint(A - B)",
  "var ( v#, _ = 1, [A - B]int{} )",
  "var _ struct{ a [A - B]byte }",
  "var _ = exactly[[A]byte, [B]byte]",
  "const _ = A - B",
  "const _ = -(A % B)",
  "const _ = 1 / (A - B)",
  "const _ = uint(A-B) + uint(B-A)",
  "const _ uint = 1 << (A + B + 8)",
  "const _ int8 = int8(A * B)",
  "const ( _ = uint(A - iota*B); _; _ )",
  "type _ [A - B]int",
  "type _ struct{ _ [A - B]byte }",
  "func _() { var x [1]int; _ = x[A-B] }",
  "func _() { var x [A - B]int; use(x) }",
  "func _() { switch uintptr(0) { case A, B: } }",
  "func F#() { _ = [0]struct{}{} == [A - B]struct{}{} }",
  "func F#() { if _, n := 1, uint(A-B); n > 0 { use(n) } }",
  "func F#() { const c = A - B; _ = [c]int{} }",
  "func F#() { for _ = range [A - B]int{} {} }",
  "func F#() { for _, v := range ([A - B]int{}) { use(v) } }",
  "const c# = A - B\nvar _ [0]struct{} = [c#]struct{}{}",
  "const c# = uint(B - A)\nconst d# = c# + 1\nconst _ = d#",
];
const OPERANDS = [
  "unsafe.Sizeof(cell{})",
  "unsafe.Sizeof(uintptr(0))",
  'unsafe.Sizeof("")',
  "unsafe.Alignof(int64(0))",
  "unsafe.Offsetof(cell{}.c)",
  "word",
];
const PRELUDE = `package demo

import "unsafe"

type cell struct{ a bool; b int64; c int }

const word = unsafe.Sizeof(0)

func use(any) {}

func exactly[T interface{ ~[8]byte | ~[16]byte }, U any]() {}
`;

goTest("whatever the spelling, a site is reported on just the targets whose cross-builds reject it", async (t) => {
  const parts = [fc.constantFrom(...OPERANDS), fc.constantFrom(4, 8, 12, 16, 24)];
  const values = sample(fc.tuple(...parts), SPELLINGS.length * 6);
  const sites = values.map(([got, want], at) =>
    SPELLINGS[at % SPELLINGS.length].replaceAll("#", at).replace(/\b[AB]\b/g, (name) => (name === "A" ? got : want)),
  );
  const lines = [
    ...PRELUDE.split("\n").map((text) => ({ text })),
    ...sites.flatMap((site) => site.split("\n").map((text) => ({ text, site }))),
  ];
  const cwd = makeModule({ "a.go": lines.map(({ text }) => `${text}\n`).join("") });
  const sitesAt = (numbers) => [...new Set(numbers.map((number) => lines[number - 1].site))].sort();

  const targets = ["linux/386", "linux/arm", "darwin/arm64", "js/wasm"];
  const { findings, errors } = await audit(cwd, ...targets);
  t.deepEqual(errors, []);
  for (const target of targets) {
    const expected = sitesAt((await rejected(cwd, target)).map((place) => Number(place.split(":")[1])));
    const reported = findings.filter(
      ({ code, message }) => code === "fails-on-target" && new RegExp(`${target},`).test(message),
    );
    t.deepEqual(sitesAt(reported.map(({ line }) => line)), expected, target);
    t.true(expected.length > sites.length / 5 && expected.length < sites.length);
  }
});

goTest("a broken constant is reported where it is declared, and so is an assertion on it elsewhere", async (t) => {
  const cwd = makeModule({
    "lib/lib.go": 'package lib\n\nimport "unsafe"\n\nconst word = unsafe.Sizeof(0)\n\nconst Pad = word - 8\n',
    "app/near.go": 'package app\n\nimport "example.test/demo/lib"\n\nconst near = lib.Pad + 1\n',
    "app/use.go": "package app\n\nvar _ [1]byte = [near]byte{}\n",
  });
  t.deepEqual(await rejected(cwd, "linux/386"), ["lib/lib.go:7"]);
  const { findings } = await audit(cwd, "linux/386", "linux/amd64");
  t.deepEqual(places(findings), ["app/use.go:3 fails-on-target", "lib/lib.go:7 fails-on-target"]);
  t.regex(findings[0].message, /on linux\/386, word is 4 \(in the constant Pad, .*\)\. Make/);
});

goTest("a declaration with a name is reported if a constant's value breaks it", async (t) => {
  const lines = [
    "const check = uint(word - 8)",
    "const user = check + 1",
    "var _ [user]byte",
    "var _ [check]byte",
    "var exact [8]byte = [word]byte{}",
    "var big int = 1 << 40",
    "var indexed = [1]int{}[(word-8)]",
    "type padding [word - 8]byte",
    "type padded struct{ pad [word - 8]byte }",
    "func f() { const local = word - 8 }",
    "func g() { n := -uint(word ^ 8); println(n) }",
  ];
  const head = 'package demo\n\nimport "unsafe"\n\nconst word = unsafe.Sizeof(0)\n\n';
  const cwd = makeModule({ "a.go": `${head}${lines.join("\n")}\n` });
  const { findings } = await audit(cwd, "linux/386");
  t.deepEqual(findings.map(({ path, line }) => `${path}:${line}`).sort(), (await rejected(cwd, "linux/386")).sort());
  t.is(findings.length, 8);
});

goTest("a check in init is reported if every run on the target reaches it, and it stops the program", async (t) => {
  const bodies = [
    'if word != 8 { panic("x") }',
    'if word < 8 { println("x"); l.Fatalf("%d", word) } else { println() }',
    'const want = 8; if runtime.GOARCH != "amd64" && word != want { os.Exit(2) }',
    "if n := word; n != 8 { panic(n) }",
    'if word == 8 { return }; panic("x")',
    'switch word { case 8: default: panic("x") }',
    'switch { case word > 4: case word > 2: { panic("x") } }',
    'if word == 8 {} else { panic("x") }',
    'switch word { case 4: default: panic("x") }',
    'if word != 4 { panic("x") }',
    "if word != 8 { os.Exit(0) }",
    "if word != 8 { println() }",
    'if word == 4 { return }; if word != 8 { panic("x") }',
    'defer func() { recover() }(); if word != 8 { panic("x") }',
    'panic := func(string) {}; if word != 8 { panic("x") }',
    'if len(os.Args) > 9 { if word != 8 { panic("x") } }',
  ];
  const head =
    'package main\n\nimport (l "log"; "os"; "runtime"; "unsafe")\n\nvar _, _, _ = l.Fatal, os.Exit, runtime.GC\n\n';
  const program = (body) => `${head}const word = unsafe.Sizeof(0)\n\nfunc main() {}\n\nfunc init() { ${body} }\n`;
  const cwd = makeModule(Object.fromEntries(bodies.map((body, at) => [`p${at}/a.go`, program(body)])));
  const { findings } = await audit(cwd, "linux/386");
  t.deepEqual(
    places(findings),
    [0, 1, 2, 3, 4, 5, 6, 7].map((at) => `p${at}/a.go:11 fails-on-target`),
  );
  t.regex(findings[0].message, /^this stops the program at start-up on linux\/386\./);
});

goTest("a package with another error is not checked, though it has no blank", async (t) => {
  const cwd = makeModule({
    "missing/a.go": "package p\n\nfunc f() { absent() }\n",
    "mistyped/a.go": "package p\n\nvar s string\n\nvar n int = s\n",
    "named/a.go": "package p\n\nconst n int = 1 << 40\n",
    "sound/a.go": "package p\n",
  });
  const { findings, notes, summary } = await audit(cwd, "linux/386");
  t.deepEqual(places(findings), ["named/a.go:3 fails-on-target"]);
  t.deepEqual(
    notes.map(({ path }) => path),
    ["missing", "mistyped"],
  );
  t.deepEqual(summary.packages, { checked: 2, notChecked: 2 });
});

goTest("a name that does not exist on a target is no finding, and the package counts as not checked", async (t) => {
  const cwd = makeModule({
    "bad/a.go": `package bad\n\nimport "unsafe"\n\n${[
      "var _ [size - 8]byte",
      "var _ = T{}.fd",
      "var _ = T{fd: 1}",
      "const _ = derived",
      "const _ = unsafe.Sizeof(struct{ a handle }{}) - 64",
      "const derived = size + 1",
    ].join("\n")}\n`,
    "bad/a_linux.go": "package bad\n\nconst size = 8\n\ntype handle [64]byte\n\ntype T struct{ fd int }\n",
    "bad/a_windows.go": "package bad\n\ntype T struct{}\n",
    "good/a.go": "package good\n\nvar _ [8]byte\n",
  });
  t.deepEqual(await rejected(cwd, "linux/amd64"), []);
  const { findings, notes, summary } = await audit(cwd, "windows/amd64");
  t.deepEqual([findings, summary.packages], [[], { checked: 1, notChecked: 1 }]);
  t.like(notes, [{ path: "bad", isWarning: true }]);
  t.regex(notes[0].message, /could not be judged on windows\/amd64: bad\/a\.go:5:8: /);
  const { status, stderr } = await cli(cwd, ["--audit", "--strict", "--target", "windows/amd64"]);
  t.regex(stderr, /^Checked 1 package; 1 could not be checked/m);
  t.is(status, 0);
});

goTest("beside an incomplete type, only what does not depend on it is judged", async (t) => {
  const cwd = makeModule({
    "a.go": `package demo\n\nimport "unsafe"\n\n${[
      "var _ [unsafe.Sizeof(0) - 8]byte",
      "var _ [unsafe.Sizeof(outer{}) - 64]byte",
      "var _ [size - 64]byte",
      "type padded struct{ _ [unsafe.Sizeof(0) - 8]byte }",
      "type holed struct{ a missing }",
      "type outer [unsafe.Sizeof(holed{})]byte",
      "const size = unsafe.Sizeof(outer{})",
    ].join("\n")}\n`,
  });
  const { findings, summary } = await audit(cwd, "linux/386");
  t.deepEqual(places(findings), ["a.go:5 fails-on-target", "a.go:8 fails-on-target"]);
  t.deepEqual(summary.packages, { checked: 0, notChecked: 1 });
});

goTest("a method that a target lacks is a finding, unless a file that uses cgo may have it", async (t) => {
  const user = "package demo\n\ntype F struct{}\n\nvar _ interface{ Close() } = F{}\n";
  const method = "func (F) Close() {}\n";
  const plain = makeModule({ "a.go": user, "a_linux.go": `package demo\n\n${method}` });
  t.deepEqual(await rejected(plain, "windows/amd64"), ["a.go:5"]);
  t.deepEqual(places((await audit(plain, "windows/amd64")).findings), ["a.go:5 fails-on-target"]);
  const withCgo = makeModule({ "a.go": user, "c.go": `package demo\n\nimport "C"\n\n${method}` });
  t.like(await audit(withCgo, "linux/amd64"), { findings: [], notes: [{ isWarning: true }] });
});

goTest("a file that is meant for the target and cannot be checked is named", async (t) => {
  const cwd = makeModule({
    "c/a.go": 'package demo\n\nimport "C"\n\nvar _ [C.sizeof_long - 8]byte\n',
    "d/a_windows.go": 'package demo\n\nimport "C"\n\nvar _ [C.sizeof_long - 8]byte\n',
    "m/a.go": tagged("linux &&", "var _ int = 1 << 40"),
  });
  const { notes, summary } = await audit(cwd, "linux/386");
  t.deepEqual(summary.packages, { checked: 0, notChecked: 2 });
  t.regex(notes.map(({ path, message }) => `${path} ${message}`).join("\n"), /^c .*needs cgo.*\nm .*malformed/);
});

goTest("a blank variable that is too large for a target is reported", async (t) => {
  const lines = ["var _ [1 << 30]int64", "var _ *[1 << 30]int16", "var _ [1<<30 - 1]int16", "type _ [1 << 30]int64"];
  const cwd = makeModule({ "a.go": `package demo\n\n${lines.join("\n")}\n` });
  t.deepEqual(await rejected(cwd, "linux/386"), ["a.go:3", "a.go:4"]);
  const { findings } = await audit(cwd, "linux/386");
  t.deepEqual(places(findings), ["a.go:3 fails-on-target", "a.go:4 fails-on-target"]);
});

goTest("a type is too large wherever it stands in a blank variable's type", async (t) => {
  const BIG = "[1 << 30]int64";
  const codes = [
    `var _ *struct{ a ${BIG} }`,
    `var _ func(${BIG})`,
    `var _ map[${BIG}]int`,
    `var _ interface{ M() ${BIG} }`,
    `type T ${BIG}; var _ *T`,
    `type T = ${BIG}; var _ T`,
    "type G[E any] [1 << 30]E; var _ G[int64]",
    "type G[E any] [1 << 30]E; var _ G[byte]",
    "var _ struct{ a [1 << 30]byte; b [1<<30 - 1]byte }",
    "var _ struct{ a [1 << 30]byte; b [1<<30 - 2]byte }",
    "type T struct{ next *T }; var _ T",
  ];
  const cwd = makeModule(Object.fromEntries(codes.map((code, at) => [`p${at}/a.go`, `package p\n\n${code}\n`])));
  const { findings } = await audit(cwd, "linux/386");
  t.deepEqual(findings.map(({ path, line }) => `${path}:${line}`).sort(), (await rejected(cwd, "linux/386")).sort());
  t.is(findings.length, 8);
});

goTest("a target takes just the files that its cross-build takes", async (t) => {
  const FALSE = "var _ [0]struct{} = [1]struct{}{}";
  const constraints = [
    "arm.7",
    "arm.6",
    "!arm.7",
    "arm64.v8.0",
    "arm64.v9.0",
    "amd64.v1",
    "386.sse2",
    "go1.21",
    "go1.99",
    "!go1.99",
    "go1.0",
    "goexperiment.regabiargs",
    "boringcrypto",
  ];
  const headers = [
    ...constraints.map((each) => `//go:build ${each}\n\n`),
    "// +build plan9\n\n",
    "// +build plan9\n",
    "// +build plan9\r\n \r\n// Package demo.\r\n",
    "// A licence.\n\n// +build plan9\n// More.\n",
    "/* A licence. */\n\n// +build plan9\n\n",
  ];
  const cwd = makeModule(
    Object.fromEntries(headers.map((each, at) => [`f${at}.go`, `${each}package demo\n\n${FALSE}\n`])),
  );
  for (const target of ["linux/arm", "linux/arm64", "linux/386", "linux/amd64"]) {
    const { findings } = await audit(cwd, target);
    t.deepEqual(
      findings.map(({ path, line }) => `${path}:${line}`).sort(),
      (await rejected(cwd, target)).sort(),
      target,
    );
  }
});

goTest("a linked file gets a warning, and is judged once it is named", async (t) => {
  const cwd = makeModule({ "a.go": "package demo\n", "_shared/b.go": "package demo\n\nvar _ int = 1 << 40\n" });
  fs.symlinkSync("_shared/b.go", `${cwd}/b.go`);
  t.deepEqual(await rejected(cwd, "linux/386"), ["b.go:3"]);
  t.like(await audit(cwd, "linux/386"), { findings: [], notes: [{ path: "b.go", isWarning: true }] });
  const named = await cliJson(cwd, ["--audit", "--target", "linux/386", ".", "b.go"]);
  t.like(named, { findings: [{ code: "fails-on-target", line: 3 }], notes: undefined });
});

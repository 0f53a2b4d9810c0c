// A rule's edit is pointed out where it changes what the program does, and only there. `go run` is the judge.
import { execFileSync } from "node:child_process";
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { makeModule } from "../../helpers/tree.js";

const goTest = testWith("go");
const goMod = (minor) => `module example.test/m\n\ngo 1.${minor}\n`;

function outputOf(source) {
  const cwd = makeModule({ "go.mod": goMod(22), "a.go": source });
  return execFileSync("go", ["run", "."], { cwd, encoding: "utf8" });
}

const POW = "math.Pow($X, 2) -> $X * $X";
const COUNT = "for $I := 0; $I < $N; $I++ { $$$B } -> for range $N { $$$B }";
const SWITCH = "if $X == $A { $$$P } else { $$$Q } -> switch $X { case $A: $$$P; default: $$$Q }";
const MAX = "math.Max($A, $B) -> max($A, $B)";

/** The rule, the body of main, and what is said if the program comes to do something else. */
const PROGRAMS = [
  [COUNT, "i := 9; say(i); for i := 0; i < 2; i++ { say(i) }", /i on line 12 now means an outer i/],
  [COUNT, "i := 9; for k := 0; k < 2; k++ { say(i); continue }"],
  [SWITCH, "for i := range 3 { if i == 1 { break } else { say(i) } }", /break on line 12 now belongs to another/],
  [SWITCH, "for i := range 3 { if i == 1 { continue } else { say(i) } }"],
  [POW, "say(math.Pow(3, 2) / 2)", /3 was a float64, and is now in a division of integers/],
  [POW, "x := math.Pow(3, 2); say(x)", /3 now gives the type int to what was float64/],
  [POW, "y := 0.5; say(math.Pow(3, 2) * y); say(math.Pow(y, 2)); say(math.Pow(1.5, 2))"],
  [MAX, "say(math.Max(1, 2))", /gives the type int/],
  [MAX, "y := 0.5; say(math.Max(1, y))"],
  ["var $X $T = $V -> $X := $V", "var x int8 = 1; say(x)", /gives the type int to what was int8/],
];
for (const [rewrite, body, message] of PROGRAMS) {
  goTest(`${rewrite} on ${body}`, async (t) => {
    const say = 'func say(x any) { fmt.Printf("%T %[1]v\\n", x) }';
    const source = `package main\n\nimport (\n\t"fmt"\n\t"math"\n)\n\nconst _ = math.Pi\n\n${say}\n\nfunc main() { ${body} }\n`;
    const cwd = makeModule({ "go.mod": goMod(22), "a.go": source });
    const { files, findings, errors } = await run({ cwd, transforms: [{ rewrite }], verify: true });
    t.deepEqual(errors, []);
    t.is(outputOf(files[0].after) !== outputOf(source), message !== undefined);
    t.regex(findings.map((each) => each.message).join("\n"), message ?? /^$/);
  });
}

/** The rule, the body of a function, and what is said. */
const BODIES = [
  [COUNT, "for i := 0; i < 2; i++ { g(i) }", /i on line 3 is no longer declared/],
  ["lock(); $$$B; unlock() -> locked(func() { $$$B })", "lock(); return; unlock()", /return .* another function/],
  ["lock(); $$$B; unlock() -> locked(func() { $$$B })", "lock(); g(recover()); unlock()", /recover .* another/],
  ["lock(); $$$B; unlock() -> locked(func() { $$$B })", "lock(); for { break }; unlock()"],
  ["func() { $$$B }() -> { $$$B }", "func() { defer g() }()", /defer .* another function/],
  ["go func() { $$$B }() -> locked(func() { $$$B })", "go func() { defer g(); return }()"],
  ["for $C { $$$B } -> for { for $C { $$$B } }", "for true { break }", /break .* another statement/],
  ["$A && $B -> $B && $A", "_ = true && g()", /g\(\) no longer runs under its condition/],
  ["defer func() { g($X) }() -> defer g($X)", "defer func() { g(<-c) }()", /<-c no longer runs under its closure/],
  ["func() bool { return $X }() -> $X", "_ = func() bool { return g() }()"],
  ["if $A { if $B { $$$C } } -> if $A && $B { $$$C }", "if g() { if g() { g() } }"],
  [
    "if $C { return $A } else { return $B } -> if $C { return $A }; return $B",
    "if g() { return 1 } else { return g() }",
  ],
  ["var $X $T; $X = $V -> $X := $V", "var x bool; x = g(); g(x)"],
  ["$E := $F; if $E { $$$B } -> if $E := $F; $E { $$$B }", "e := g(); if e { g(e) }; x, e := g(); g(x, e)"],
  ["$X := $X ->", "for _, v := range g() { v := v; g(&v) }"],
  ["$X := $X ->", "v := 1; { v := v; g(&v) }", /now means an outer v/],
];
for (const [rule, body, message] of BODIES) {
  test(`${rule} on ${body}`, async (t) => {
    const source = goFile(`func f() { ${body} }`, "func g()", "func locked()");
    const result = await applied({ "go.mod": goMod(22), "a.go": source }, rule);
    t.not(result.source, source);
    t.regex(result.messages, message ?? /^$/);
  });
}

goTest("--verify points out a method or field that is too new, but not one that was there", async (t) => {
  const code = "func f(t *testing.T, s *http.Server) { g(old(t), old(s), t.Context()) }";
  const source = goFile(
    'import (\n\t"net/http"\n\t"testing"\n)',
    code,
    "func g(...any) {}",
    "func old(any) any { return 0 }",
  );
  const rules = ["old(t) -> t.Context()", "old(s) -> s.Protocols", "g($$$A) -> g(1, $$$A)"];
  const said = async (minor) => {
    const cwd = makeModule({ "go.mod": goMod(minor), "a.go": source });
    const { findings } = await run({ cwd, transforms: rules.map((rewrite) => ({ rewrite })), verify: true });
    return findings.map(({ message }) => message);
  };
  t.deepEqual(await said(21), [
    "check this edit: testing.T.Context needs Go 1.24, and this file is for Go 1.21",
    "check this edit: net/http.Server.Protocols needs Go 1.24, and this file is for Go 1.21",
  ]);
  t.deepEqual(await said(24), []);
});

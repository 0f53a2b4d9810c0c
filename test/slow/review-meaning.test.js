// A rule's edit is pointed out where it changes what the program does, and only there. `go run` is the judge.
import { execFileSync } from "node:child_process";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { goBuild, testWith } from "../helpers/process.js";
import { applied, goFile } from "../helpers/rules.js";
import { makeModule } from "../helpers/tree.js";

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

const FREED = /no longer runs under its/;
const NESTED_IFS = "if $C { if $D { $A } }";
const NESTED_LOOPS = "for range $N { for range $M { $A } }";
const COUNTERS = "for $I := 0; $I < $M; $I++ { for $J := 0; $J < $N; $J++ { $$$B } }";
const CASES = 'switch { case yes("a"), no("b"): say("c") }';

/** Likewise, for programs whose calls print their arguments. */
const CALLS = [
  [
    `${COUNTERS} -> for range $M { for range $N { $$$B } }`,
    'for i := 0; i < 2; i++ { for j := 0; j < two("n"); j++ { say("a") } }',
    /two\("n"\) no longer runs under its loop/,
  ],
  [
    "for range $N { if $C { $A } } -> for range $N { _ = $C; $A }",
    'for range 2 { if no("c") { say("a") } }',
    /say\("a"\) no longer runs under its condition/,
  ],
  [`${NESTED_IFS} -> if $C { }; if $D { $A }`, 'if false { if true { say("a") } }', FREED],
  [`${NESTED_IFS} -> if $C && $D { $A }`, 'if no("c") { if yes("d") { say("a") } }'],
  [`${NESTED_IFS} -> ok := $C && $D; if ok { $A }`, 'if no("c") { if yes("d") { say("a") } }'],
  [`${NESTED_IFS} -> switch { case !$C, !$D: default: $A }`, 'if no("c") { if yes("d") { say("a") } }'],
  [`${NESTED_IFS} -> if !$C || !$D { return }; $A`, 'if yes("c") { if no("d") { say("a") } }'],
  ["if $C && $D { $A } -> if $C { if $D { $A } }", 'if yes("c") && no("d") { say("a") }'],
  ["if $C && $D { $A } -> if $D { $A }", 'if false && true { say("a") }', FREED],
  ["if true && $D { $A } -> if $D { $A }", 'if true && no("d") { say("a") }'],
  ["for range 2 { for range 3 { $A } } -> for range 2 { $A }", 'for range 2 { for range 3 { say("a") } }', FREED],
  ["for range 2 { for range 3 { $A } } -> for range 6 { $A }", 'for range 2 { for range 3 { say("a") } }'],
  ["for range $N { for range $N { $A } } -> for range $N { $A }", 'for range 2 { for range 2 { say("a") } }', FREED],
  [`${NESTED_LOOPS} -> for range $N * $M { $A }`, 'for range 2 { for range 3 { say("a") } }'],
  ["if $N > 0 { for range $N { $A } } -> for range $N { $A }", 'if 2 > 0 { for range 2 { say("a") } }'],
  ["for { if $C { break }; $A } -> for !$C { $A }", 'for { if yes("c") { break }; say("a") }'],
  ["$X && $Y && $A -> $Y && $A", '_ = false && true && yes("a")', FREED],
  ["$X && $Y && $A -> !(!$X || !$Y || !$A)", '_ = yes("x") && no("y") && yes("a")'],
  ["if $C { $A } -> defer func() { _ = $C; $A }()", 'if false { say("a") }', FREED],
  ["if $C { $A } -> when($C, func() { $A })", 'if no("c") { say("a") }'],
  [
    "if $C { return }; if $D { return }; $A -> if $C { return } else if $D { return }; $A",
    'if no("c") { return }; if yes("d") { return }; say("a")',
  ],
  [
    "if $C { return }; if $D { return }; $A -> if $D { return }; $A",
    'if true { return }; if false { return }; say("a")',
    FREED,
  ],
  ["switch { case $A, $B: $X } -> a, b := $A, $B; if a || b { $X }", CASES, /no\("b"\) no longer runs under/],
  ["switch { case $$$V: $X } -> if either($$$V) { $X }", CASES, /no longer runs under/],
  ["switch { case $A, $B: $X } -> if $A || $B { $X }", CASES],
  ["defer $A; defer $B -> defer func() { $A; $B }()", 'defer say("a"); defer say("b")', /"a"\) now runs before/],
  ["defer $A; defer $B -> defer func() { $B; $A }()", 'defer say("a"); defer say("b")'],
  ["defer $A; defer $B -> defer func() { $B; $A }()", 'defer say(two("a")); defer say("b")', /now runs before/],
  ["defer $A; $B -> $A; $B", 'defer say("a"); say("b")', /"a"\) now runs before/],
  ["defer $A; $B -> $B; $A", 'defer say("a"); say("b")'],
  ["defer $A; $B -> $B; $A", 'defer say("a"); say("b"); say("c")', /no longer waits for the function/],
  ["defer $A; $$$B -> $$$B; $A", 'defer say("a"); if true { return }', /no longer waits for the function/],
  ["func() { defer $X }() -> defer $X", 'func() { defer say("a") }(); say("b")', /now waits for the function/],
  ["func() { defer $X }() -> defer $X", 'say("b"); func() { defer say("a") }()'],
  ["func() { defer $X }() -> $X", 'func() { defer say("a") }(); say("b")'],
  ["defer $A; $B -> defer func() { $A }(); $B", 'defer say("a"); say("b"); say("c")'],
];
const CALLED = `func say(x any)          { fmt.Println(x) }
func yes(x any) bool     { say(x); return true }
func no(x any) bool      { say(x); return false }
func two(x any) int      { say(x); return 2 }
func either(a, b bool) bool { return a || b }
func when(ok bool, f func()) { _ = ok && func() bool { f(); return ok }() }`;

/** Each body is a function of one program, since building it takes longer than all the rest. */
goTest("a call is pointed out where it comes to run more often, less often or at another time", async (t) => {
  const outputsOf = (functions) => {
    const main = `func main() { for _, f := range []func(){${functions.join(", ")}} { f(); say("--") } }`;
    return outputOf(`package main\n\nimport "fmt"\n\n${CALLED}\n\n${main}\n`).split("--");
  };
  const edited = [];
  for (const [rule, body, message] of CALLS) {
    const source = goFile(`var _ = func() { ${body} }`);
    const result = await applied(
      { "go.mod": goMod(22), "a.go": source, "b.go": goFile(CALLED) },
      { rewrite: rule, inside: "var _ = $_" },
    );
    t.not(result.source, source, rule);
    t.regex(result.messages, message ?? /^$/, rule);
    edited.push(result.source.split("var _ = ")[1].trim());
  }
  const before = outputsOf(CALLS.map(([, body]) => `func() { ${body} }`));
  const after = outputsOf(edited);
  for (const [index, [rule, , message]] of CALLS.entries())
    t.is(after[index] !== before[index], message !== undefined, rule);
});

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
  ["defer $A; $B -> locked(func() { $A }); $B", "defer g(); g(); g()"],
  ["defer $A; defer $B -> locked(func() { $A }); locked(func() { $B })", "defer g(); defer g(); g()"],
  ["for { select { case $V := <-$C: $A } } -> for $V := range $C { $A }", "for { select { case v := <-c: g(v) } }"],
  [
    "if $V, $OK := $X.($T); $OK && $X != nil { $A } -> if $V, $OK := $X.($T); $OK { $A }",
    "if v, ok := x.(int); ok && x != nil { g(v) }",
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

const IN = "type In struct{ limit int }";
const BUFFER = 'import "bytes"';

/** The rule, the declarations, and where it is pointed out. */
const MEMBERS = [
  ["size -> limit", [IN, "type Out struct{ In; size int }", "func f(o Out) int { return o.size }"], ["a.go:5"]],
  ["size -> limit", ["type Out struct{ size int }", "func (Out) limit() {}"], ["a.go:3"]],
  ["limit -> size", [IN, "type Out struct{ In; size int }", "func f(o *Out) int { return o.limit }"], ["a.go:7"]],
  ["Get -> Len", [BUFFER, "type DB struct{ bytes.Buffer }", "func (*DB) Get() int { return 1 }"], ["a.go:7"]],
  ["Get -> Fetch", [BUFFER, "type DB struct{ bytes.Buffer }", "func (*DB) Get() int { return 1 }"], []],
  ["size -> buf", [BUFFER, "type DB struct{ bytes.Buffer; size int }"], []],
  ["size -> limit", [IN, "type Out struct{ in In; size int }"], []],
];
for (const [rule, declarations, expected] of MEMBERS) {
  goTest(`${rule} on ${declarations.join("; ")}`, async (t) => {
    const { places } = await applied(goFile(...declarations), rule);
    t.deepEqual(
      places,
      expected.map((place) => `${place} check-edit`),
    );
  });
}

test("a member may take a name that another rule frees", async (t) => {
  const files = { "a.go": goFile("type Out struct{ In; size int }"), "b.go": goFile(IN) };
  t.like(await applied(files, "size -> limit"), { places: ["a.go:3 check-edit"] });
  t.is((await applied(files, ["limit -> most", "size -> limit"])).messages, "");
});

const NAMED = ['import r "math/rand"', "var n = r.Int()"];
const DOTTED = ['import . "math/rand"', "var n = Int()"];

/** The rule, the declarations, and what is said if they no longer build. */
const IMPORTS = [
  ['import r "math/rand" -> import . "math/rand"', NAMED, /r on line 5 is no longer declared/],
  ['import r "math/rand" -> import _ "math/rand"', NAMED, /r on line 5 is no longer declared/],
  ['import r "math/rand" ->', NAMED, /r on line 5 is no longer declared/],
  ['import "math/rand" ->', ['import "math/rand"', "var n rand.Rand"], /rand on line 5 is no longer declared/],
  ['import . "math/rand" -> import r "math/rand"', DOTTED, /Int on line 5 is no longer declared/],
  ['import $N "math/rand" -> import $N "math/rand/v2"', NAMED],
  ['import r "math/rand" ->', [NAMED[0], "func f(r struct{ n int }) int { return r.n }"]],
  ['import _ "math/rand" ->', ['import _ "math/rand"']],
  ["r -> q", NAMED],
];
for (const [rule, declarations, message] of IMPORTS) {
  goTest(`${rule} on ${declarations.join("; ")}`, async (t) => {
    const { source, messages } = await applied(goFile(...declarations), rule);
    const { status } = await goBuild(makeModule({ "a.go": source }));
    t.is(status !== 0, message !== undefined);
    t.regex(messages, message ?? /^$/);
  });
}

test("a key that may be a field's name is not taken for the variable that an edit removes", async (t) => {
  const source = (body) =>
    goFile("type point struct{ i int }", `func f() {\n\tfor i := 0; i < 2; i++ {\n\t\t${body}\n\t}\n}`);
  const rule = "for $I := 0; $I < 2; $I++ { $$$B } -> for range 2 { $$$B }";
  for (const body of ["_ = point{i: 1}", "_ = []point{{i: 1}}"])
    t.deepEqual((await applied(source(body), rule)).places, []);
  t.deepEqual((await applied(source("_ = map[int]int{i: 1}"), rule)).places, ["a.go:6 check-edit"]);
});

test("a call that the pattern has twice comes out from under a condition only if both were under one", async (t) => {
  const source = goFile("func f(a, b bool, g func() bool) {\n\t_ = a && g() || b && g()\n}");
  const { messages } = await applied(source, "$A && $X || $B && $X -> $X && $A || $X && $B");
  t.regex(messages, /g\(\) no longer runs under its condition/);
});

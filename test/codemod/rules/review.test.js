// What a rule leaves with `cannot-edit`, and what it points out with `check-edit`.
import test from "ava";
import { testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { inFunction } from "../../helpers/script.js";

const OLD = "func old(...any) int { return 0 }";

/** The rule, the code, and what is said about its one match. */
const LEFT = [
  ["$N == 0 -> zero($N)", "func zero(n int) bool { return n == 0 }", /make zero call itself/],
  ["old -> fresh", "func fresh() { dep.Use(func() { old() }) }", /make fresh call itself/],
  ["len($S.items) -> $S.Len()", "func (s *T) Len() int { return len(s.items) }", /make Len call itself/],
  ["name($X) -> fmt.Sprint($X)", "func (k Kind) String() string { return name(k) }", /make String call itself/],
  ["var $N = $V -> $N := $V", "func f() {\n\tvar (\n\t\ta = 1\n\t)\n}", /line of a var group/],
  ["func $F($A, $B) {} -> func $F($B, $A) {}", "func f(x, y int) {}", /share a type/],
  ["func $F($A, $$$R) {} -> func $F($A, n T, $$$R) {}", "func f(x, y int) {}", /share a type/],
  ["func $F($A, $$$R) {} -> func $F($$$R) {}", "func f(x, y int) {}", /share a type/],
  ["func $F($A, $B, $$$R) {} -> func $F($A, $B, n T, $$$R) {}", "func f(x, y, z int) {}", /share a type/],
  [{ rewrite: "a() -> new($T)", inside: "func $_($A $T, $$$_) { $$$_ }" }, "func f(x, y int) { a() }", /share a type/],
  ["size int -> size int64", "type T struct{ a, size int }", /share a type/],
  [{ rewrite: "ctx() -> $T.Context()", inside: "func $_($T T) { $$$_ }" }, "func f(_ T) { ctx() }", /\$T is _/],
  [
    { rewrite: "ctx() -> $T.Context()", inside: "func $_($T T) { $$$_ }" },
    "func f(t T) { each(func(t int) { ctx() }) }",
    /t here is not the t of line 3/,
  ],
];
for (const [rule, code, message] of LEFT) {
  test(`${rule.rewrite ?? rule} leaves ${JSON.stringify(code)}`, async (t) => {
    const { source, places, messages } = await applied(goFile(code), rule);
    t.is(source, goFile(code));
    t.regex(places.join(), /^a.go:\d cannot-edit$/);
    t.regex(messages, message);
  });
}

const POINTED_OUT = [
  ["old($A, $B) -> old($B, $A)", "var a = old(<-c, old())", /old\(\) now runs before <-c/],
  ["old($X) -> missing($X)", "var a = old(1)", /missing is not declared here$/],
  ["old($X) -> size($X)", "func (t T) size() int { return old(t) }", /size is not declared here$/],
  ["old($X) -> strconv.Itoa($X)", "var a = old(1)", /strconv is not declared here; if it is a package, add --import/],
  ["old($X) -> max($X, 0)", "func f(max int) { old(1) }", /max is redefined here/],
  ["interface{} -> any", "type any int\n\nvar a interface{}", /any is redefined here/],
  ["old() -> os.Exit(1)", 'import "os"\n\nvar _ = os.Args\n\nfunc f(os T) { old() }', /hides the import; --import os/],
  ["old($X) -> v := 1; old($X, v)", "func f(v int) { old(v) }", /v on line 3 now has the value that this gives/],
  ["old($X) -> v := 1; old($X, v)", "func f(v int) { { old(v) } }", /v on line 3 now means the v that this declares/],
  ["if true { $$$B } -> $$$B", "func f(x int) { { if true { x := 2 }; old(x) } }", /x on line 3 now means the x that/],
  ["old() -> var x int", "var x = 1\n\nfunc f() { old(); x++ }", /x on line 5 now means the x that this declares/],
  ["$X = 1 -> $X := 1", "func f(x int) { { x = 1; old(x) } }", /x on line 3 now declares a new x/],
  ["$X := 1 -> $X = 1", "func f(x int) { { x := 1; old(x) } }", /x on line 3 now means an outer x/],
  ["x -> y", "func f(x int) { { y := 2; old(x, y) } }", /line 3 already declares y/],
  ["x -> y", "var y int\n\nfunc f(x int) { old(x, y) }", /y on line 5 now means the y that this declares/],
  ['len($S) == 0 -> $S == ""', "func f(len F) { old(len(s) == 0) }", /len is redefined here/],
  ["const $N = 1 -> const $N = 2", "const (\n\tA = 1\n\tB\n)", /B below it repeats this line/],
  ["const A = $_ ->", "const (\n\tA = iota\n\tB = iota\n)", /from their places/],
];
for (const [rule, code, message] of POINTED_OUT) {
  test(`${rule} points out ${JSON.stringify(code)}`, async (t) => {
    const { source, places, messages } = await applied(goFile(code, OLD), rule);
    t.not(source, goFile(code, OLD));
    t.regex(places.join(), /^a.go:\d check-edit$/);
    t.regex(messages, message);
  });
}

const QUIET = [
  ["if $C { $$$A } else { $$$B } -> if !$C { $$$B } else { $$$A }", "func f() { if c { old(1) } else { old(2) } }"],
  ["old($A, $B) -> old($B, $A)", "var a = old(func() { old() }, old())"],
  ["$X = old() -> v := old(); $X = v", "func f() { a = old() }"],
  ["old() -> T{Size: 1}", "type T struct{ Size int }\n\nvar a = old()"],
  ["func f($$$P) { $$$B } -> func f($$$P) { old(ctx); $$$B }", "func f(ctx int) {}"],
  [["old($$$A) -> fresh($$$A)", "func old($$$P) int { $$$B } -> func fresh($$$P) int { $$$B }"], "var a = old(1)"],
  ["$N == 0 -> zero($N)", "func zero(int) bool\n\nfunc (T) zero(n int) bool { return n == 0 }"],
  ["len($S.items) -> $S.Len()", "func (s *T) Len() int { return len(s.next.items) }"],
  ["old($X) -> v := $X; old(v)", "func f(v int) { old(v) }"],
  ["old($X) -> v := 1; old($X, v)", "func f(v T) { old(x.v) }"],
  ["if true { $$$B } -> $$$B", "func f(x int) { { if true { x := 2 }; each(func(x int) { old(x) }) }; old(x) }"],
  ["$X := $V -> var $X = $V", "func f(x int) { { x := 1; old(x) } }"],
  ["x -> y", "func f(x int) { old(x, t.y) }\n\nfunc g(y int) { old(t.x) }"],
  ["walk($X) -> walk($X, 0)", "func walk(n int) { walk(n - 1) }"],
  ["const A = $V -> const Z = $V", "const (\n\tA = iota\n\tB\n)"],
];
for (const [rule, code] of QUIET) {
  test(`${rule} says nothing of ${JSON.stringify(code)}`, async (t) => {
    const { source, messages } = await applied(goFile(code, OLD), rule);
    t.not(source, goFile(code, OLD));
    t.is(messages, "");
  });
}

testWith("go")("a function that would call the method back is told from one that only shares its name", async (t) => {
  const write = { rewrite: "$W.Write([]byte($S)) -> io.WriteString($W, $S)", imports: ["io"] };
  const method = goFile("func (w *W) WriteString(s string) (int, error) { return w.Write([]byte(s)) }");
  t.like(await applied(method, write), { source: method, places: ["a.go:3 cannot-edit"] });
  const equal = goFile('import "bytes"', "func (b B) Equal(o B) bool { return bytes.Compare(b, o) == 0 }");
  t.like(await applied(equal, "bytes.Compare($A, $B) == 0 -> bytes.Equal($A, $B)"), { places: [] });
});

testWith("go")("a member that its package lacks is pointed out", async (t) => {
  const { messages } = await applied(goFile("var a = old(1)", OLD), {
    rewrite: "old($X) -> strconv.Itao($X)",
    imports: ["strconv"],
  });
  t.regex(messages, /package strconv declares no Itao/);
  const move = { rewrite: "rand.$F() -> rand.$F()", from: "math/rand", imports: ["math/rand/v2"] };
  for (const name of ["rand", "r"]) {
    const source = goFile(`import ${name} "math/rand"`, `var a, b = ${name}.Float64(), ${name}.Int63()`);
    t.is((await applied(source, move)).messages, "check this edit: package math/rand/v2 declares no Int63");
  }
});

test("a match that cannot be made whole is not made in part", async (t) => {
  const source = inFunction("a := open()", "b := open()", "a.Close()", "b.Close()");
  const { source: after, places } = await applied(source, "$V := open(); $$$M; $V.Close() -> $V := start(); $$$M; 1 +");
  t.deepEqual([after, places], [source, ["a.go:4 cannot-edit", "a.go:5 cannot-edit"]]);
});

test("an enclosing match with a run gives its captures where names share a type", async (t) => {
  const rule = { rewrite: "a() -> b($B)", inside: "func $_($A int, $B int) { $$$BODY }" };
  const { source } = await applied(goFile("func f(x, y int) { a() }", "func b(int) {}"), rule);
  t.is(source, goFile("func f(x, y int) { b(y) }", "func b(int) {}"));
});

test("a name in both a match and an enclosing one must agree, where its type is shared", async (t) => {
  const rule = { rewrite: "g($A, new($T))", inside: "func $_($A $T, $$$_) { $$$_ }" };
  const { places } = await applied(goFile("func f(x, y int) {\n\tg(x, new(int))\n\tg(x, new(bool))\n}"), rule);
  t.deepEqual(places, ["a.go:4 match"]);
});

// The parser, with go/parser as the judge.
import test from "ava";
import fc from "fast-check";
import { applyTransform } from "../../dist/js/testing.js";
import { expressionsOf, misreadFiles } from "../helpers/expression-spans.js";
import { ask, goFiles, sample, seed } from "../helpers/oracle.js";
import { testWith } from "../helpers/process.js";
import { edited, inFunction, queried, texts } from "../helpers/script.js";

const goTest = testWith("go");

goTest("a seeded tenth of Go's source has go/ast's expressions", async (t) => {
  const { misread, counts } = await misreadFiles((await goFiles()).filter((_, index) => (index + seed) % 10 === 0));
  t.deepEqual(misread, []);
  t.true(counts.files > 300);
});

const VALID = [
  "_ = new(1 + 2); _ = new(a[0]); _ = *new(f(x)); _ = new([]int); _ = make(a.B[c], 1)",
  "const ( A = iota; B ); var ( c = 1; d = 2 ); type ( E int; F = E )",
  "_ = a[i,]; _ = f[K, V,](x,)",
  "_ = *(*T)(p); _ = *P[T](p); _ = <-chan T(c); _ = (<-chan T)(c); _ = *(*[4]int)(p).x[0]",
  "f[T](x); handlers[i](x); handlers[i+1](x); a.b[c][d](e); f[[]int](x); f[*T](x)",
  "var _ func(a, b, c, d, e, f, g, h, i, j, k int, l ...T[U]) (m [n]T, o []T)",
  "var _ func(T[U], [n]T, *T, a.B); var _ chan<- chan int; var _ chan (<-chan int)",
  "type A [N * 2]int; type B[P *C,] int; type D[P *[]E] int; type F [P(C)]int; type G[P ~int | a.B] = H[P]",
  "type S struct { a [n]T; B[T]; *C; d.E `tag`; f, g func() }",
  "if x := (T{}); x == y { }; for range []int{1} { }; switch T := (T{}); v := x.(type) { case nil, *T: }",
  "for ; ; { }; for ;a; b++ { }; L: for a, b = range c { continue L }; M: ; N:",
  "select { case a, b := <-c: case c <- <-d: case <-c: default: }",
  "_ = func() {}; _ = func(int) T(x); _ = [...]T{0: {a: 1}}; _ = a[:][1:][:2][1:2:3]",
  "_ = 0x_1p-2 + 0o17 + 017 + 1_0.e+1i + 089i + '\\'' + \"\\u00e9\\\"\" + `\\`",
];
const INVALID = [
  "a b",
  "_ = 089",
  "_ = 'ab'",
  '_ = "\\q"',
  "_ = a[]",
  "defer a",
  "if a := b { }",
  "_ = f(a..., b)",
  "_ = a€",
  "var a",
  "for a; b { }",
  "_ = $X",
  "var _ func(a, b int, c)",
];

goTest("what is hard to read is read as Go reads it", async (t) => {
  const sources = [...VALID, ...INVALID].map((line) => inFunction(line));
  const answers = await ask("expressionsOfText", sources);
  for (const [index, source] of sources.entries()) {
    t.is(answers[index] !== null, index < VALID.length, source);
    t.deepEqual(expressionsOf(source), answers[index] ?? 4, source);
  }
});

goTest("any run of tokens that go/parser accepts is read as it reads it", async (t) => {
  const pieces = "a b T 1 ( ) ( ) [ ] [ ] [] {} * * <- chan . , - func() (a) [T] (x) map[a] struct{} & :".split(" ");
  const places = ["var _ = %", "var _ %", "type T %", "func f(%)", "func _() { if % {} }", "type T struct { % }"];
  const text = fc
    .tuple(fc.constantFrom(...places), fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 7 }))
    .map(([place, tokens]) => `package p\n${place.replace("%", tokens.join(" "))}\n`);
  const sources = sample(text, 60_000);
  const answers = await ask("expressionsOfText", sources);
  const differing = sources.filter((each, at) => answers[at] && String(expressionsOf(each)) !== String(answers[at]));
  t.deepEqual(differing, []);
  t.true(answers.filter(Boolean).length > 2000);
});

test("a generic method parses, and its type parameters are in scope", async (t) => {
  await queried("package p\n\nfunc (r R) Map[U any](u U) {}\n", (root) => {
    t.deepEqual(texts(root.find("method_declaration").map((each) => each.field("type_parameters"))), ["[U any]"]);
    t.like(root.resolve(root.find("type_identifier", { text: "U" }).nodes()[0]), { kind: "type", local: true });
  });
});

test("an indexed callee is a call, and one with type arguments has them in their field", async (t) => {
  await queried(inFunction("handlers[i](x)", "Load[int](x)", "Pair[K, V](x, y)"), (root) => {
    const fields = (call) => [call.field("function").text, call.field("type_arguments")?.children.map(String)];
    t.deepEqual(root.find("call_expression").nodes().map(fields), [
      ["handlers[i]", undefined],
      ["Load", ["int"]],
      ["Pair", ["K", "V"]],
    ]);
    t.is(root.match("$F($X)").size(), 2);
    t.deepEqual(texts(root.find("index_expression")), ["handlers[i]"]);
  });
});

test("a rewrite in a generic method realigns its comments, and a script may add such a method", async (t) => {
  const method = (body) => `package p\n\nfunc g[T any]() {}\n\nfunc (r *R[T]) Map[U any](u U) {\n${body}}\n`;
  t.is(
    await edited(method("\ta(1)   // one\n\tb(222) // two\n"), (root) => root.match("a($X)").replaceWith("longer($X)")),
    method("\tlonger(1) // one\n\tb(222)    // two\n"),
  );
  const add = ({ source }) => `${source}\nfunc (R) M[U any]() {}\n`;
  t.regex((await applyTransform(add, "package p\n")).source, /M\[U any\]/);
});

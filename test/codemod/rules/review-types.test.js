// Each case marks with `// here` the lines that must get a finding, and no other line may have one.
import fs from "node:fs";
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { makeModule } from "../../helpers/tree.js";

const goTest = testWith("go");

async function findsMarked(t, source, rules, options = {}) {
  const cwd = makeModule({ "go.mod": "module m\n\ngo 1.26\n", "a.go": source });
  const transforms = [rules].flat().map((rule) => (typeof rule === "string" ? { rewrite: rule } : rule));
  const { findings, errors } = await run({ cwd, transforms, ...options });
  const marked = source.split("\n").flatMap((line, index) => (line.endsWith("// here") ? [index + 1] : []));
  t.deepEqual([errors, findings.map(({ line }) => line)], [[], marked]);
  return findings.map(({ message }) => message).join("\n");
}

const MUST = "$V := must($X) -> $V, err := $X; if err != nil { panic(err) }";
const EDITED = "n := must(two())";
for (const [title, lines, results = "error"] of [
  ["a read in a branch", `err := one()\n${EDITED} // here\nif n > 0 { err = one() }\nreturn err`],
  ["a closure from above", `err := one()\ndefer func() { use(err) }()\n${EDITED} // here\nreturn use(n)`],
  ["a pointer from above", `err := one()\nuse(&err)\n${EDITED} // here\nreturn use(n)`],
  ["a bare return", `err = one()\n${EDITED} // here\nuse(n)\nreturn`, "(err error)"],
  ["a read in the next assignment", `err := one()\n${EDITED} // here\nerr = use(n, err)\nreturn err`],
  ["a goto past an assignment", `err := one()\n${EDITED} // here\nif n > 0 { goto end }\nerr = nil\nend:\nreturn err`],
  ["a goto to a read above", `err := one()\nagain:\nuse(err)\n${EDITED} // here\nif n > 0 { goto again }\nreturn nil`],
  [
    "a closure above a goto",
    `err := one()\ndefer func() { use(err) }()\n${EDITED} // here\ngoto end\nend:\nreturn use(n)`,
  ],
  ["a recovered panic", `defer func() { recover() }()\nerr = one()\n${EDITED} // here\nreturn use(n)`, "(err error)"],
  ["no read below", `err := one()\nuse(err)\n${EDITED}\nreturn use(n)`],
  ["an assignment first", `err := one()\nuse(err)\n${EDITED}\nm, err := two()\nreturn use(n, m, err)`],
  [
    "an assignment in each branch that reads",
    `err := one()\n${EDITED}\nif err = use(n); err != nil { return err }\nreturn nil`,
  ],
  ["a result that return sets", `defer func() { use(err) }()\n${EDITED}\nreturn use(n)`, "(err error)"],
  ["the rule's own variable", `${EDITED}\nm := must(two())\nreturn use(n, m)`],
]) {
  test(`a := that reuses a variable, with ${title}`, async (t) => {
    await findsMarked(t, goFile(`func f() ${results} {\n${lines}\n}`), MUST);
  });
}

const RANGE = "for $I := 0; $I < $N; $I++ { $$$B } -> for $I := range $N { $$$B }";
test("a bound that the loop assigns is pointed out", async (t) => {
  const loops = [
    "i < q.n; i++ { q.n-- } // here",
    "i < q.n; i++ { q = next } // here",
    "i < *p; i++ { (*p) += 1 } // here",
    "i < len(all[0]); i++ { all[0] = nil } // here",
    "i < q.n; i++ { *q = queue{} } // here",
    "i < (*q).n; i++ { q.n = 1 } // here",
    "i < q.size; i++ { (*q).inner.size = 1 } // here",
    "i < q.size; i++ { q.inner = inner{} } // here",
    "i < q.n; i++ { q.next.n = 1 }",
    "i < len(fixed); i++ { fixed = [2]int{} }",
    "i < 9; i++ { i++ } // here",
    "i < n; i++ { switch { case ok: n--; break } } // here",
    "i < n; i++ { n--; if ok { continue }; return } // here",
    "i < q.n; i++ { q.m, next.n, n = 1, 2, 3 }",
    "i < len(all); i++ { all[i] = nil }",
    "i < n; i++ { n := 1; n++ }",
    "i < n; i++ { if ok { n--; break } }",
    "i < n; i++ { if ok { if ok { n-- }; return } }",
  ];
  const source = goFile(
    `func f(q, next *queue, p *int, all [][]int, n int, ok bool, fixed [2]int) {\n${loops.map((loop) => `for i := 0; ${loop}\n`).join("")}}`,
  );
  const types = "type queue struct {\n\tinner\n\tn, m int\n\tnext *queue\n}\n\ntype inner struct{ size int }\n";
  t.regex(
    await findsMarked(t, source + types, RANGE),
    /q.n is no longer tested each time round, and line 4 assigns q.n/,
  );
});

test("a condition that stays in the loop is not pointed out", async (t) => {
  const source = goFile("func f(n int) {\nfor n > 0 { n-- }\n}");
  await findsMarked(t, source, "for $A > $Z { $$$B } -> for { if $A <= $Z { break }; $$$B }");
  await findsMarked(t, source, "for $A > $Z { $$$B } -> for $Z < $A { $$$B }");
});

goTest("an argument that gives a call another type is pointed out", async (t) => {
  const source = goFile(
    "type flag bool",
    "func ptr(v int64) *int64 { return &v }\nfunc ptrInt(v int) *int { return &v }\nfunc ptrByte(v byte) *byte { return &v }",
    "func ptrFlag(v flag) *flag { return &v }\nfunc ptrAny(v any) *any { return &v }\nfunc list(v ...float64) []float64 { return v }",
    "func of[T any](v ...T) []T { return v }\nfunc use(any) {}\nfunc half(v float64) float64 { return v }",
    `func f(n int64, k int, b uint8, x float64) {
	use(ptr(42)) // here
	use(ptr(1 << k)) // here
	use(ptrFlag(true)) // here
	use(ptrFlag(k < 2)) // here
	use(ptrAny(k)) // here
	use(list(1, 2)) // here
	use(ptr(n))
	use(ptr(n + 1))
	use(ptrInt(42))
	use(ptrByte(b))
	use(list(1, x))
	use(list(1.5))
	use(half(2))
}`,
  );
  const pointers = ["ptr", "ptrInt", "ptrByte", "ptrFlag", "ptrAny"].map((name) => `${name}($X) -> new($X)`);
  const rules = [...pointers, "list($$$X) -> of($$$X)", "half($X) -> float64(*new($X))"];
  const messages = await findsMarked(t, source, rules, { verify: true });
  t.regex(messages, /^check this edit: the constant 42 now gives the type \*int to what was \*int64/);
});

goTest("a constant that gets another type in an interface is pointed out", async (t) => {
  const uses = [
    "use($X)",
    "use(any($X))",
    "use([]any{$X})",
    "m[0] = $X",
    "use(m[$X])",
    "use(m[0] == $X)",
    "c <- $X",
    "use(box{$X})",
    "use(box{v: $X})",
    "use(map[int]any{0: $X})",
  ];
  const declarations = uses.map((_, index) => `func old${index}(float64) {}`).join("\n");
  const calls = uses.map((_, index) => `old${index}(1) // here\nold${index}(1.5)\n`).join("");
  const source = goFile(
    "type box struct{ v any }\n\nfunc use(any) {}",
    declarations,
    `func f(m map[any]any, c chan any) {\n${calls}}`,
  );
  await findsMarked(
    t,
    source,
    uses.map((use, index) => `old${index}($X) -> ${use}`),
    { verify: true },
  );
});

goTest("so is one whose type was inferred and no longer is, and one in a statement", async (t) => {
  const source = goFile(
    "func ptr(v int64) *int64 { return &v }",
    "func f() any {\nprintln(new(1)) // here\nreturn ptr(2) // here\n}",
  );
  await findsMarked(t, source, ["return ptr($X) -> return (new($X))", "println(new($X)) -> println(ptr($X))"], {
    verify: true,
  });
});

goTest("a run that asks about types points out an edit that breaks its package", async (t) => {
  const rule = { rewrite: "loose($X) -> strict($X)", where: ["X is numeric"] };
  const helpers = "func loose(any) {}\n\nfunc strict(int) {}";
  const source = goFile(helpers, 'var _ int = ""', "func f(x float64) {\nloose(1)\nloose(x) // here\n}");
  t.regex(await findsMarked(t, source, rule), /the package no longer compiles: a.go:11: cannot use x/);
  // A package that only a later rule or another file's edit makes whole is not broken.
  const files = { "a.go": goFile("var old = 1"), "b.go": goFile("var _ = old") };
  t.deepEqual(
    (await applied(files, ["old -> fresh", rule])).places.filter((place) => place.startsWith("a.go")),
    [],
  );
});

goTest("a class of basic types goes by the underlying type", async (t) => {
  const values = ["n", "'a'", "uintptr(1)", "x", "1.5", "1i", '"s"', "n > 0", "nil", "&n", "g"];
  const source = goFile(
    "type count uint8\n\ntype score = float32",
    `func f[G ~int](n count, x score, g G) {\n${values.map((value) => `use(${value})\n`).join("")}}`,
    "func use(any) {}",
  );
  const conditions = ["integer", "float", "complex", "numeric", "string", "boolean", "not numeric"];
  const { messages } = await applied(
    source,
    conditions.map((word) => ({ rewrite: "use($X)", where: [`X is ${word}`], message: `${word}:$X` })),
  );
  const matched = (word) =>
    messages.split("\n").flatMap((line) => (line.startsWith(word) ? line.slice(word.length + 1) : []));
  t.deepEqual(conditions.map(matched), [
    values.slice(0, 3),
    ["x", "1.5"],
    ["1i"],
    values.slice(0, 6),
    ['"s"'],
    ["n > 0"],
    values.slice(6, 10),
  ]);
});

test("a rename says where a //go:generate line keeps the old name", async (t) => {
  const files = {
    "a.go": goFile("type Stage int", "func f() { output := 1; _ = output }"),
    "gen.go": goFile("//go:generate stringer -type=Kind,Stage -output=Stage.go", "//go:generate gen Stages output"),
    "mocks/doc.go": goFile("//go:generate mock p.Stage"),
    "other/a.go": goFile("//go:generate echo Stage"),
  };
  for (const rewrite of ["Stage -> Phase", "type Stage $T -> type Phase $T"]) {
    const { notes } = await run({ cwd: makeModule(files), transforms: [{ rewrite }, { rewrite: "output -> out" }] });
    t.deepEqual(
      notes.map(({ path, line, isWarning }) => [path, line, isWarning]),
      [
        ["gen.go", 3, true],
        ["mocks/doc.go", 3, true],
      ],
    );
    t.regex(notes[0].message, /still says Stage/);
  }
});

test("a file beside the renamed one that cannot be read does not stop the run", async (t) => {
  const cwd = makeModule({ "a.go": goFile("//go:generate stringer -type=Stage", "type Stage int") });
  fs.symlinkSync("missing", `${cwd}/b.go`);
  const { errors, notes } = await run({ cwd, paths: ["a.go"], transforms: [{ rewrite: "Stage -> Phase" }] });
  t.deepEqual(errors, []);
  t.true(notes.some(({ message }) => message.includes("still says Stage")));
});

import test from "ava";
import { edited, inFunction, queried, texts } from "../../helpers/script.js";

/** Pattern, then the lines that match, then the lines that do not. */
const MATCHES = [
  [
    "fmt.Println($$$A)",
    ["fmt.Println()", "fmt.Println(a)", "fmt.Println(a, b...)", "fmt. /* c */ Println(a)"],
    ["fmt.Print(a)", "x.fmt.Println(a)"],
  ],
  ["f($X)", ["f(a)", "f(a + b)", "f(a,\n)"], ["f()", "f(a, b)", "f(a...)", 'g("f(a)")']],
  ["f($X, $$$REST)", ["f(a)", "f(a, b, c)"], ["f()"]],
  ["f($$$FIRST, nil)", ["f(nil)", "f(a, b, nil)"], ["f(nil, a)"]],
  ["$X = $X", ["a.b[0] = a . b[ 0 ]"], ["a = b", "a += a", "a, b = a, b", 'm["a b"] = m["ab"]']],
  ["f($_, $_)", ["f(a, b)"], ["f(a)"]],
  ["a[b]($X)", ["a[b](c)"], ["a[c](b)"]],
  ["return $X", ["return a"], ["return", "return a, b"]],
  ["return $$$X", ["return", "return a, b"], ["a()"]],
  ["if $C { $$$BODY }", ["if a {\n}", "if a > b {\nc()\nd()\n}"], ["if a := b; a {\n}", "if a {\n} else {\n}"]],
  ["switch $X { $$$CASES }", ["switch a {\ncase 1:\nb()\ndefault:\n}"], ["switch {\n}"]],
  ["var $N $T", ["var a int", "var a map[string]int"], ["var a = 1", "var a int = 1", "var a, b int"]],
  ["for $K := range $X { $$$B }", ["for i := range a {\nb()\n}"], ["for i, v := range a {\n}"]],
  ["defer $F($$$A)", ["defer a.b.c(d)", "defer func() {}()"], ["go a()"]],
];
for (const [pattern, matching, others] of MATCHES) {
  test(`match ${pattern}`, async (t) => {
    t.deepEqual(await queried(inFunction(...others, ...matching), (root) => texts(root.match(pattern))), matching);
  });
}

test("operators match by the tree, not by the text", async (t) => {
  const source = inFunction("_ = a + b*c", "_ = a - b - c - d - e - f");
  t.deepEqual(await queried(source, (root) => texts(root.match("$A * $B"))), ["b*c"]);
  t.deepEqual(await queried(source, (root) => texts(root.match("$A - $B - f"))), ["a - b - c - d - e - f"]);
  t.deepEqual(await queried(source, (root) => texts(root.match("a - $B - $C - $D - $E - $F"))), [
    "a - b - c - d - e - f",
  ]);
});

test("patterns match declarations and types, and give their captures", async (t) => {
  const source =
    'package p\n\nimport "os"\n\nfunc A(x, y int, z os.File) error { return nil }\n\nfunc (r *T) B() {}\n\ntype T struct {\n\ta int\n\tb interface{}\n}\n';
  await queried(source, (root) => {
    const captured = [];
    root
      .match("func $NAME($$$PARAMS) error { $$$BODY }")
      .forEach((_, { NAME, PARAMS }) => captured.push(NAME.text, ...PARAMS.children.map(String)));
    t.deepEqual(captured, ["A", "x, y int", "z os.File"]);
    for (const pattern of [
      "func ($R *$T) $M() { $$$B }",
      "type $T struct { $$$F }",
      "interface{}",
      "os.File",
      "import $P",
    ])
      t.is(root.match(pattern).size(), 1, pattern);
  });
});

test("a pattern that is not Go is an error", async (t) => {
  for (const pattern of ["", "f(", "a +", "if {", "$", "$$X", "func $F(", "a b c", "x => y"]) {
    await t.throwsAsync(
      queried("package p\n", (root) => root.match(pattern)),
      { message: /is not a (Go|placeholder)/ },
      pattern,
    );
  }
  await t.throwsAsync(
    edited(inFunction("f(a)"), (root) => root.match("f($X)").replaceWith("g($Y)")),
    { message: /\$Y, which the pattern does not capture/ },
  );
});

/** Pattern, replacement, input, output. */
const REWRITES = [
  ["double($X)", "$X * 2", "_ = double(a + b)", "_ = (a + b) * 2"],
  ["double($X)", "$X * 2", "_ = double(a * b)", "_ = a * b * 2"],
  ["sub($A, $B)", "$A - $B", "_ = sub(a-b, c-d)", "_ = a - b - (c - d)"],
  ["sub($A, $B)", "$A - $B", "_ = 2 * sub(a, b)", "_ = 2 * (a - b)"],
  ["sub($A, $B)", "$A - $B", "_ = sub(sub(a, b), sub(c, sub(d, e)))", "_ = a - b - (c - (d - e))"],
  ["not($X)", "!$X", "_ = not(a == b)", "_ = !(a == b)"],
  ["neg($X)", "-$X", "_ = neg(-a)", "_ = -(-a)"],
  ["str($X)", "$X.String()", "_ = str(*p) + str(f(x))", "_ = (*p).String() + f(x).String()"],
  ["id($X)", "$X", "_ = id(a+b) * id(c)", "_ = (a + b) * c"],
  ["eq($A, $B)", "$A == $B", "if eq(a, T{}) {\n\t}", "if a == (T{}) {\n\t}"],
  ["f($$$A)", "g(ctx, $$$A)", "f()\n\tf(a, f(b))", "g(ctx)\n\tg(ctx, a, g(ctx, b))"],
  ["f($X)", "g($X, $X)", "f(f(a))", "g(g(a, a), g(a, a))"],
  ["f($$$A)", "g($$$A)", "f(\n\t\ta, // one\n\t\tb,\n\t)", "g(\n\t\ta, // one\n\t\tb,\n\t)"],
  ["f($A, $B)", "g($B, $A)", "f(a /* one */, b)", "g(b, a /* one */)"],
  [
    "if $C { $$$B }",
    "if $C {\n\tlog()\n\t$$$B\n}",
    "if a {\n\t\t// why\n\t\tb() // end\n\t}",
    "if a {\n\t\tlog()\n\t\t// why\n\t\tb() // end\n\t}",
  ],
  [
    "f($A, $B)",
    "g($B, $A)",
    "f(\n\t\ta, // one\n\t\t// about two\n\t\tb,\n\t)",
    "g(\n\t\t// about two\n\t\tb,\n\t\ta, // one\n\t)",
  ],
  ["f($$$A)", "f(ctx, $$$A, z)", "f(\n\t\ta, // one\n\t)", "f(\n\t\tctx,\n\t\ta, // one\n\t\tz,\n\t)"],
  ["f($A, $$$B)", "f($$$B)", "f(\n\t\ta, // one\n\t\tb, // two\n\t)", "f(\n\t\tb, // two\n\t)"],
  ["f($A, $B)", "f(g($A), $B)", "f(\n\t\ta, // one\n\t\tb,\n\t)", "f(\n\t\tg(a), // one\n\t\tb,\n\t)"],
  ["f($A, $B)", "$A + $B", "_ = f(\n\t\ta, // one\n\t\tb, // two\n\t)", "_ = a + b // one // two"],
  ["f($A)", "f(g($A))", "f(\n\t\ta, // one\n\t)", "f(\n\t\tg(a), // one\n\t)"],
  ["$A && $B", "$B && $A", "_ = a &&\n\t\tb", "_ = b &&\n\t\ta"],
  ["$X.a().b()", "$X.a().c(1)", "x.\n\t\ta(). // first\n\t\tb()", "x.\n\t\ta(). // first\n\t\tc(1)"],
  ["if $C { $$$B }", "$$$B", "if a { // why\n\t\tb() // end\n\t\t// last\n\t}", "// why\n\tb() // end\n\t// last"],
  ["$V := $X; return $V", "return $X", "v := b() // made\n\t// given\n\treturn v", "// given\n\treturn b() // made"],
  ["a(); b()", "a(); x(); b()", "a() // one\n\n\t// two\n\tb()", "a() // one\n\tx()\n\n\t// two\n\tb()"],
  ["a(); b(); c()", "a(); c()", "a()\n\t// about b\n\tb() // b\n\tc()", "a()\n\tc()"],
  ["old()", "now() // migrated", "use(old(), `\n`) // mine", "use(now(), `\n`) // mine // migrated"],
  ["old()", "// gone", "old()\n\ta()", "// gone\n\ta()"],
  ["half($P)", "1/$P", "_ = half(*p)", "_ = 1 / *p"],
  ["conv($T)", "$T(nil)", "_ = conv(*T)", "_ = (*T)(nil)"],
  [
    "if $$$H { $$$B }",
    "if $$$H { $$$B; done() }",
    "if a := b; a {\n\t\tc()\n\t}",
    "if a := b; a {\n\t\tc()\n\t\tdone()\n\t}",
  ],
  [
    "switch $$$H { $$$C }",
    "switch $$$H { $$$C; default: x() }",
    "switch a.(type) {\n\tcase T:\n\t}",
    "switch a.(type) {\n\tcase T:\n\tdefault:\n\t\tx()\n\t}",
  ],
  [
    "case 1: $$$B",
    "case 1, 2: x(); $$$B",
    "switch a {\n\tcase 1: // one\n\t\tb()\n\t}",
    "switch a {\n\tcase 1, 2: // one\n\t\tx()\n\t\tb()\n\t}",
  ],
  ["case A:", "case B:", "switch a {\n\tcase A:\n\t\tb()\n\t}", "switch a {\n\tcase B:\n\t\tb()\n\t}"],
  [
    "n int",
    "n int64",
    "var _ struct {\n\t\tn int `tag`\n\t}\n\tvar _ func(n int)",
    "var _ struct {\n\t\tn int64 `tag`\n\t}\n\tvar _ func(n int64)",
  ],
  ["Close() error", "Close(x T) error", "var _ interface{ Close() error }", "var _ interface{ Close(x T) error }"],
  ["a: $X, b: $Y", "b: $Y, a: $X", "_ = T{z: 0, a: 1, b: 2}", "_ = T{z: 0, b: 2, a: 1}"],
  ["*T", "*U", "var _ struct{ *T }", "var _ struct{ *U }"],
  ["$V := $X; return $V", "return $X", "a()\n\tv := b()\n\treturn v", "a()\n\treturn b()"],
];
for (const [pattern, replacement, input, output] of REWRITES) {
  test(`${JSON.stringify(replacement)} on ${JSON.stringify(input)}`, async (t) => {
    t.is(await edited(inFunction(input), (root) => root.match(pattern).replaceWith(replacement)), inFunction(output));
  });
}

test("a callback keeps a capture, by placeholder or by its text", async (t) => {
  for (const callback of [() => "g($X)", (_, { X }) => `g(${X.text})`, (_, { X }) => ["g(", X, ")"]]) {
    t.is(
      await edited(inFunction("f(f(f(a)))"), (root) => root.match("f($X)").replaceWith(callback)),
      inFunction("g(g(g(a)))"),
    );
  }
});

test("an edit in a capture that is dropped is an overlap", async (t) => {
  await t.throwsAsync(
    edited(inFunction("f(a, f(b, c))"), (root) => root.match("f($A, $B)").replaceWith("g($A)")),
    { message: /4:2 overlaps .* 4:7/ },
  );
});

test("one pattern matches every function and method, and keeps what each lacks", async (t) => {
  const heads = ["a()", "b[T any](x T) (n int, err error)", "(r *R) c() error"];
  const file = (first) => `package p\n${heads.map((head) => `\nfunc ${head} {\n${first}\twork()\n}\n`).join("")}`;
  const head = "func $$$R $F[$$$T]($$$P) $$$RESULTS";
  const trace = (root) => root.match(`${head} { $$$B }`).replaceWith(`${head} {\n\ttrace()\n\t$$$B\n}`);
  t.is(await edited(file(""), trace), file("\ttrace()\n"));
});

test("an import is matched inside a group", async (t) => {
  const file = (path) => `package p\n\nimport (\n\t"a/a"\n\t"${path}" // why\n)\n`;
  t.is(await edited(file("a/b"), (root) => root.match('import "a/b"').replaceWith('import "a/c"')), file("a/c"));
});

test("of several elements that fit between two runs, the first is taken", async (t) => {
  t.is(
    await edited(inFunction("f(a, nil, b, nil)"), (root) =>
      root.match("f($$$A, nil, $$$B)").replaceWith("f($$$A, 0, $$$B)"),
    ),
    inFunction("f(a, 0, b, nil)"),
  );
});

test("a run where no list is, is an error", async (t) => {
  for (const pattern of ["$$$A + b", "x.$$$F", "[]$$$T", "f($$$A...)", "$$$F(x)", "$$$X"])
    await t.throwsAsync(
      queried("package p\n", (root) => root.match(pattern)),
      { message: /is not in a list/ },
      pattern,
    );
});

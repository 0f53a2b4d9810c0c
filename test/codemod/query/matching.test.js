// Code that a pattern fits though it is written in another shape, and sequences that overlap.
import test from "ava";
import fc from "fast-check";
import { edited, inFunction, queried, texts } from "../../helpers/script.js";

const file = (...declarations) => `package p\n${declarations.map((each) => `\n${each}\n`).join("")}`;
const matched = (source, pattern) => queried(source, (root) => texts(root.match(pattern)));
const replaced = (source, pattern, code) => edited(source, (root) => root.match(pattern).replaceWith(code));

test("a conversion has no argument list", async (t) => {
  const source = inFunction("g([]byte(s))");
  t.is(await replaced(source, "$F($$$A)", "$F(ctx, $$$A)"), inFunction("g(ctx, []byte(s))"));
  t.deepEqual(await matched(source, "$F($X, $$$A)"), ["g([]byte(s))"]);
  t.deepEqual(await matched(source, "[]byte($$$A)"), ["[]byte(s)"]);
  t.deepEqual(await matched(source, "$F($X)"), ["g([]byte(s))", "[]byte(s)"]);
});

test("one placeholder does not take several parameters or fields", async (t) => {
  const source = file("func a(x, y int) {}", "func b(x int) {}", "type c struct{ x, y int }");
  t.deepEqual(await matched(source, "func $F($A) {}"), ["func b(x int) {}"]);
  t.deepEqual(await matched(source, "struct{ $A }"), []);
  t.deepEqual(await matched(source, "func $F($A, $B int) {}"), ["func a(x, y int) {}"]);
});

test("a declaration's pattern matches a line of a group", async (t) => {
  for (const [keyword, rest] of [
    ["var", "= "],
    ["const", "= "],
    ["type", ""],
    ["type", "= "],
  ]) {
    const source = (name) =>
      file(`${keyword} (\n\t// doc\n\ta ${rest}${name} // why\n\tb ${rest}B\n)`, `${keyword} c ${rest}${name}`);
    t.is(await replaced(source("A"), `${keyword} $N ${rest}A`, `${keyword} $N ${rest}Z`), source("Z"));
  }
  const group = inFunction("var (", "\ta = 1", "\tb = 2", ")");
  t.deepEqual(await matched(group, "const $N = $V"), []);
  t.is(await replaced(group, "var a = $V", ""), inFunction("var (", "\tb = 2", ")"));
  t.is(await replaced(group, "var $N = $V", "$N = $V"), group);
});

test("a run may be empty where Go then leaves out the punctuation", async (t) => {
  const loops = (x) => inFunction(`for range ${x} {`, "}", `for k, v := range ${x} {`, "}");
  t.is(await replaced(loops("a"), "for $$$K := range a {}", "for $$$K := range b {}"), loops("b"));
  const heads = (...results) => file(...results.map((each) => `func f()${each} { x() }`));
  const source = heads("", " error", " (int, error)", " int");
  t.is(
    await replaced(source, "func f() ($$$R, error) { x() }", "func f() ($$$R, bool, error) { x() }"),
    heads("", " (bool, error)", " (int, bool, error)", " int"),
  );
  t.is(await replaced(source, "func f() ($$$R) { x() }", "func f() ($$$R) { y() }"), source.replaceAll("x()", "y()"));
  t.deepEqual(await matched(file("func f() {}"), "func f() ($$$R, $LAST)"), []);
  t.is(
    await replaced(file("func f() {}"), "func f[$$$T]() {}", "func f[$$$T, U any]() {}"),
    file("func f[U any]() {}"),
  );
});

test("a placeholder may follow else", async (t) => {
  const source = inFunction("if a {", "} else if b {", "} else {", "\tc()", "}");
  const found = await queried(source, (root) => root.match("if $C { $$$A } else $E").map((_, { E }) => E));
  t.deepEqual(
    found.nodes().map(({ type }) => type),
    ["if_statement", "block"],
  );
});

test("a pattern that does not parse gets a position", async (t) => {
  for (const [pattern, message] of [
    ["f(1 2)", /unexpected 2 at column 5$/],
    ["  f($X,", /it ends too soon, at column \d$/],
    ["if a {\n  b(]\n}", /unexpected ] at line 2, column 5$/],
  ])
    await t.throwsAsync(matched("package p\n", pattern), { message });
});

const PAIR = "$V := open(); $$$M; $V.Close()";
test("sequences that cross or nest are all matched and replaced", async (t) => {
  for (const closes of [
    ["a.Close()", "b.Close()"],
    ["b.Close()", "a.Close()"],
  ]) {
    const source = inFunction("a := open() // one", "b := open()", "use(a, b)", ...closes, "done()");
    t.is((await matched(source, PAIR)).length, 2);
    t.is(
      await replaced(source, PAIR, "$V := open(); defer $V.Close(); $$$M"),
      inFunction("a := open() // one", "defer a.Close()", "b := open()", "defer b.Close()", "use(a, b)", "done()"),
    );
  }
});

test("sequences may share a statement that neither changes", async (t) => {
  const source = inFunction("a := open()", "b := open()", "return");
  const pattern = "$V := open(); $$$M; return";
  t.is(
    await replaced(source, pattern, "$V := start(); $$$M; return"),
    inFunction("a := start()", "b := start()", "return"),
  );
  await t.throwsAsync(replaced(source, pattern, "$V := open(); $$$M; $V.Close(); return"), {
    message: /5:2: another match has changed line 6/,
  });
});

test("sequences that cross cannot both be wrapped", async (t) => {
  const source = inFunction("a := open()", "b := open()", "a.Close()", "b.Close()");
  await t.throwsAsync(replaced(source, PAIR, "with(func($V T) { $$$M })"), { message: /overlaps/ });
});

test("a statement is not spelt out by two matches that start in turn", async (t) => {
  t.is((await matched(inFunction("a()", "a()", "a()", "a()", "a()"), "a(); a()")).length, 2);
  t.is((await matched(inFunction("b()", "b()", "a()"), "$$$BEFORE; a()")).length, 1);
});

test("passing over a run's impossible ends changes no match", async (t) => {
  const statement = fc.record({ call: fc.constantFrom("a", "b", "c"), name: fc.constantFrom("x", "y", "z") });
  const property = fc.asyncProperty(fc.array(statement, { maxLength: 40, size: "max" }), async (list) => {
    const next = (from, call, name) =>
      list.findIndex((each, at) => at > from && each.call === call && (name ?? each.name) === each.name);
    const ends = {
      "a($V); $$$M; b($V)": (at) => next(at, "b", list[at].name),
      "a($V); $$$_; b($W)": (at) => next(at, "b"),
      "a($V); $$$M; c($W); $$$N; b($V)": (at) => (next(at, "c") < 0 ? -1 : next(next(at, "c"), "b", list[at].name)),
    };
    const source = inFunction(...list.map(({ call, name }) => `${call}(${name})`));
    for (const [pattern, endOf] of Object.entries(ends)) {
      const starts = [...list.keys()].filter((at) => list[at].call === "a" && endOf(at) >= 0);
      const found = await queried(source, (root) => root.match(pattern).nodes());
      t.deepEqual(
        found.map(({ line, children }) => [line - 4, children.at(-1).line - 4]),
        starts.map((at) => [at, endOf(at)]),
      );
    }
  });
  await fc.assert(property, { seed: 20, numRuns: 100 });
});

test("a run at the end of a sequence takes the rest of the block, with or without a comment before it", async (t) => {
  const source = inFunction("a := open()", "b := open() // two", "use(a, b)");
  t.is(
    await replaced(source, "$V := open(); $$$REST", "$V := open(); $$$REST; $V.Close()"),
    inFunction("a := open()", "b := open() // two", "use(a, b)", "b.Close()", "a.Close()"),
  );
  t.is(await replaced(source, "$V := open(); $$$REST", "$V := f(); $$$REST"), source.replaceAll("open", "f"));
});

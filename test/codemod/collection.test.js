import test from "ava";
import { applyTransform } from "../../dist/js/testing.js";
import { edited, inFunction, queried, texts } from "../helpers/script.js";
import { makeModule } from "../helpers/tree.js";

const CALLS = inFunction("data := load(data, 1)", "for range data {", "\tsave(load(data))", "}");

test("find takes a type, and a predicate or a partial object", async (t) => {
  await queried(CALLS, (root) => {
    t.deepEqual(texts(root.find("call_expression")), ["load(data, 1)", "save(load(data))", "load(data)"]);
    t.is(root.find("identifier", { text: "data" }).size(), 4);
    t.deepEqual(texts(root.find("call_expression", { function: "save" })), ["save(load(data))"]);
    t.deepEqual(texts(root.find("call_expression", { function: { type: "identifier" }, arguments: /1/ })), [
      "load(data, 1)",
    ]);
    t.deepEqual(texts(root.find("call_expression", (call) => call.line === 4)), ["load(data, 1)"]);
  });
});

test("filter, map, closest, at and forEach chain, and give each node once", async (t) => {
  await queried(CALLS, (root, { j }) => {
    const calls = root.find("call_expression");
    t.deepEqual(texts(calls.map((call) => call.field("function"))), ["load", "save", "load"]);
    t.is(calls.closest("for_statement").size(), 1);
    t.deepEqual(texts(calls.at(-1)), ["load(data)"]);
    t.is(calls.at(7).size(), 0);
    t.deepEqual(texts(calls.filter({ text: /^s/ }).find("identifier")), ["save", "load", "data"]);
    const sizes = [];
    t.is(
      calls.forEach((call) => sizes.push(j(call).find("identifier").size())),
      calls,
    );
    t.deepEqual(sizes, [2, 3, 2]);
  });
});

test("a misspelt type or field is an error, even where nothing could match", async (t) => {
  await t.throwsAsync(
    queried("package p\n", (root) => root.find("call_expresion")),
    { message: /"call_expresion" is not a node type; try call_expression/ },
  );
  await t.throwsAsync(
    queried("package p\n", (root) => root.find("call_expression", { callee: "f" })),
    { message: /"callee" is not a field of call_expression/ },
  );
  await t.throwsAsync(
    queried(CALLS, (root) => root.find("block").nodes()[0].field("bdy")),
    { message: /"bdy" is not a field/ },
  );
});

test("toSource gives the whole file from any collection, with the edits of all", async (t) => {
  const transform = ({ source }, { j }) => {
    const root = j(source);
    root.find("int_literal").forEach((node) => j(node).replaceWith("2"));
    return root
      .find("identifier", { text: "save" })
      .replaceWith(({ text }) => text.toUpperCase())
      .toSource();
  };
  t.is((await applyTransform(transform, CALLS)).source, CALLS.replace("1", "2").replace("save", "SAVE"));
});

test("an overlap names both places", async (t) => {
  await t.throwsAsync(
    edited(CALLS, (root) => root.find("call_expression").replaceWith("x")),
    { message: /replacement at 6:3 overlaps the replacement at 6:8/ },
  );
  const twice = (root) => root.find("int_literal").replaceWith("2").replaceWith("3");
  await t.throwsAsync(edited(CALLS, twice), { message: /4:21 overlaps .* 4:21/ });
  const inRemoved = (root) => root.find("for_statement").remove().find("identifier").replaceWith("x");
  await t.throwsAsync(edited(CALLS, inRemoved), { message: /removal at 5:2 overlaps/ });
});

test("a result with a new syntax error is refused, and one that was there already is not", async (t) => {
  await t.throwsAsync(
    edited(CALLS, (root) => root.find("int_literal").replaceWith("1 +")),
    { message: /4:21: .*new syntax error/ },
  );
  await t.throwsAsync(
    applyTransform(({ source }) => source.replace("}", ""), CALLS),
    { message: /new syntax error/ },
  );
  await t.throwsAsync(
    applyTransform(({ source }, { j }) => j(source), CALLS),
    { message: /call toSource/ },
  );
  const broken = `${CALLS}\nfunc g( {\n`;
  t.is(await edited(broken, (root) => root.find("int_literal").replaceWith("2")), broken.replace("1", "2"));
  await t.throwsAsync(
    edited(broken, (root) => root.find("int_literal").replaceWith("1 +")),
    { message: /new syntax error/ },
  );
});

test("a declaration that does not parse is reported, and the others are searched", async (t) => {
  const source = "package p\n\nfunc a() { use(6 * ) }\n\nfunc b() { use(1) }\n";
  const result = await applyTransform(
    ({ source }, { j }) => j(source).match("use($X)").replaceWith("take($X)").toSource(),
    source,
  );
  t.is(result.source, source.replace("use(1)", "take(1)"));
  t.like(result.findings, [{ line: 3, code: "syntax-error" }]);
});

test("a gap that cannot hold a match is reported if it is plainly broken, or the file changes or is small", async (t) => {
  const large = `${CALLS}\n// ${"x".repeat(5000)}\n`;
  const gapsIn = async (source, edit = (loops) => loops) => {
    const transform = ({ source }, { j }) => edit(j(source).find("for_statement")).toSource();
    return (await applyTransform(transform, source)).findings.map(({ code }) => code);
  };
  for (const declaration of ["func g( {", "stray()"]) {
    t.deepEqual(await gapsIn(large + declaration), ["syntax-error"], declaration);
  }
  t.deepEqual(await gapsIn(`${large}var x = = 1`, (loops) => loops.remove()), ["syntax-error"]);
  t.deepEqual(await gapsIn(`${CALLS}var x = = 1`), ["syntax-error"]);
});

const REMOVALS = {
  "takes the line and leaves the neighbours' comments": [
    inFunction("a() // first", "debug() // own", "// about b", "b()"),
    inFunction("a() // first", "// about b", "b()"),
  ],
  "leaves one blank line of two": [
    inFunction("a()", "", "debug()", "debug()", "", "b()"),
    inFunction("a()", "", "b()"),
  ],
  "takes a semicolon": [
    "package p\n\nfunc f() { a(); debug(); b(); debug() }\n",
    "package p\n\nfunc f() { a(); b() }\n",
  ],
  "takes a comma": [inFunction("use(debug(), a, debug(), b, debug(), debug())"), inFunction("use(a, b)")],
  "takes an element's line": [
    inFunction("_ = []int{", "\tdebug(),", "\ta, // kept", "\tdebug(),", "}"),
    inFunction("_ = []int{", "\ta, // kept", "}"),
  ],
  "empties a header": [inFunction("if debug(); ok {", "}"), inFunction("if ok {", "}")],
  "allows one removal in another": [inFunction("debug(debug())", "a()"), inFunction("a()")],
};
for (const [title, [input, expected]] of Object.entries(REMOVALS)) {
  test(`remove ${title}`, async (t) => {
    const remove = (root) => root.match("debug($$$A)").remove();
    t.is(await edited(input, remove), expected);
    t.is(await edited(input.replaceAll("\n", "\r\n"), remove), expected.replaceAll("\n", "\r\n"));
  });
}

test("remove takes a declaration's own doc comment, and realigns a struct", async (t) => {
  const source =
    "package p\n\n// Helpers follow.\n\n// old is unused.\nfunc old() {}\n\ntype T struct {\n\ta       int // kept\n\tlongest int\n}\n\nfunc old2() {}\n";
  const result = await edited(source, (root) => {
    root.find("function_declaration", { name: /^old/ }).remove();
    root.find("field_declaration", { name: "longest" }).remove();
  });
  t.is(result, "package p\n\n// Helpers follow.\n\ntype T struct {\n\ta int // kept\n}\n");
});

test("inserted statements take the indentation and line ends of the file", async (t) => {
  const input = inFunction("if ok {", "\t// about work", "\twork() // trailing", "}");
  const expected = inFunction(
    "if ok {",
    "\tlock()",
    "\t// about work",
    "\twork() // trailing",
    "\tif err != nil {",
    "\t\treturn",
    "\t}",
    "}",
  );
  const insert = (root) => root.match("work()").insertBefore("lock()").insertAfter("if err != nil {\n\treturn\n}");
  for (const saved of [
    (text) => text,
    (text) => text.replaceAll("\n", "\r\n"),
    (text) => text.replaceAll("\t", "    "),
  ]) {
    t.is(await edited(saved(input), insert), saved(expected));
  }
});

test("insertion knows declarations, arguments and one-line bodies", async (t) => {
  const source = "package p\n\n// f works.\nfunc f() { use(a) }\n";
  const result = await edited(source, (root) => {
    root
      .find("function_declaration")
      .insertBefore("var x=1")
      .insertBefore("//\n//go:noinline")
      .insertAfter("func g(){}");
    root.find("identifier", { text: "a" }).insertBefore("ctx").insertAfter("z");
    root.match("use($X)").insertAfter("done()");
  });
  t.is(
    result,
    "package p\n\nvar x = 1\n\n// f works.\n//\n//go:noinline\nfunc f() { use(ctx, a, z); done() }\n\nfunc g() {}\n",
  );
});

test("inserting beside a removed statement takes its place", async (t) => {
  t.is(
    await edited(inFunction("a()", "b()", "c()"), (root) => root.match("b()").insertAfter("x()").remove()),
    inFunction("a()", "x()", "c()"),
  );
});

test("a raw string keeps its content, and a dollar in text stays text", async (t) => {
  t.is(
    await edited(inFunction("use(1)"), (root) => root.match("use($X)").replaceWith('use(`a\n$X`, "$X", $X)')),
    'package p\n\nfunc f() {\n\tuse(`a\n$X`, "$X", 1)\n}\n',
  );
  t.is(
    await edited(inFunction('use("a")'), (root) =>
      root.find("interpreted_string_literal_content").replaceWith("$HOME"),
    ),
    inFunction('use("$HOME")'),
  );
});

test("an unformatted file keeps every byte outside the edit", async (t) => {
  const source = "package p\nvar  messy=1\n\ntype T struct {\n\ta int // one\n\tb int // two\n}\n";
  t.is(
    await edited(source, (root) => root.find("field_identifier", { text: "a" }).replaceWith("longer")),
    source.replace("a int", "longer int"),
  );
});

test("resolve, references and constness see scopes, other files and imports", async (t) => {
  const cwd = makeModule({
    "other.go": "package p\n\nconst limit = 3\n\nvar count int\n",
    "lib/lib.go": "package lib\n\nfunc Do() {}\n",
  });
  const source =
    'package p\n\nimport l "example.test/demo/lib"\n\nfunc f(n int) {\n\tuse(n, limit, count, l.Do, len, nowhere, limit+1, func(n int) { _ = n })\n}\n';
  await queried(
    source,
    (root) => {
      const args = root.find("argument_list").nodes()[0].children;
      t.deepEqual(
        args.slice(0, 6).map((node) => root.resolve(node).kind),
        ["variable", "constant", "variable", "function", "predeclared", "unknown"],
      );
      t.like(root.resolve(args[0]), { local: true, node: { line: 5, text: "n" } });
      t.deepEqual(root.resolve(args[3].field("operand")), { kind: "package", path: "example.test/demo/lib" });
      t.deepEqual(root.references(args[0]).nodes(), [args[0]]);
      t.is(root.references(args[1]).size(), 2);
      t.deepEqual(
        [args[6], args[2], args[5]].map((node) => root.constness(node).kind),
        ["constant", "not-constant", "unknown"],
      );
    },
    { cwd, path: "f.go" },
  );
});

test("references leaves out a key that names a field, wherever the literal's type comes from", async (t) => {
  const types = "type P struct{ x int }\ntype Ps []*P\ntype M map[int]int\ntype Of[T any] []T\n";
  const usesOfX = {
    "P{x: x}": 1,
    "[]P{{x: x}}": 1,
    "Ps{{x: x}}": 1,
    "Of[P]{{x: x}}": 1,
    "[][2]P{{1: {x: x}}}": 1,
    "map[P]M{{x: 1}: {x: 2}}": 1,
    "[]M{{x: x}}": 2,
    "Of[M]{{x: x}}": 2,
    "[]undeclared{{x: x}}": 2,
  };
  for (const [literal, count] of Object.entries(usesOfX)) {
    const source = `package p\n\n${types}\nfunc f(x int) any { return ${literal} }\n`;
    const parameter = (root) => root.find("parameter_declaration").nodes()[0].field("name");
    t.is(await queried(source, (root) => root.references(parameter(root)).size()), count, literal);
  }
});

test("remember calls a function once for each node, of any file, whichever collection is asked", async (t) => {
  const cwd = makeModule({ "b.go": "package p\n\nvar b int\n" });
  const calls = [];
  const make = (node, within) => void calls.push([node.text, within.fileName(), within.size()]);
  const ask = (root, { j }) => {
    const [own] = root.find("identifier").nodes();
    const [sibling] = root.siblings();
    const [other] = sibling.find("identifier").nodes();
    for (const collection of [root, j(own), sibling]) for (const node of [own, other]) collection.remember(node, make);
    t.deepEqual(calls, [
      ["a", "a.go", 1],
      ["b", "b.go", 1],
    ]);
    t.is(root.remember(own, String), "a");
    t.throws(() => root.remember("a", make), { message: "remember takes a node and a function" });
  };
  await queried("package p\n\nvar a int\n", ask, { cwd, path: "a.go" });
});

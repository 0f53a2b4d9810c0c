// `root.query`, which runs tree-sitter's queries and gives our nodes.
import test from "ava";
import { applyTransform } from "../../../dist/js/testing.js";
import { edited, inFunction, queried, texts } from "../../helpers/script.js";

const found = (source, query) => queried(source, (root) => texts(root.query(query)));

/** The texts that a query finds, and the findings that it leaves. */
async function searched(source, query) {
  let matches;
  const { findings } = await applyTransform(
    (file, { j }) => void (matches = texts(j(file.source).query(query))),
    source,
  );
  return { matches, places: findings.map(({ line, code }) => `${line} ${code}`), findings };
}

test("alternatives, anchors, negated fields and predicates select as in tree-sitter", async (t) => {
  const source = inFunction("defer a(1, 2)", "go b(3, 3)", "c()", "if d {", "}");
  const cases = {
    "[(defer_statement) (go_statement)] @match": ["defer a(1, 2)", "go b(3, 3)"],
    "(argument_list . (_) @match)": ["1", "3"],
    "(if_statement !alternative condition: (_) @match)": ["d"],
    "(argument_list (_) @a (_) @b (#eq? @a @b)) @match": ["(3, 3)"],
    '((identifier) @match (#any-of? @match "a" "c"))': ["a", "c"],
    '((identifier) @match (#not-match? @match "^[a-c]"))': ["f", "d"],
    '((identifier) @match (#eq? @match "c") (#set! "priority" "1") (#strip! @match "c"))': ["c"],
    '(go_statement "go" @_word) @match ; (#unknown? @match)': ["go b(3, 3)"],
  };
  for (const [query, expected] of Object.entries(cases)) t.deepEqual(await found(source, query), expected, query);
});

test("captures are the nodes that find gives, and can be asked about", async (t) => {
  await queried(inFunction("const n = 1", "_ = n + 2"), (root) => {
    const sums = root.query('(binary_expression left: (_) @left operator: "+" @sign) @match');
    t.is(sums.size(), 1);
    sums.forEach((sum, { left, sign, ...others }) => {
      t.is(sum, root.find("binary_expression").nodes()[0]);
      t.is(sign, sum.field("operator"));
      t.is(root.resolve(left).kind, "constant");
      t.deepEqual(others, {});
    });
    t.is(root.query("(source_file) @match").nodes()[0], root.nodes()[0]);
  });
});

test("a capture with * or + is a run, and one with ? may be missing", async (t) => {
  const source = "package p\n\n// a\n// b\nfunc f() int\n\nfunc g()\n";
  const query = "((comment)* @doc . (function_declaration result: (_)? @result) @match)";
  const seen = [];
  await queried(source, (root) =>
    root.query(query).forEach((_, { doc, result }) => seen.push([doc.type, doc.children.map(String), result?.text])),
  );
  t.deepEqual(seen, [
    ["run", ["// a", "// b"], "int"],
    ["run", [], undefined],
  ]);
  t.deepEqual(await found(source, "((comment)+ @match . (function_declaration))"), ["// a", "// b"]);
});

test("a run goes on over the commas and line ends of a list", async (t) => {
  const all = "(call_expression arguments: (argument_list (_)* @all)) @match";
  t.is(
    await edited(inFunction("g(a, /* c */ b, d)", "g()"), (root) => root.query(all).replaceWith("h($all)")),
    inFunction("h(a, /* c */ b, d)", "h()"),
  );
  const cases = {
    "(statement_list (_)+ @run) @match": ["g(a, b, 1, c)", "h()"],
    "(argument_list (identifier)+ @run) @match": ["a", "b"],
    "(argument_list . (_) @first (_)* @run) @match": ["b", "1", "c"],
  };
  for (const [query, expected] of Object.entries(cases)) {
    await queried(inFunction("g(a, b, 1, c)", "h()"), (root) => {
      const runs = [];
      root.query(query).forEach((_, { run }) => runs.push(run.children.map(String)));
      t.deepEqual(runs[0], expected, query);
    });
  }
});

test("a replacement names captures as it does a pattern's, and keeps their grouping", async (t) => {
  const query = '(call_expression function: (_) @f (#eq? @f "twice") arguments: (argument_list (_) @x)) @match';
  t.is(
    await edited(inFunction("_ = twice(a + twice(b))"), (root) => root.query(query).replaceWith("2 * $x")),
    inFunction("_ = 2 * (a + 2*b)"),
  );
});

test("a replacement that names a missing capture says where", async (t) => {
  const query = "(call_expression arguments: (argument_list (_)? @x)) @match";
  const result = edited(inFunction("g(1)", "g()"), (root) => root.query(query).replaceWith("h($x)"));
  await t.throwsAsync(result, { message: /uses \$x, which the query did not capture on line 5/ });
});

test("a collection's query gives its own nodes and what is inside them", async (t) => {
  await queried("package p\n\nfunc f() { a() }\n\nfunc g() { b() }\n", (root) => {
    const call = root.find("call_expression").at(1);
    t.deepEqual(texts(call.query("[(identifier) (call_expression) (expression_statement)] @match")), ["b()", "b"]);
    t.throws(() => root.find("go_statement").query("(nothing) @match"));
  });
});

test("offsets are right after a byte-order mark, other scripts and CRLF", async (t) => {
  const lines = ["// é😀 one", ...Array(3000).fill("_ = '😀'"), "世界(`\n`, ``) // two"];
  const source = `\uFEFF${inFunction(...lines).replaceAll("\n", "\r\n")}`;
  t.deepEqual(await found(source, '((comment) @match (#match? @match "(one|two)$"))'), ["// é😀 one", "// two"]);
  t.deepEqual(await found(source, "(call_expression) @match"), ["世界(`\r\n`, ``)"]);
  t.like(await searched(source, "(raw_string_literal_content) @match"), { matches: ["\r\n", ""], places: [] });
});

test("a bad query is an error with its position", async (t) => {
  const cases = {
    "(call_expression) @match\n  (é": /at 2:4: /,
    "; é😀\n(call_expresion) @match": /at 2:2: .*no node type "call_expresion"/,
    "(call_expression callee: (_)) @match": /at 1:18: .*no field "callee"/,
    "(block (identifier)) @match": /at 1:8: .*never has such a node/,
    '((identifier) @match (#eq? @other "a"))': /at 1:29: .*@other/,
    '((identifier) @match (#eq? @match ")") (#match? @match "(") (#eq? @match "b"))': /at 1:40: .*regular expression/,
    "((identifier) @match (#eq? @match))": /at 1:22: .*arguments/,
    '((identifier) @match (#lua-match? @match "a"))': /at 1:22: #lua-match\? is not a predicate/,
    [String.raw`((identifier) @match (#match? @match "^\\p{Lu}"))`]: /at 1:22: .*has no \\\\p\{Lu\}/,
    '((identifier) @match (#not-match? @match "[[:upper:]]"))': /at 1:22: .*has no \[:upper:\]/,
    '(identifier) @match (#eq? @match "a")': /at 1:21: #eq\? is outside the pattern that captures @match/,
    '(comment) @c ((identifier) @match (#eq? @c "a"))': /at 1:35: .*captures @c;/,
    [String.raw`((identifier) @match (#match? @match "\\d\w"))`]: /at 1:22: .*backslash of \\w; write \\\\w/,
    [String.raw`((identifier) @match (#match? @match "a\.b"))`]: /backslash of \\\./,
    "(identifier) @name": /no @match/,
    "": /no @match/,
  };
  for (const [query, message] of Object.entries(cases)) await t.throwsAsync(found(inFunction(), query), { message });
});

test("a declaration that the grammar cannot read is reported, and the rest is searched", async (t) => {
  const source = "package p\n\n// a\nvar a = g(new(1))\nvar b = h()\nvar c = i(;)\nvar d = j()\n";
  t.like(await searched(source, "(call_expression) @match"), {
    matches: ["h()", "j()"],
    places: ["4 not-searched", "6 syntax-error"],
  });
  t.deepEqual(await found(source, "((comment) @match . (var_declaration))"), []);
  const ignored = source.replace("// a", "// stringer-migrate:ignore");
  t.deepEqual((await searched(ignored, "(call_expression) @match")).places, ["6 syntax-error"]);
});

test("a sum too deep for a query is reported, and a list as long is searched", async (t) => {
  const source = `package p\n\nvar _ = a${" + 1".repeat(66_000)}\n\nvar _ = []int{${"1, ".repeat(33_000)}b}\n`;
  const query = '((identifier) @match (#not-eq? @match "_"))';
  t.like(await searched(source, query), { matches: ["b"], places: ["3 not-searched"] });
});

test("a capture with no node of ours is reported", async (t) => {
  const keyword = await searched(inFunction("defer g()"), '"defer" @match');
  t.like(keyword, { matches: [], places: ["4 not-searched"] });
  t.regex(keyword.findings[0].message, /@match is the token "defer"/);
  const misread = await searched(inFunction("_ = *(*[4]int)(p)"), "(pointer_type) @match");
  t.like(misread, { matches: ["*[4]int"], places: ["4 not-searched"] });
});

test("a misreading is reported where it could change the query's answer, and only there", async (t) => {
  const lines = [
    "var hs []func(int)",
    "g[int](1)",
    "hs[i](2)",
    "g[int]()",
    "_ = new(s.n)",
    "_ = *(*[4]int)(p)",
    "panic(3)",
  ];
  const source = `${inFunction(...lines)}\nfunc g[T any](...T) {}\n\nvar s struct{ n int }\nvar i int\n`;
  const calling = (test) => `(call_expression function: (identifier) @f (${test})) @match`;
  const cases = {
    "(call_expression) @match": [5, 6],
    [calling('#eq? @f "g"')]: [5, 7],
    [calling('#match? @f "^g$"')]: [5, 7],
    [calling('#any-of? @f "panic" "print"')]: [],
    [calling('#not-eq? @f "g"')]: [],
    '((identifier) @match (#eq? @match "hs"))': [6],
    "[(selector_expression) (unary_expression)] @match": [8, 9],
    "(index_expression) @match": [6, 7],
    "(call_expression !type_arguments) @match": [6, 7],
    "(source_file (package_clause) (_ (block (_ (_ (call_expression) @match)))))": [5, 6],
    "((var_declaration) (expression_statement (call_expression) @match))": [5, 6],
    "(defer_statement (call_expression) @match)": [],
    "(function_declaration name: (identifier) @match)": [],
    "[(int_literal) (statement_list) (source_file)] @match": [],
    "(expression_statement (_expression) @match)": [],
  };
  for (const [query, expected] of Object.entries(cases)) {
    const { places } = await searched(source, query);
    t.deepEqual(
      places,
      expected.map((line) => `${line} not-searched`),
      query,
    );
  }
  const { findings } = await searched(source, "(index_expression) @match");
  t.regex(findings[0].message, /this index_expression, so the query may have missed it/);
  const mistaken = await searched(source, "(type_conversion_expression) @match");
  t.regex(mistaken.findings[0].message, /this call_expression matches only because/);
});

test("each known misreading is reported to a query that it could affect", async (t) => {
  const cases = {
    "_ = x[x[x[x]]]; _ = x.a[x.b][x.c]": "(index_expression) @match",
    "var _ chan<- chan int": "(channel_type) @match",
    "g(); ; ;": "(empty_statement) @match",
    "_ = <-chan int(x)": "(unary_expression) @match",
    "_ = new(x[x])": "(index_expression) @match",
    "_ = x[x.a]()": "(selector_expression) @match",
    "var _ func(a, b, c, d, e, f, g, h, i, j int)": "(parameter_declaration name: (_) @match)",
  };
  for (const [line, query] of Object.entries(cases)) {
    const { places } = await searched(inFunction("var x any", line), query);
    t.deepEqual([...new Set(places)], ["5 not-searched"], line);
  }
});

test("a script can use more queries than are kept compiled", async (t) => {
  await queried(inFunction("a0()"), (root) => {
    const counts = Array.from({ length: 70 }, (_, at) => root.query(`((_) @match (#eq? @match "a${at}"))`).size());
    t.deepEqual(counts, [1, ...Array(69).fill(0)]);
  });
});

test("a subtype can be named with its supertype", async (t) => {
  t.deepEqual(await found(inFunction("_ = a + 1"), "(binary_expression (_expression/identifier) @match)"), ["a"]);
});

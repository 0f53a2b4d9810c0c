// Edits that would change the meaning of other code are mended or refused.
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { edited, inFunction } from "../../helpers/script.js";
import { makeModule } from "../../helpers/tree.js";

const EMBED = "package p\n\n// page is shown.\n//\n//go:embed page.html\nvar page string\n\nvar other string\n";
const LOOP = ["rows:", "for a {", "\tcontinue rows", "}"];
const labeled = (...lines) => inFunction(...lines).replace("\trows:", "rows:");

const REFUSED = {
  "removing a branch that has more after it": [
    inFunction("if a {", "} else if b {", "} else {", "}"),
    (root) => root.find("if_statement", { condition: "b" }).remove(),
  ],
  "removing a value that is repeated": [
    "package p\n\nconst (\n\tA = 1\n\tB = 2\n\tC\n)\n",
    (root) => root.find("const_spec", { name: "B" }).remove(),
  ],
  "two statements for a returned call": [inFunction("return a()"), (root) => root.match("a()").replaceWith("b()\na()")],
  "a comment that ends a return": [inFunction("return a()"), (root) => root.match("a()").replaceWith("// why\nb()")],
  "a comment for a deferred call": [inFunction("defer a()", "b()"), (root) => root.match("a()").replaceWith("// gone")],
  "removing what is returned": [inFunction("return a()"), (root) => root.match("a()").remove()],
  "removing a loop's condition": [inFunction("for a() {", "}"), (root) => root.match("a()").remove()],
  "removing an operand": [inFunction("_ = b + a()", "c()"), (root) => root.match("a()").remove()],
  "two statements after else": [
    inFunction("if a {", "} else if b {", "}"),
    (root) => root.match("if b {}").replaceWith("if b {}\nc()"),
  ],
  "a quote in a string": [
    inFunction('a("x")'),
    (root) => root.find("interpreted_string_literal_content").replaceWith('", "'),
  ],
  "a name that takes its neighbour's type": [
    "package p\n\nfunc f(a int, b T) {}\n",
    (root) => root.match("a int").replaceWith("a"),
  ],
  "code that closes its block": [
    inFunction("if x {", "\ta()", "}"),
    (root) => root.match("a()").replaceWith("a()\n}\nif y {"),
  ],
  "a block in place of a loop that is continued": [
    labeled(...LOOP),
    (root) => root.match("for a { $$$B }").replaceWith("if a { $$$B }"),
  ],
  "a new statement between a loop and its label for goto": [
    labeled(...LOOP, "goto rows"),
    (root) => root.match("for a { $$$B }").replaceWith("b()\nfor a { $$$B }"),
  ],
  "a label for both goto and continue": [
    labeled(...LOOP, "goto rows"),
    (root) => root.find("for_statement").insertBefore("b()"),
  ],
  "type parameters that read as a length": [
    "package p\n\ntype A[P any] struct{}\n",
    (root) => root.find("type_constraint").replaceWith("*T"),
  ],
  "a directive left out": [
    "package p\n\nvar (\n\t//go:embed a\n\ta string\n)\n",
    (root) => root.find("var_declaration").replaceWith("var a []byte"),
  ],
};
for (const [title, [source, edit]] of Object.entries(REFUSED)) {
  test(`refused: ${title}`, (t) =>
    t.throwsAsync(edited(source, edit), { message: /^<stdin>:\d+:\d+: .*cannot edit here/ }));
}

const MENDED = {
  "a statement keeps its comments when others are put around it": [
    inFunction("//lint:ignore X", "old(a) //nolint"),
    (root) => root.match("old($X)").replaceWith("pre(); old($X); post()"),
    inFunction("pre()", "//lint:ignore X", "old(a) //nolint", "post()"),
  ],
  "a doc comment stays above, also after a semicolon": [
    "package p\n\n// T doc.\ntype T int\n",
    (root) => root.match("type T int").replaceWith("type ID int; type T ID"),
    "package p\n\ntype ID int\n\n// T doc.\ntype T ID\n",
  ],
  "a removed field takes its doc comment": [
    "package p\n\ntype T struct {\n\t// A doc.\n\tA int\n\tB int\n}\n",
    (root) => root.match("A int").remove(),
    "package p\n\ntype T struct {\n\tB int\n}\n",
  ],
  "a comment does not split a header": [
    inFunction("err := g() // why", "if err != nil {", "\treturn", "}"),
    (root) => root.match("err := $X; if err != nil { $$$B }").replaceWith("if err := $X; err != nil { $$$B }"),
    inFunction("if err := g(); err != nil { // why", "\treturn", "}"),
  ],
  "a variable that the new code declares is no package": [
    'package p\n\nimport neturl "net/url"\n\nfunc f() {\n\thost(a)\n}\n',
    (root) => root.match("host($X)").replaceWith("url, _ := url.Parse($X)\nuse(url.Host)").addImport("net/url"),
    'package p\n\nimport neturl "net/url"\n\nfunc f() {\n\turl, _ := neturl.Parse(a)\n\tuse(url.Host)\n}\n',
  ],
  "an operator that binds tighter": [
    inFunction("_ = a + b + c"),
    (root) => root.find("operator", { text: "+" }).at(1).replaceWith("*"),
    inFunction("_ = (a + b) * c"),
  ],
  "the only expression of a list": [
    inFunction("x -= a + b"),
    (root) => root.find("assignment_statement").replaceWith((node) => ["x = x - ", node.field("right")]),
    inFunction("x = x - (a + b)"),
  ],
  "the value of an element": [
    inFunction("_ = T{K: a + b}"),
    (root) => root.find("literal_element", { text: "a + b" }).replaceWith((node) => [node, " * 10"]),
    inFunction("_ = T{K: (a + b) * 10}"),
  ],
  "a statement that becomes an operand": [
    inFunction("<-c"),
    (root) => root.find("expression_statement").replaceWith((node) => [node, ".Close()"]),
    inFunction("(<-c).Close()"),
  ],
  "a literal whose address is taken": [
    inFunction("_ = T{1}.x"),
    (root) => root.find("type_identifier").replaceWith((node) => ["&", node]),
    inFunction("_ = (&T{1}).x"),
  ],
  "a literal in an initializer": [
    inFunction("if err := g(a); err != nil {", "}"),
    (root) => root.match("g($A)").replaceWith("T{$A}.m()"),
    inFunction("if err := (T{a}.m()); err != nil {", "}"),
  ],
  "an insertion before a removed argument": [
    inFunction("g(1, 2)", "g(2, 1)", "g(2)"),
    (root) => root.match("2").remove().insertBefore("3"),
    inFunction("g(1, 3)", "g(3, 1)", "g(3)"),
  ],
  "insertions on both sides of a removed argument": [
    inFunction("g(1, 2)", "g(2, 1)", "g(2)"),
    (root) => root.match("2").insertAfter("4").insertBefore("3").remove(),
    inFunction("g(1, 3, 4)", "g(3, 4, 1)", "g(3, 4)"),
  ],
  "a type parameter that would read as a length": [
    "package p\n\ntype A[P *T, Q any] struct{}\n",
    (root) => root.find("type_parameter_declaration").at(1).remove(),
    "package p\n\ntype A[P *T,] struct{}\n",
  ],
  "arguments that come to stand on one line": [
    inFunction("h(g(", "\ta, // A", "\tb, // B", "), 1)"),
    (root) => root.match("g($A, $B)").replaceWith("$A.m($B)"),
    inFunction("h(a.m(b), 1) // A // B"),
  ],
  "a callback's text": [
    inFunction("_ = f(a + b)"),
    (root) => root.match("f($X)").replaceWith((_, { X }) => `${X.text} * 2`),
    inFunction("_ = (a + b) * 2"),
  ],
  "a statement before a named loop": [
    labeled(...LOOP),
    (root) => root.find("for_statement").insertBefore("b()"),
    labeled("b()", ...LOOP),
  ],
  "a named loop that is wrapped": [
    labeled(...LOOP),
    (root) => root.match("for a { $$$B }").replaceWith("if b {\nfor a { $$$B }\n}"),
    inFunction("if b {", "rows:", "\tfor a {", "\t\tcontinue rows", "\t}", "}"),
  ],
  "a removed loop takes its label": [
    labeled(...LOOP, "b()"),
    (root) => root.find("for_statement").remove(),
    inFunction("b()"),
  ],
  "a removed declaration takes its directive": [
    EMBED.replace("// page is shown.\n//\n", ""),
    (root) => root.match("var page string").remove(),
    "package p\n\nvar other string\n",
  ],
  "a declaration written before one with a directive": [
    EMBED,
    (root) => root.match("var page $T").replaceWith("var first int\n\nvar page $T"),
    EMBED.replace("// page", "var first int\n\n// page"),
  ],
  "an unformatted file keeps the layout of what is kept": [
    "package p\nvar  v = f( a+b ,c )\n",
    (root) => root.match("f($$$A)").replaceWith("g($$$A)"),
    "package p\nvar  v = g( a+b ,c )\n",
  ],
};
for (const [title, [source, edit, expected]] of Object.entries(MENDED)) {
  test(`mended: ${title}`, async (t) => t.is(await edited(source, edit), expected));
}

test("every place that is refused is an error with its line and the new text", async (t) => {
  const cwd = makeModule({ "a.go": inFunction("defer a(1)", "a(2)", "go a(3)", "return a(4)") });
  const transform = ({ source }, { j }) => j(source).match("a($X)").replaceWith("b()\na($X)").toSource();
  const { errors } = await run({ cwd, transforms: [transform] });
  t.deepEqual(
    errors.map(({ path, line }) => `${path}:${line}`),
    ["a.go:4", "a.go:6", "a.go:7"],
  );
  t.regex(errors[1].message, /line: +go a\(3\)\nnew text: +b\(\)\n +a\(3\)$/);
});

const CAUSES = [
  [inFunction("use(a())"), "1 +", /new syntax error at "\)"; write Go that fits/],
  [inFunction("defer a()"), "b()\nc()", /second statement .*; edit the whole statement/],
  [inFunction("if a() {", "}"), "b()\nc()", /second statement/],
  [inFunction("x := a()", "b()"), "1 +", /run together with the code beside it; make it complete/],
  [inFunction("use(a(), b /* c */)"), "1 /* d", /would swallow the code after it; close that/],
  [inFunction("if x {", "\ta()", "}"), "a()\n}\nif y {", /close a bracket of the code around it/],
];
for (const [source, text, message] of CAUSES) {
  test(`a refusal states its cause: ${message} for ${source}`, (t) =>
    t.throwsAsync(
      edited(source, (root) => root.match("a()").replaceWith(text)),
      { message },
    ));
}

test("of nested edits, the one at fault is blamed", async (t) => {
  for (const [outer, inner, column] of [
    ["h($X]", "k($X)", 6],
    ["h($X)", "$X +", 8],
  ]) {
    const edit = (root) => root.match("f($X)").replaceWith(outer).match("g($X)").replaceWith(inner);
    const { message } = await t.throwsAsync(edited(inFunction("_ = f(g(x))"), edit));
    t.deepEqual(message.match(/\d+:\d+(?=: )/g), [`4:${column}`]);
  }
});

// The trees that scripts see, with tree-sitter-go as the judge.
import fs from "node:fs";
import test from "ava";
import fc from "fast-check";
import { run } from "../../dist/js/index.js";
import { differences, MISREADINGS, undeclaredFields } from "../helpers/grammar.js";
import { sample } from "../helpers/oracle.js";
import { ROOT } from "../helpers/process.js";
import { edited, inFunction, queried, texts } from "../helpers/script.js";
import { makeModule, parseTxtar } from "../helpers/tree.js";

const DECLARED = "\nvar x struct{ field int }\nvar handlers []func()\ntype List[T any] []T\nfunc generic[T any]() {}\n";

/** The differences from the grammar, and the names of what was met on the way. */
async function compared(source) {
  const met = new Set();
  const compare = (root) => differences(root.nodes()[0], (name) => met.add(name));
  const wrong = await queried(source, compare, { includeGenerated: true });
  return { wrong, met };
}

/** A node's types and fields, down to its leaves. */
function outline(node) {
  const parts = node.parts.map((part) => (part.role ? `${part.role}:` : "") + outline(part));
  return parts.length > 0 ? `${node.type}(${parts.join(" ")})` : node.type;
}

test("every Go file of the cases has the grammar's tree", async (t) => {
  const names = fs.readdirSync(`${ROOT}snapshots`, { recursive: true }).filter((name) => name.endsWith(".txtar"));
  const files = names.flatMap((name) =>
    Object.entries(parseTxtar(fs.readFileSync(`${ROOT}snapshots/${name}`, "utf8"))),
  );
  const sources = new Set(files.filter(([name]) => name.endsWith(".go")).map(([, source]) => source));
  for (const source of sources) t.deepEqual((await compared(source)).wrong, [], source);
  t.true(sources.size > 100);
});

const READ_ALIKE = [
  "_ = List[int](x); _ = (*List[int])(x); _ = (List[a.B])(x,); _ = (*T)(x); _ = []T(x)",
  "_ = a.F[b.T](); _ = generic[K, V](x, y); _ = generic[[]T](); _ = x.a.M[K, V](x); _ = handlers[x]()",
  "_ = generic[T]; _ = generic[[]T]; _ = a.F[K, *V]; _ = generic[List[K, V]]; _ = List[K, V].M",
  "_ = new(T); _ = new(*a.B); _ = new((T)); _ = make(List[a.B], 1); _ = new(t); _ = new(C.int)",
  "_ = a.F /* 1 */ [ /* 2 */ b. /* 3 */ T, /* 4 */ U /* 5 */ ] /* 6 */ ( /* 7 */ )",
  "_ = List /* 1 */ [ /* 2 */ * /* 3 */ T] /* 4 */ ( /* 5 */ x /* 6 */ ); _ = new( /* 7 */ ( /* 8 */ T))",
  "g() // a",
  "g() /* a */ /* b\n */ // c  \n\n// d",
  "g(); // a",
  "{ g() /* a */ }; { g() /* b */ ; }; { g();; }",
  "g()\nL: // a",
  "switch x {\ncase 1: // a\ncase 2:\ng() // b\n// c\ndefault: g(); /* d */ }",
  "select {\ncase <-c:\nreturn // a\n}",
  "switch y := x.( /* a */ type) {\ncase nil:\ng() // b\n}",
];

test("what the grammar reads as Go does has its tree, with either line end", async (t) => {
  for (const code of READ_ALIKE) {
    const source = inFunction(code) + DECLARED;
    for (const text of [source, source.replaceAll("\n", "\r\n")])
      t.deepEqual(await compared(text), { wrong: [], met: new Set(["declarations", "nodes"]) }, code);
  }
});

test("the grammar still has each known misreading, and still rejects some Go", async (t) => {
  const metIn = async (code) => (await compared(inFunction(code) + DECLARED)).met;
  for (const { name, sample } of MISREADINGS) t.true((await metIn(sample)).has(name), name);
  for (const code of ["_ = new(1)", "_ = a[i+1,]", "const ( A = 1 )", "_ = struct{ T }.M"])
    t.true((await metIn(code)).has("declarations that the grammar rejects"), code);
});

test("the declared types of fields are true of any run of tokens that parses", async (t) => {
  const pieces =
    "a b T 1 'c' ( ) ( ) [ ] [ ] [] [...] {} * ~ <- chan . , ... func() (a) [T] [K,V] .(type) struct{} new :=";
  const places = ["var _ = %", "var _ %", "func f(%)", "func _() { for % {} }", "type T struct { % }", "import %"];
  const tokens = fc.array(fc.constantFrom(...pieces.split(" ")), { minLength: 1, maxLength: 6 });
  const line = fc.tuple(fc.constantFrom(...places), tokens).map(([place, each]) => place.replace("%", each.join(" ")));
  const isBalanced = (text) => text.split(/[([]/).length === text.split(/[)\]]/).length;
  const source = `package p\n${sample(line, 60_000).filter(isBalanced).join(";\n")}`;
  await queried(source, (root) => {
    const parsed = root.nodes()[0].children.filter(({ type }) => type !== "ERROR");
    const faults = parsed.flatMap((each) => [...undeclaredFields(each)].map(([node, what]) => `${what}: ${node}`));
    t.deepEqual(faults, []);
    t.true(parsed.length > 2000);
  });
});

test("a type is told from a value by what its name is, in any file or package", async (t) => {
  const TYPE_ARGUMENTS = /^call_expression\(function:\S+.* type_arguments:/;
  const INDEX = /^call_expression\(function:index_expression/;
  const CONVERSION = /^type_conversion_expression/;
  const NEW_TYPE = /argument_list\((?:\w+_type|type_identifier)/;
  const NEW_VALUE = /argument_list\((?:\w+_expression|identifier|true)/;
  const cases = [
    ["new(db.Get)", NEW_VALUE],
    ["new(xs[i])", NEW_VALUE],
    ["new(*p)", NEW_VALUE],
    ["new(true)", NEW_VALUE],
    ["new(Limit)", NEW_VALUE],
    ["new(lib.Default)", NEW_VALUE],
    ["new(lib.Make[int])", NEW_VALUE],
    ["new(string)", NEW_VALUE],
    ["new(lib.Set[item])", NEW_TYPE],
    ["new(item)", NEW_TYPE],
    ["new(local)", NEW_TYPE],
    ["new(param)", NEW_TYPE],
    ["new(missing.T)", NEW_TYPE],
    ["lib.Make[item](1)", TYPE_ARGUMENTS],
    ["lib.Make[missing.T]()", TYPE_ARGUMENTS],
    ["missing.F[missing.T](1)", TYPE_ARGUMENTS],
    ["db.Generic[param]()", TYPE_ARGUMENTS],
    ["lib.Table[lib.Default](1)", INDEX],
    ["lib.Table[missing.Key](1)", INDEX],
    ["missing.Table[Limit]()", INDEX],
    ["db.fns[db.Key]()", INDEX],
    ["(*xs[i])(1)", /^call_expression\(function:parenthesized_expression/],
    ["lib.Set[item](nil)", CONVERSION],
    ["(*lib.Set[item])(nil)", CONVERSION],
  ];
  const head = 'package demo\n\nimport "example.test/demo/lib"\nimport "example.test/missing"\n\n';
  const lines = cases.map(([code]) => `\t_ = ${code}\n`).join("");
  const cwd = makeModule({
    "a.go": `${head}func f[param any](db DB, xs []int, i int, p *int, string int) {\n\ttype local int\n${lines}}\n`,
    "b.go": "package demo\n\nconst Limit = 1\n\ntype item int\n",
    "lib/lib.go":
      "package lib\n\nvar Default, Table = 1, []func(int){}\n\ntype Set[T any] []T\n\nfunc Make[T any]() {}\n",
  });
  const seen = {};
  const look = ({ path, source }, { j }) => {
    const [root] = path === "a.go" ? [j(source)] : j(source).siblings("func f[");
    const values = root.find("assignment_statement").map((each) => each.field("right").children[0]);
    seen[path] = values.nodes().map(outline);
  };
  t.deepEqual((await run({ cwd, paths: ["a.go", "b.go"], transforms: [look] })).errors, []);
  for (const [index, [code, shape]] of cases.entries()) t.regex(seen["a.go"][index], shape, code);
  t.deepEqual(seen["b.go"], seen["a.go"]);
});

test("a call's type arguments are one node, however they are reached", async (t) => {
  await queried(inFunction("_ = Load[int](x)"), (root) => {
    const [call] = root.find("call_expression").nodes();
    const [list] = root.find("type_arguments").nodes();
    t.is(call.field("type_arguments"), list);
    t.is(call.children[1], list);
    t.is(call.field("function").parent, call);
  });
});

test("a pattern still takes a function with its type arguments", async (t) => {
  await queried(inFunction("Load[int](x)", "Pair[K, V](x)"), (root) => {
    t.deepEqual(texts(root.match("$F($_)").map((_, { F }) => F)), ["Load[int]", "Pair[K, V]"]);
    t.deepEqual(texts(root.match("$_[$$$T]").map((_, { T }) => T)), ["int", "K, V"]);
    t.deepEqual(texts(root.match("Load[$_]").map((each) => each.field("index"))), ["int"]);
  });
});

test("a declared _ resolves to itself, and any other to nothing", async (t) => {
  const body = "\t_, a := 1, 2\n\t_ = a\n\tconst _ = 1\n";
  await queried(`package p\n\nvar _ int\n\ntype _ int\n\nfunc _[_ any](_ int) {\n${body}}\n`, (root) => {
    const describe = (blank) => {
      const { kind, local, node } = root.resolve(blank);
      return node === blank ? `${local ? "local " : ""}${kind}` : kind;
    };
    const local = ["local type", "local variable", "local variable", "unknown", "local constant"];
    t.deepEqual(root.match("_").nodes().map(describe), ["variable", "type", "function", ...local]);
  });
});

const field = (name) => (node) => node.field(name);
/** Each is a name, the lines of a function, an edit, and the lines after it. */
const SCRIPTS = [
  [
    "a qualified type is found in type arguments",
    ["_ = reflect.TypeFor[old.T]()", "var _ old.T"],
    (root) => root.find("qualified_type", { package: "old" }).replaceWith("nu.T"),
    ["_ = reflect.TypeFor[nu.T]()", "var _ nu.T"],
  ],
  [
    "a generic callee is the call's function",
    ["_ = reflect.TypeFor[old.T]()"],
    (root) =>
      root.find("call_expression", { function: "reflect.TypeFor" }).map(field("function")).replaceWith("typeFor"),
    ["_ = typeFor[old.T]()"],
  ],
  [
    "type arguments can be removed",
    ["_ = Make[int, string]()"],
    (root) => root.find("type_arguments").remove(),
    ["_ = Make()"],
  ],
  [
    "a last comment goes with its list",
    ["g() //nolint:errcheck"],
    (root) => root.find("statement_list").replaceWith((list) => ["if ok {\n", list, "\n}"]),
    ["if ok {", "\tg() //nolint:errcheck", "}"],
  ],
  [
    "a list's last comment swallows nothing that follows it",
    ["a()", "g() // last"],
    (root) => root.find("statement_list").replaceWith((list) => [list, "; z()"]),
    ["a()", "g() // last", "z()"],
  ],
  [
    "nor does it when a callback quotes the list's text",
    ["a()", "g() // last"],
    (root) => root.find("statement_list").replaceWith((list) => `${list.text}; z()`),
    ["a()", "g() // last", "z()"],
  ],
  [
    "cases that change places take their comments along, once",
    ["switch x {", "case 1:", "\ta() // one", "case 2:", "\tb() // two", "}"],
    (root) => root.match("switch $X { $A; $B }").replaceWith("switch $X { $B; $A }"),
    ["switch x {", "case 2:", "\tb() // two", "case 1:", "\ta() // one", "}"],
  ],
  [
    "a case that ends in a semicolon matches, and can be followed",
    ["switch x { case 1: a(); case 2: b() }"],
    (root) => root.match("case 1: $$$_").insertAfter("default: z()"),
    ["switch x { case 1: a(); default: z(); case 2: b() }"],
  ],
];
for (const [name, before, edit, after] of SCRIPTS)
  test(name, async (t) => t.is(await edited(inFunction(...before), edit), inFunction(...after)));

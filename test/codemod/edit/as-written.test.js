// Text that extends a node, or changes what kind it is, is what the script meant. snapshots/released-scripts.mjs has more.
import test from "ava";
import { edited, inFunction } from "../../helpers/script.js";

const file = (text) => `package p\n\n${text}\n`;
const field = (name) => (node) => node.field(name);
const after = (type, text) => (root) => root.find(type).replaceWith((node) => [node, text]);
const before = (type, text) => (root) => root.find(type).replaceWith((node) => [text, node]);

const CASES = {
  "a tag after a field's type": [
    file("type T struct {\n\tA *int\n}"),
    after("pointer_type", " `k`"),
    file("type T struct {\n\tA *int `k`\n}"),
  ],
  "a result for a function type": [file("var f func()"), after("function_type", " error"), file("var f func() error")],
  "results for a function type": [
    file("var f func()"),
    after("function_type", " (int, error)"),
    file("var f func() (int, error)"),
  ],
  "a qualifier on a capture": [
    inFunction("log(a.b)", "log(a + b)"),
    (root) => root.match("log($X)").replaceWith("log(s.$X)"),
    inFunction("log(s.a.b)", "log(s.a + b)"),
  ],
  "a removal that keeps the comments among its directives": [
    file("// One.\n//go:embed a\n// Two.\nvar a string // Three.\n\nvar b string"),
    (root) => root.find("var_declaration", { text: /var a/ }).remove({ keepComments: true }),
    file("// One.\n// Two.\n// Three.\n\nvar b string"),
  ],
  "a prefix of a name": [inFunction("Get(a)"), before("call_expression", "must"), inFunction("mustGet(a)")],
  "a direction": [inFunction("_ = make(chan int)"), before("channel_type", "<-"), inFunction("_ = make(<-chan int)")],
  "an address for a literal's type": [
    inFunction("_ = T{}"),
    (root) => root.find("type_identifier").replaceWith("&U"),
    inFunction("_ = &U{}"),
  ],
  "one more type of a union": [
    file("type N interface {\n\tint | uint\n}"),
    (root) => root.find("type_identifier", { text: "int" }).replaceWith("int | int8"),
    file("type N interface {\n\tint | int8 | uint\n}"),
  ],
  "an initializer": [
    inFunction("if ok {", "}"),
    (root) => root.match("ok").replaceWith("ok := g(); ok"),
    inFunction("if ok := g(); ok {", "}"),
  ],
  "a keyword before a call": [inFunction("g()"), before("call_expression", "defer "), inFunction("defer g()")],
  "a block that two insertions open and close": [
    inFunction("a()", "b()"),
    (root) => root.match("a()").insertBefore("if ok {") && root.match("b()").insertAfter("}"),
    inFunction("if ok {", "\ta()", "\tb()", "}"),
  ],
  "a statement before the one that the node starts": [
    inFunction("log.Print(1)"),
    before("selector_expression", "g()\n"),
    inFunction("g()", "log.Print(1)"),
  ],
  "a statement after the one that the node ends": [
    inFunction("x := a()"),
    after("call_expression", "\nuse(x)"),
    inFunction("x := a()", "use(x)"),
  ],
  "one more name of a type": [
    file("func f(b int) {}"),
    (root) => root.find("parameter_declaration").insertBefore("a"),
    file("func f(a, b int) {}"),
  ],
  "a conversion without its type": [
    inFunction("_ = int(a) + 1"),
    (root) => root.find("call_expression").map(field("function")).remove(),
    inFunction("_ = (a) + 1"),
  ],
  "slashes in a string": [
    inFunction('get("a", `b`)'),
    (root) => ["interpreted", "raw"].map((kind) => after(`${kind}_string_literal_content`, "://c /* d")(root)),
    inFunction('get("a://c /* d", `b://c /* d`)'),
  ],
  "lines in a raw string": [
    inFunction("get(`a`)"),
    (root) => root.find("raw_string_literal_content").replaceWith("\na\n"),
    file("func f() {\n\tget(`\na\n`)\n}"),
  ],
  "a comment that its neighbour lines up with": [
    inFunction("longer(a)", "b() // two"),
    (root) => root.match("a").replaceWith((node) => [node, " // one"]),
    inFunction("longer(a) // one", "b()       // two"),
  ],
  "nothing, for a type with a comment in it": [
    file("type T struct {\n\t// a\n}\n\nvar b int"),
    (root) => root.find("type_spec").replaceWith(""),
    file("var b int"),
  ],
  "a return without its value": [inFunction("return nil"), (root) => root.match("nil").remove(), inFunction("return")],
  "headers without their expressions": [
    inFunction("for true {", "}", "switch true {", "}", "for i := 0; true; i++ {", "}"),
    (root) => root.match("true").replaceWith(""),
    inFunction("for {", "}", "switch {", "}", "for i := 0; ; i++ {", "}"),
  ],
  "a parameter that shares the same type as before": [
    file("func g(a int, b int, c int) {}"),
    (root) => root.match("a int").replaceWith("a") && root.find("type_identifier").at(1).remove(),
    file("func g(a, b, c int) {}"),
  ],
  "a type without its parameters": [
    file("type T[P any] struct{}"),
    (root) => root.find("type_parameter_list").replaceWith(""),
    file("type T struct{}"),
  ],
  "results without one of their types": [
    file("func f() (int, []byte, error)"),
    (root) => root.find("slice_type").remove(),
    file("func f() (int, error)"),
  ],
  "nothing, in front of a comment": [
    inFunction("a() // why", "a()", "b()"),
    (root) => root.match("a()").replaceWith(""),
    inFunction("// why", "b()"),
  ],
  "nothing, for the only spec of a group": [
    file("var (\n\ta int // why\n)"),
    (root) => root.find("var_spec").replaceWith(""),
    file("var (\n// why\n)"),
  ],
};

for (const [title, [source, edit, expected]] of Object.entries(CASES)) {
  test(title, async (t) => {
    t.is(await edited(source, edit), expected);
    t.is(await edited(source.replaceAll("\n", "\r\n"), edit), expected.replaceAll("\n", "\r\n"));
  });
}

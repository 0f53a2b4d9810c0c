import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, places, testWith } from "../helpers/process.js";
import { goFile } from "../helpers/rules.js";
import { makeModule } from "../helpers/tree.js";

const goTest = testWith("go");
const RULE = "loose($X) -> strict($X)";
const HELPERS = "func loose(any) int { return 0 }\n\nfunc strict(int) int { return 0 }";
const body = (name, ...lines) => `func ${name}() {\n${lines.map((line) => `\t${line}\n`).join("")}}`;

async function skipping(files, rules, options = {}) {
  const transforms = [rules].flat().map((rule) => (typeof rule === "string" ? { rewrite: rule } : rule));
  const result = await run({ cwd: makeModule(files), transforms, verify: true, skipBroken: true, ...options });
  const notes = (result.notes ?? []).map(({ message }) => message).join("\n");
  return {
    after: Object.fromEntries(result.files.map(({ path, after }) => [path, after])),
    left: places(result.findings.filter(({ code }) => code === "cannot-edit")).map((place) => place.split(" ")[0]),
    messages: result.findings.map(({ message }) => message).join("\n"),
    errors: result.errors.map(({ message }) => message).join("\n"),
    rounds: Number(/after (\d+) rounds/.exec(notes)?.[1]),
  };
}

/** Checks that exactly the lines that end in `// left` are left, and that any other match is edited. */
async function leavesMarked(t, files, rules, options) {
  const result = await skipping(files, rules, options);
  const marked = Object.entries(files).flatMap(([path, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("// left") ? [`${path}:${index + 1}`] : [])),
  );
  t.deepEqual([result.errors, result.left], ["", marked]);
  return result;
}

goTest("many broken edits, even in a chain of imports, take two rounds", async (t) => {
  const lines = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'loose("é") // left' : `loose(${index})`));
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => {
      const imports = index > 0 ? [`import _ "example.test/demo/p${index + 9}"`] : [];
      return [`p${index + 10}/a.go`, goFile(...imports, HELPERS, body("f", ...lines))];
    }),
  );
  const { rounds, messages, after } = await leavesMarked(t, files, RULE);
  t.is(rounds, 2);
  t.regex(messages, /^this match is left as it is: the edit does not compile: p10\/a.go:9: cannot use "é" /);
  t.is(after["p21/a.go"].match(/\tstrict/g).length, 10);
});

goTest("so do many in one statement, in declarations, or that leave variables unused", async (t) => {
  const each = (line) => Array.from({ length: 12 }, (_, index) => line.replaceAll("N", index));
  const statements = [
    ...["_ = []int{", ...each('loose("N"), // left'), "}"],
    ...each('vN := loose("") // left\n\t_ = vN'),
    ...each("uN := 1\n\tlog(uN) // left"),
  ];
  const files = {
    "a.go": goFile(
      HELPERS,
      "func log(int) {}",
      body("f", ...statements.slice(0, -12)),
      body("g", ...statements.slice(-12)),
    ),
  };
  const { rounds, messages } = await leavesMarked(t, files, [RULE, "log($X) -> println()"]);
  t.is(rounds, 2);
  t.notRegex(messages, /among some/);
});

goTest("an edit that declares a variable is made, when the edit that dropped its use is left", async (t) => {
  const source = goFile(HELPERS, "func log(a, b any) {}", body("f", "n := loose(1)", 'log(n, "") // left'));
  await leavesMarked(t, { "a.go": source }, ["$V := loose($X) -> $V := strict($X)", "log($A, $B) -> strict($B)"]);
});

goTest("of edits on one line or in one another, only the broken one is left", async (t) => {
  const source = goFile(
    HELPERS,
    body("f", '_, _, _ = "é€😀", loose(1), loose("a")', 'loose(loose("b"))', "loose(float64(loose(2)))"),
  );
  const { after } = await skipping({ "a.go": source }, RULE);
  t.regex(after["a.go"], /strict\(1\), loose\("a"\)\n\tstrict\(loose\("b"\)\)\n\tloose\(float64\(strict\(2\)\)\)/);
});

goTest("a variable that is left unused blames one edit that dropped it", async (t) => {
  const lines = ["a, b := 1, loose(2)", "c := 3", "log(a) // left", "log(b)", "log(c)", "log(c) // left", "println(b)"];
  const source = goFile(HELPERS, "func log(int) {}", body("f", ...lines));
  const { left, messages, after } = await skipping({ "a.go": source }, [RULE, "log($X) -> println()"]);
  t.is(left.length, 2);
  t.regex(messages, /the edit does not compile: a.go:10: declared and not used: a/);
  t.regex(after["a.go"], /strict\(2\)\n.*\n\tlog\(a\)/);
});

goTest("an edit whose error follows from another edit is made", async (t) => {
  const helpers = 'func count(any) int { return 0 }\n\nfunc name(int) string { return "" }';
  const source = goFile(
    HELPERS,
    helpers,
    body("f", 'n := count("") // left', "loose(n)", "m := n", "loose(m)", "_ = count(1)"),
  );
  const { after } = await leavesMarked(t, { "a.go": source }, ["count($X) -> name($X)", RULE]);
  t.regex(after["a.go"], /strict\(n\)[^]*strict\(m\)\n\t_ = name\(1\)/);
});

goTest("errors that hide one another end in a bounded number of rounds", async (t) => {
  const chain = Array.from({ length: 40 }, (_, index) => `v${index + 1} := wide(v${index}) // left`);
  const helpers = "func wide(s string) string { return s }";
  const source = goFile(helpers, body("f", 'v0 := ""', ...chain, "_ = v40"));
  const { rounds } = await leavesMarked(t, { "a.go": source }, "wide($X) -> $X.missing");
  t.true(rounds <= 20, `${rounds}`);
});

goTest("an error in an importer or a test blames the declaration that it uses", async (t) => {
  const declarations = [
    "func A() int { return 0 }",
    "func B() int { return 0 } // left",
    "func C() int { return 0 } // left",
  ];
  const files = {
    "lib/a.go": goFile(...declarations),
    "lib/a_test.go": goFile("var _ int = C()"),
    "use/a.go": goFile('import "example.test/demo/lib"', body("f", "n := p.B()", "var m int = n", "_, _ = m, p.A()")),
  };
  const { after } = await leavesMarked(t, files, "func $F() int { $$$B } -> func $F() int64 { $$$B }");
  t.regex(after["lib/a.go"], /A\(\) int64/);
});

goTest("an import that only a skipped edit needs is not added, and one that it needs stays", async (t) => {
  const source = (...lines) => goFile('import "fmt"', body("f", ...lines));
  const files = {
    "a.go": source('_ = fmt.Sprint("a") // left'),
    "b/b.go": source("_ = fmt.Sprint(1)", '_ = fmt.Sprint("") // left'),
  };
  const { after } = await leavesMarked(t, files, {
    rewrite: "fmt.Sprint($X) -> strconv.Itoa($X)",
    imports: ["strconv"],
  });
  t.deepEqual(Object.keys(after), ["b/b.go"]);
  t.regex(after["b/b.go"], /"fmt"\n\t"strconv"/);
});

goTest("of several rules at one place, the one at fault is left", async (t) => {
  const helpers = "func first(any) int { return 0 }\n\nfunc last(int) int { return 0 }";
  const files = { "a.go": goFile(HELPERS, helpers, body("f", "first(1)", 'first("a") // left')) };
  const second = await leavesMarked(t, files, ["first($X) -> loose($X)", { rewrite: RULE, where: ["X is basic"] }]);
  t.regex(second.after["a.go"], /\tstrict\(1\)\n\tloose\("a"\)/);
  const both = await leavesMarked(t, files, ["first($X) -> missing($X)", "missing($X) -> last($X)"]);
  t.regex(both.messages, /does not compile: a.go:\d+: cannot use "a"/);
  t.regex(both.after["a.go"], /\tlast\(1\)\n\tfirst\("a"\)/);
});

goTest("the uses of a name are left with its declaration, since they could mean another", async (t) => {
  const files = {
    "a.go": goFile("const old = 1 // left", "const fresh = 2", body("f", "old := 3", "_ = old")),
    "b.go": goFile("var _ = old // left"),
    "other/a.go": goFile("const old = 1", "var _ = old"),
  };
  const { after } = await leavesMarked(t, files, "old -> fresh");
  t.deepEqual(Object.keys(after), ["a.go", "other/a.go"]);
  const methods = { "a.go": goFile("type T int", "func (T) old() {} // left", "func (T) fresh() {}") };
  t.regex((await leavesMarked(t, methods, "old -> fresh")).messages, /already declared at a\.go:5/);
  const functions = { "a.go": goFile("func old() {} // left", "func fresh() {}", body("f", "old() // left")) };
  await leavesMarked(t, functions, ["func old() {} -> func fresh() {}", "old() -> fresh()"]);
});

goTest("an edit is left if it fails for one --target, which the finding names", async (t) => {
  const files = {
    "a.go": goFile("func size(int64) {}\n\nfunc native(int) {}", body("f", "size(1)", "size(1 << 40) // left")),
  };
  const { messages } = await leavesMarked(t, files, "size($X) -> native($X)", {
    targets: ["linux/amd64", "linux/386"],
  });
  t.regex(messages, /does not compile for linux\/386: /);
});

goTest("an import that cannot be moved is left", async (t) => {
  const user = (call, mark) => goFile(`import "example.test/demo/v1/lib"${mark}`, body("f", call));
  const files = {
    "a/a.go": user("lib.Kept()", ""),
    "b/b.go": user("lib.Gone()", " // left"),
    "v1/lib/a.go": "package lib\n\nfunc Kept() {}\n\nfunc Gone() {}\n",
    "v2/lib/a.go": "package lib\n\nfunc Kept() {}\n",
  };
  await leavesMarked(t, files, 'import "example.test/demo/v1/lib" -> import "example.test/demo/v2/lib"');
});

goTest("an edit that go test would refuse is left", async (t) => {
  const tests = Array.from({ length: 12 }, (_, index) => `func Test${index}(t *testing.T) {} // left`);
  const files = { "a_test.go": goFile('import "testing"', ...tests, "func Testify(t *testing.T) {}") };
  const { rounds } = await leavesMarked(t, files, "*testing.T -> testing.TB");
  t.true(rounds <= 3, `${rounds}`);
});

goTest("an error under a //line directive blames its own edit", async (t) => {
  const sound = Array.from({ length: 20 }, (_, index) => `var _ = loose(${index})`);
  const files = { "a.go": goFile(HELPERS, ...sound), "y.go": goFile('//line gram.y:100\nvar _ = loose("") // left') };
  t.is((await leavesMarked(t, files, RULE)).rounds, 2);
});

goTest("on standard input, the text is compiled in place of its file", async (t) => {
  const cwd = makeModule({ "a.go": goFile("var _ int = `unsaved`"), "b.go": goFile(HELPERS) });
  const args = ["-", "--stdin-filename", "a.go", "-r", RULE, "--verify", "--skip-broken"];
  const { stdout, stderr } = await cli(cwd, args, { input: goFile(body("f", "loose(1)", 'loose("")')) });
  t.is(stdout, goFile(body("f", "strict(1)", 'loose("")')));
  t.regex(stderr, /^a\.go:5:2: this match is left as it is: the edit does not compile: a\.go:5: cannot use ""/m);
});

goTest("the run fails if no rule's edit is at fault", async (t) => {
  const source = goFile(HELPERS, body("f", "loose(1)"));
  const before = await skipping({ "a.go": `${source}\nvar _ int = ""\n` }, RULE);
  t.regex(before.errors, /already failed before/);
  const script = await skipping({ "a.go": source }, [RULE, (file) => `${file.source}\nvar _ = missing\n`]);
  t.regex(script.errors, /undefined: missing$/);
  t.deepEqual(script.left, []);
});

goTest("a failing --verify points to the option only after a rule", async (t) => {
  const files = { "a.go": goFile(HELPERS, body("f", 'loose("")')) };
  t.regex((await skipping(files, RULE, { skipBroken: false })).errors, /add --skip-broken$/);
  const script = (file) => file.source.replace("\tloose", "\tstrict");
  t.regex((await skipping(files, script, { skipBroken: false })).errors, /argument to strict$/);
});

testWith("go", "cc")("where a C header is missing, a type error is refused and a sound edit is written", async (t) => {
  const c =
    'package p\n\n// #include <no/such/header.h>\nimport "C"\n\nfunc viaC(n int) int { return int(C.f(C.int(n))) }\n';
  const user = goFile('import "example.test/demo/c"', "func f(a int) int { return a + 1 }", "var _ = p.F");
  const files = { "c/c.go": c, "c/a.go": goFile("func F(a int) int { return a + 1 }"), "use/a.go": user };
  const { errors } = await skipping(files, '$A + 1 -> $A + "x"', { skipBroken: false });
  t.regex(errors, /adds type errors to it:\nc\/a.go:3:\d+: [^]*\nuse\/a.go:5:/);
  const typed = { ...files, "c/a.go": goFile("var F = int8(1)"), "use/a.go": user.replace("var _ =", "var _ int8 =") };
  t.regex((await skipping(typed, "int8($X) -> int($X)", { skipBroken: false })).errors, /use\/a.go:7:/);
  const sound = await skipping(files, "$A + 1 -> viaC($A)");
  t.deepEqual([sound.errors, sound.left, Object.keys(sound.after)], ["", ["use/a.go:5"], ["c/a.go"]]);
});

test("the option needs --verify", async (t) => {
  t.regex((await skipping({}, RULE, { verify: false })).errors, /goes with --verify/);
});

import test from "ava";
import { testWith } from "../../helpers/process.js";
import { applied, goFile, importGroup } from "../../helpers/rules.js";
import { edited } from "../../helpers/script.js";

const lib = (name, code = "const X = 1") => `package ${name}\n\n${code}\n`;

test("renaming an alias renames its uses, by a bare name or by an import rule", async (t) => {
  const source = (name) => goFile(`import ${name} "math/rand"`, `var a *${name}.Rand = ${name}.New(nil)`);
  for (const rule of ["r -> rnd", 'import r "math/rand" -> import rnd "math/rand"'])
    t.like(await applied(source("r"), rule), { source: source("rnd"), messages: "" });
  t.like(await applied(source("r"), 'import r "math/rand" -> import "math/rand"'), {
    source: source("rand").replace("import rand", "import"),
  });
  const taken = `${source("r")}\nvar rnd int\n`;
  t.like(await applied(taken, 'import "math/rand" -> import rnd "math/rand"'), {
    source: taken,
    places: ["a.go:3 cannot-edit"],
  });
});

test("a move keeps an import in its group and in order, unless it enters the standard library", async (t) => {
  const uses = "var _ = []any{os.Args, x.X, y.X, z.X}";
  const source = goFile(importGroup('"os"', "", '"b.test/x"', "", '"a.test/y" // why', '"c.test/z"'), uses);
  t.like(await applied(source, 'import "a.test/y" -> import "d.test/y"'), {
    source: goFile(importGroup('"os"', "", '"b.test/x"', "", '"c.test/z"', '"d.test/y" // why'), uses),
  });
  t.like(await applied(source, 'import "a.test/y" -> import "b.test/y/v2"'), {
    source: source.replace("a.test/y", "b.test/y/v2"),
  });
  t.like(await applied(source, 'import "a.test/y" -> import "slices"'), {
    source: goFile(
      importGroup('"os"', '"slices" // why', "", '"b.test/x"', "", '"c.test/z"'),
      uses.replace("y.X", "slices.X"),
    ),
  });
  t.is(
    await edited(source, (root) => root.replaceImport("a.test/y", "b.test/y")),
    source.replace("a.test/y", "b.test/y"),
  );
});

test("a tree that moves into itself moves once, and one that moves up keeps every import", async (t) => {
  const source = (...specs) => goFile(importGroup(...specs), "var _ = []any{m.X, a.X, b.X}");
  const after = source('"a.test/m/v2"', 'a "a.test/m/v2/a"', 'b "a.test/m/v2/b"');
  const down = 'import "a.test/m/..." -> import "a.test/m/v2/..."';
  t.like(await applied(source('"a.test/m"', 'a "a.test/m/a"', 'b "a.test/m/v2/b"'), down), { source: after });
  t.like(
    await applied(
      source('"a.test/m"', 'a "a.test/m/x/a"', 'b "a.test/m/x/x/a"'),
      'import "a.test/m/x/..." -> import "a.test/m/..."',
    ),
    { source: source('"a.test/m"', 'a "a.test/m/a"', 'b "a.test/m/x/a"') },
  );
  await t.throwsAsync(applied(after, 'import "a/..." -> import "b"'), { message: /end both paths in/ });
});

test("a search for an import finds it under any name, and a tree with /...", async (t) => {
  const source = goFile(importGroup('_ "a.test/m"', '. "a.test/m/x"', '_ "a.test/mx"'));
  t.like(await applied(source, 'import "a.test/m"'), { places: ["a.go:4 match"] });
  t.like(await applied(source, 'import "a.test/m/..."'), { places: ["a.go:4 match", "a.go:5 match"] });
});

test("a rule keeps an import that was unused before it", async (t) => {
  const source = (imports, call) => goFile(importGroup(...imports), `func f() { ${call}() }`);
  t.like(await applied(source(['"fmt"', '"os"'], "fmt.Println"), "fmt.Println() -> println()"), {
    source: source(['"os"'], "println"),
  });
});

test("removeImportIfUnused takes an import that replaceImport made", async (t) => {
  const edit = (root) => root.replaceImport("a.test/old", "slices").removeImportIfUnused("slices");
  t.is(await edited(goFile('import "a.test/old"', "var v int"), edit), goFile("var v int"));
});

test("--from follows a package through aliases and dot imports, in patterns and replacements", async (t) => {
  const rule = { rewrite: "lib.Old($X) -> lib.New($X)", from: ["example.test/demo/lib"] };
  const tree = (spec, code) => ({
    "a.go": goFile(`import ${spec}"example.test/demo/lib"`, code),
    "lib/l.go": lib("lib", "func Old(int) {}\n\nfunc New(int) {}"),
  });
  const others = "func g(Old func(int), lib, l T) { Old(1); lib.Old(1); l.Old(1) }";
  for (const [spec, qualifier] of [
    ["", "lib."],
    ["l ", "l."],
    [". ", ""],
  ]) {
    const code = (name) => `func f() { ${qualifier}${name}(1) }\n\n${others}`;
    t.like(await applied(tree(spec, code("Old")), rule), { source: tree(spec, code("New"))["a.go"], messages: "" });
  }
  t.like(await applied(tree(". ", "func f(New int) { Old(1) }"), rule), {
    source: goFile('import "example.test/demo/lib"', "func f(New int) { lib.New(1) }"),
  });
  const anyMember = { rewrite: "lib.$F", from: rule.from };
  t.like(await applied(tree(". ", "var _ = []T{{Old: New}, {New: Mine}}"), anyMember), { messages: "New" });
  t.like(await applied(tree(". ", "func f() { Old(1) }"), { ...rule, rewrite: "lib.Old($X) -> print($X)" }), {
    source: goFile("func f() { print(1) }"),
  });
  const withField = (call) => `type T struct{ New int }\n\nfunc f() { ${call}(T{New: 1}.New) }`;
  t.like(await applied(tree(". ", withField("Old")), { ...rule, rewrite: "lib.Old($X) -> print($X)" }), {
    source: goFile(withField("print")),
  });
});

test("--from tells two packages of one name apart, with neither on disk", async (t) => {
  const rule = { rewrite: "old.New($S) -> errors.New($S)", from: "old=a.test/errors", imports: ["errors"] };
  const other = goFile('import "b.test/errors"', 'var e = errors.New("x")');
  t.like(await applied(other, rule), { source: other });
  t.like(await applied(other.replace("b.test", "a.test"), rule), { source: other.replace("b.test/", "") });
});

testWith("go")("a numbered name goes with its clash, in a later round too", async (t) => {
  const files = {
    "a.go": goFile('import "example.test/demo/errors"', 'var a, b = errors.New("x"), errors.Keep(1)'),
    "errors/e.go": lib("errors", "func New(string) error { return nil }\n\nfunc Keep(n int) int { return n }"),
  };
  const rules = [
    { rewrite: "errors.New($S) -> errors.New($S)", imports: ["errors"] },
    { rewrite: "errors.Keep($N) -> $N", where: ["N=int"] },
  ];
  for (const order of [rules, rules.toReversed()])
    t.like(await applied(files, order), { source: goFile('import "errors"', 'var a, b = errors.New("x"), 1') });
});

test("a package is not made to import itself, at once or through another", async (t) => {
  const files = {
    "a.go": goFile("var a = 1 + 1"),
    "a_test.go": "package p_test\n\nvar a = 1 + 1\n",
    "util/u.go": lib("util", 'import _ "example.test/demo"\n\nconst Two = 2'),
  };
  const { places, messages } = await applied(files, {
    rewrite: "1 + 1 -> util.Two",
    imports: ["example.test/demo/util"],
  });
  t.deepEqual(places, ["a.go:3 cannot-edit"]);
  t.regex(messages, /would import itself, through/);
  const wrapper = { "a.go": goFile('import _ "log"') };
  t.like(await applied(wrapper, 'import "log" -> import "example.test/demo"'), { places: ["a.go:3 cannot-edit"] });
});

test("an import stays for a use however that is spaced, and not for text that looks like one", async (t) => {
  const after = async (rest) =>
    (await applied(goFile('import "os"', "var a = os.Args", rest), "var a = $_ -> var a = 1")).source;
  for (const use of ["var b = os /* c */ .Stdin", "var b = os .\n\tStdin", "var b *os.File"])
    t.regex(await after(use), /import "os"/);
  for (const other of ['var b = "os.Args" // os.Args', "var b = éos.X.os.Y", "func f(os T) { os.X() }"])
    t.notRegex(await after(other), /import/);
});

test("an import keeps the name that the rule spells out, though it is the package's own", async (t) => {
  for (const old of ['"example.com/old"', 'old "example.com/kit"']) {
    const { source } = await applied(
      goFile(`import ${old}`, "var _ = old.X"),
      `import ${old} -> import kit "example.com/kit"`,
    );
    t.is(source, goFile('import kit "example.com/kit"', "var _ = kit.X"));
  }
});

import test from "ava";
import { edited, queried } from "../../helpers/script.js";

const file = (imports, body = "") => `package p\n${imports && `\n${imports}\n`}${body && `\n${body}\n`}`;
const group = (...lines) => `import (\n${lines.map((line) => (line ? `\t${line}\n` : "\n")).join("")})`;

/** The path to add, the imports before, and the imports after. */
const ADDITIONS = {
  "to a file with none": ["os", "", 'import "os"'],
  "to one import, making a group": ["os", 'import "fmt" // printing', group('"fmt" // printing', '"os"')],
  "to separate imports": ["io", 'import "fmt"\nimport "os"', 'import "fmt"\nimport "io"\nimport "os"'],
  "in order, above the next one's comment": [
    "io",
    group('"fmt"', "// files", '"os"'),
    group('"fmt"', '"io"', "// files", '"os"'),
  ],
  "to the standard library's paragraph": [
    "os",
    group('"fmt"', "", '"a.test/x"'),
    group('"fmt"', '"os"', "", '"a.test/x"'),
  ],
  "to the paragraph that shares its path": [
    "b.test/m/z",
    group('"c.test/x"', "", '"b.test/m/y"'),
    group('"c.test/x"', "", '"b.test/m/y"', '"b.test/m/z"'),
  ],
  "in a new first paragraph": ["os", group('"a.test/x"'), group('"os"', "", '"a.test/x"')],
  "in a new last paragraph": ["a.test/x", group('"os"'), group('"os"', "", '"a.test/x"')],
  "apart from cgo's": ["os", '// #include <a.h>\nimport "C"', '// #include <a.h>\nimport "C"\n\nimport "os"'],
  "beside a blank one": ["embed", group('_ "embed"'), group('"embed"', '_ "embed"')],
  "not twice": ["os", group('"os"'), group('"os"')],
};
for (const [title, [path, before, after]] of Object.entries(ADDITIONS)) {
  test(`addImport adds ${title}`, async (t) => {
    const add = (root) => [root.addImport(path), root.addImport(path)];
    t.is(await edited(file(before, "var v int"), add), file(after, "var v int"));
    t.is(await edited(file(before).replaceAll("\n", "\r\n"), add), file(after).replaceAll("\n", "\r\n"));
  });
}

test("addImport returns the name to use", async (t) => {
  const nameIn = (source, path) => queried(source, (root) => root.addImport(path));
  t.is(await nameIn(file('import sys "os"'), "os"), "sys");
  t.is(await nameIn(file(""), "math/rand/v2"), "rand");
  t.is(await nameIn(file('import "math/rand"'), "crypto/rand"), "rand2");
  t.is(await nameIn(file("", "var os int"), "os"), "os2");
  t.is(await nameIn(file("", "func f(os string) {}"), "os"), "os2");
  t.is(await edited(file("", "var os int"), (root) => root.addImport("os")), file('import os2 "os"', "var os int"));
  t.is(await edited(file(""), (root) => root.addImport("a.test/go-yaml.v3")), file('import yaml "a.test/go-yaml.v3"'));
  await t.throwsAsync(nameIn(file(""), 'os"\nimport "evil'), { message: /is not an import path/ });
});

const swap = (root) => {
  root.match("ioutil.ReadFile($P)").replaceWith("os.ReadFile($P)");
  root.addImport("os");
  root.removeImportIfUnused("io/ioutil");
};

test("an import that the edits leave unused goes, and its neighbours' comments stay", async (t) => {
  const [before, after] = ['var _, _ = ioutil.ReadFile("a")', 'var _, _ = os.ReadFile("a")'];
  t.is(await edited(file('import "io/ioutil"', before), swap), file('import "os"', after));
  t.is(
    await edited(file(group('"fmt"       // a', '"io/ioutil" // b', "// c", '"sort"'), before), swap),
    file(group('"fmt" // a', '"os"', "// c", '"sort"'), after),
  );
  const elsewhere = "\n\nfunc g(os string, ioutil T) { ioutil.x() }";
  t.is(await edited(file('import "io/ioutil"', before + elsewhere), swap), file('import "os"', after + elsewhere));
});

test("removeImportIfUnused takes an emptied group or paragraph", async (t) => {
  const remove = (root) => root.removeImportIfUnused("os");
  t.is(await edited(file(group('"os"'), "var v int"), remove), file("", "var v int"));
  t.is(await edited(file(group('"os"', "", '"a.test/x"')), remove), file(group('"a.test/x"')));
});

test("removeImportIfUnused keeps what is or may be in use", async (t) => {
  const kept = [
    ["os", file('import "os"', "var f *os.File")],
    ["os", file('import sys "os"', "var f = sys.Args")],
    ["os", file('import _ "os"')],
    ["os", file('import . "os"', "var f File")],
    ["os", file('import "os"', "var n = new(len(os.Args) + 1)")],
    ["a.test/absent", file('import "a.test/absent"', "var v = unexpected.Name")],
  ];
  for (const [path, source] of kept) t.is(await edited(source, (root) => root.removeImportIfUnused(path)), source);
});

test("addImport honours a name, and knows that v1 is one", async (t) => {
  t.is(
    await edited(file('import "os"'), (root) => t.is(root.addImport("os", "sys"), "sys")),
    file(group('"os"', 'sys "os"')),
  );
  t.is(
    await edited(file(""), (root) => t.is(root.addImport("k8s.io/api/core/v1"), "v1")),
    file('import "k8s.io/api/core/v1"'),
  );
});

test("a package's name in new code reaches it under any name, whichever call comes first", async (t) => {
  const body = (call) => `func f() { ${call}("a") }\n\nfunc g(os int) { ${call}("b") }`;
  const addFirst = (root) => (root.addImport("os"), swap(root));
  for (const edit of [swap, addFirst]) {
    t.is(
      await edited(file('import "io/ioutil"', body("ioutil.ReadFile")), edit),
      file('import os2 "os"', body("os2.ReadFile")),
    );
    const aliased = file(group('"io/ioutil"', 'sys "os"'), body("ioutil.ReadFile"));
    t.is(await edited(aliased, edit), file(group('sys "os"'), body("sys.ReadFile")));
  }
});

test("the name of an import that the edits leave unused is free", async (t) => {
  const edit = (root) => {
    root.match("rand.Intn($N)").replaceWith("rand.IntN($N)");
    root.addImport("math/rand/v2");
    root.removeImportIfUnused("math/rand");
  };
  t.is(
    await edited(file('import "math/rand"', "var a = rand.Intn(1)"), edit),
    file('import "math/rand/v2"', "var a = rand.IntN(1)"),
  );
  t.is(
    await edited(file('import "math/rand"', "var a, b = rand.Intn(1), rand.Seed"), edit),
    file(group('"math/rand"', 'rand2 "math/rand/v2"'), "var a, b = rand2.IntN(1), rand.Seed"),
  );
});

const OLD = '"a.test/old"';
/** The imports and the code before, and after a.test/old has become slices. */
const MOVES = {
  alone: [`import ${OLD}`, "var _ = old.Max", 'import "slices"', "var _ = slices.Max"],
  "into its group, with its comments": [
    group('"os"', "", "// above", `${OLD} // beside`, '"b.test/x"'),
    "var _ = old.Max",
    group('"os"', "// above", '"slices" // beside', "", '"b.test/x"'),
    "var _ = slices.Max",
  ],
  "under its own name": [`import o ${OLD}`, "var _ = o.Max", 'import o "slices"', "var _ = o.Max"],
  "where the new name is taken": [
    `import ${OLD}`,
    "func f(slices int) { old.Max() }",
    'import old "slices"',
    "func f(slices int) { old.Max() }",
  ],
  "to one that is there": [group('s "slices"', "", OLD), "var _ = old.Max", group('s "slices"'), "var _ = s.Max"],
};
for (const [title, [imports, code, newImports, newCode]] of Object.entries(MOVES)) {
  test(`replaceImport moves an import ${title}`, async (t) => {
    t.is(
      await edited(file(imports, code), (root) => root.replaceImport("a.test/old", "slices")),
      file(newImports, newCode),
    );
  });
}

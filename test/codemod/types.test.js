// Scripts that ask go/types.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import test from "ava";
import { run, transformSource } from "../../dist/js/index.js";
import { BIN, cli, cliJson, mustRun, testWith, until } from "../helpers/process.js";
import { GO_MOD, makeModule, makeTree, read } from "../helpers/tree.js";

const goTest = testWith("go");
const typed = (transform) => Object.assign(transform, { needsTypes: true });

/** What `ask` says about the argument of each `probe(…)`, by file. */
async function answers(files, ask, options) {
  const found = {};
  const transform = typed(({ path, source }, { j }) => {
    const root = j(source);
    root.match("probe($X)").forEach((_, { X }) => (found[path] ??= []).push(ask(root, X)));
  });
  const result = await run({ cwd: makeModule(files), transforms: [transform], ...options });
  return { found, ...result };
}
const probing = (head, ...expressions) =>
  `${head}\n\nfunc _() {\n${expressions.map((each) => `\tprobe(${each})\n`).join("")}}\n`;
const PROBE = "\n\nfunc probe(...any) {}";
const textOf = (root, node) => root.typeOf(node)?.text;

goTest("typeOf describes a type, counting offsets as JavaScript does", async (t) => {
  const head = `\uFEFFpackage p // é😀\n\nimport "net/url"\n\ntype M map[string][]*url.URL\ntype L []L\ntype A = M\n\nvar (m A; l L)${PROBE}`;
  const { found } = await answers({ "a.go": probing(head, "m", "l", "'a'") }, (root, node) => root.typeOf(node));
  const [m, l, constant] = found["a.go"];
  t.deepEqual(
    [m.text, m.kind, `${m.underlying}`, m.key.text],
    ["example.test/demo.M", "map", "map[string][]*net/url.URL", "string"],
  );
  t.deepEqual([m.element.kind, m.element.element.text], ["slice", "*net/url.URL"]);
  t.is(l.element, l);
  t.like(JSON.parse(JSON.stringify([l, constant])), [{ kind: "slice" }, { text: "rune", untyped: "rune" }]);
});

goTest("symbolOf names what is declared, through embedding and instances", async (t) => {
  const head = `package p\n\nimport ("bufio"; "io"; "net/url")\n\ntype B A\ntype A struct{ *url.URL; in struct{ n int } }\ntype G[T any] struct{ v T }\n\nfunc (G[T]) M() {}${PROBE}`;
  const expected = {
    "url.Parse": "net/url.Parse",
    "B{}.Host": "net/url.URL.Host",
    "B{}.in.n": "example.test/demo.A.in.n",
    "G[int]{}.v": "example.test/demo.G.v",
    "G[int]{}.M": "example.test/demo.G.M",
    "bufio.ReadWriter{}.Peek": "bufio.Reader.Peek",
    "io.ReadWriter.Write": "io.Writer.Write",
    nil: "nil",
    "struct{ n int }{}.n": undefined,
  };
  const { found } = await answers({ "a.go": probing(head, ...Object.keys(expected)) }, (root, node) =>
    root.symbolOf(node),
  );
  t.deepEqual(found["a.go"], Object.values(expected));
});

goTest("implements takes an interface from any package, even one that imports this", async (t) => {
  const files = {
    "a.go": probing(
      `package p\n\nimport "bytes"\n\ntype T struct{}\n\nfunc (T) Is(T) {}${PROBE}`,
      "bytes.Buffer{}",
      "&bytes.Buffer{}",
      "T{}",
    ),
    "q/q.go": 'package q\n\nimport p "example.test/demo"\n\ntype I interface{ Is(p.T) }\n',
  };
  const { found } = await answers(files, (root, node) =>
    ["fmt.Stringer", "example.test/demo/q.I"].map((type) => root.implements(node, type)),
  );
  t.deepEqual(found["a.go"], [
    [false, false],
    [true, false],
    [false, true],
  ]);
  t.regex(
    (await answers(files, (root, node) => root.implements(node, "io.Nope"))).errors[0].message,
    /io declares no type Nope/,
  );
});

goTest("spellType imports what the type needs, and gives nothing for what the file cannot name", async (t) => {
  const lib = 'package lib\n\nimport "net/url"\n\ntype hidden int\n\nvar U map[string]*url.URL\nvar H []hidden\n';
  const source = 'package p\n\nimport "example.test/demo/lib"\n\ntype T int\n\nvar a, b, c = lib.U, lib.H, T(0)\n';
  const transform = typed(({ source }, { j }) => {
    const root = j(source);
    const values = root.find("expression_list").map(({ children }) => children);
    return values.replaceWith((node) => root.spellType(root.typeOf(node))?.replace(/.+/, "*new($&)")).toSource();
  });
  const result = await transformSource(source, {
    cwd: makeModule({ "lib/lib.go": lib }),
    path: "a.go",
    transforms: [transform],
  });
  t.regex(result.source, /"net\/url"[^]*= \*new\(map\[string\]\*url\.URL\), lib\.H, \*new\(T\)/);
});

goTest("each file is checked under a target and tags that build it", async (t) => {
  const { found, notes } = await answers(
    {
      "go.mod": `${GO_MOD}\nrequire a.test/v v1.0.0\n`,
      "vendor/modules.txt": "# a.test/v v1.0.0\n## explicit\na.test/v\n",
      "vendor/a.test/v/v.go": "package v\n\nvar V int8\n",
      "a.go": probing(`package p\n\nimport "a.test/v"${PROBE}`, "v.V"),
      "a_test.go": probing("package p\n\nvar Exported int16", "Exported"),
      "x_test.go": probing(`package p_test\n\nimport p "example.test/demo"${PROBE}`, "p.Exported"),
      "a_windows.go": probing('package p\n\nimport "syscall"', "syscall.Stdin"),
      "a_386.go": probing('package p\n\nimport "unsafe"', "[unsafe.Sizeof(0)]int{}"),
      "tagged.go": probing("//go:build mine\n\npackage p", '""'),
      "gen.go": probing(`//go:build ignore\n\npackage main\n\ntype T int${PROBE}`, "1.5"),
      "w/go.work": "go 1.21\n\nuse (\n\t./a\n\t./b\n)\n",
      "w/a/go.mod": "module w.test/a\n",
      "w/a/a.go": probing('package a\n\nimport "w.test/b"\n\nfunc probe(interface{}) {}', "b.V"),
      "w/b/go.mod": "module w.test/b\n",
      "w/b/b.go": "package b\n\nvar V uint8\n",
    },
    textOf,
  );
  t.deepEqual(
    [notes, found],
    [
      undefined,
      {
        "a.go": ["int8"],
        "a_test.go": ["int16"],
        "x_test.go": ["int16"],
        "a_windows.go": ["syscall.Handle"],
        "a_386.go": ["[4]int"],
        "tagged.go": ["string"],
        "gen.go": ["float64"],
        "w/a/a.go": ["uint8"],
      },
    ],
  );
});

goTest("a package with errors or cgo gives what it can, and says why once", async (t) => {
  const files = {
    "bad/a.go": probing(
      `package p\n\nimport "example.test/gone"\n\ntype T struct{ gone.T }${PROBE}`,
      "gone.V",
      "[]gone.T{}",
      "1",
      "T{}",
    ),
    "bad/b.go": probing("package p", "nowhere"),
    "cgo/a.go": probing(`package p\n\n// #include <no-such-header.h>\nimport "C"${PROBE}`, "C.n", "1"),
  };
  const { found, notes } = await answers(files, (root, node) =>
    [textOf(root, node), root.implements(node, "io.Writer")].join(),
  );
  t.deepEqual(found, {
    "bad/a.go": [",", ",", "int,false", "example.test/demo/bad.T,"],
    "bad/b.go": [","],
    "cgo/a.go": [",", "int,false"],
  });
  t.deepEqual(
    notes.map(({ path }) => path),
    ["bad", "cgo"],
  );
});

goTest("a member that an unknown embedded type could hide has no answer", async (t) => {
  const head = `package p\n\ntype In struct{ x string }\ntype W struct{ In }\ntype E struct{ Missing; W }${PROBE}`;
  t.deepEqual((await answers({ "a.go": probing(head, "E{}.x") }, textOf)).found, { "a.go": [undefined] });
});

goTest("spellType gives nothing where the text would mean another type", async (t) => {
  const head = `package p\n\nimport "example.test/demo/q"\n\ntype error int${PROBE}`;
  const files = {
    "a.go": probing(head, "q.S", "q.E", "struct{ x int }{}"),
    "q/q.go": "package q\n\nvar S []struct{ x int }\nvar E error\n",
  };
  const { found } = await answers(files, (root, node) => root.spellType(root.typeOf(node)));
  t.deepEqual(found["a.go"], [undefined, undefined, "struct{x int}"]);
});

goTest("a later transform sees what an earlier one made of every file", async (t) => {
  const files = { "a.go": probing(`package p${PROBE}`, "v"), "z.go": "package p\n\nvar v int\n" };
  const seen = [];
  const ask = typed(({ source }, { j }) => {
    const root = j(source);
    root.match("probe($X)").forEach((_, { X }) => seen.push(textOf(root, X)));
  });
  const edit = ({ source }) =>
    source.replace("var v int", 'import "net/url"\n\nvar v url.URL').replace("package p", "package p // moved");
  const { files: changed } = await run({ cwd: makeModule(files), transforms: [ask, edit, ask] });
  t.deepEqual([seen, changed.map(({ before }) => before)], [["int", "net/url.URL"], Object.values(files)]);
});

goTest("--where picks by type or interface, also on standard input", async (t) => {
  const source =
    'package p\n\nimport (\n\t"bytes"\n\t"os"\n)\n\nfunc use(any) {}\n\nfunc _(b []uint8, s string) {\n\tuse(b)\n\tuse(s)\n\tuse(os.Stdout)\n\tuse(bytes.Buffer{})\n}\n';
  const cwd = makeModule({ "a.go": source });
  const lines = async (type) =>
    (await cliJson(cwd, ["-r", "use($X)", "--where", `X=${type}`])).findings.map(({ line }) => line);
  t.deepEqual(await Promise.all(["[]byte", "io.Writer", "*os.File"].map(lines)), [[11], [13], [13]]);
  const { stdout } = await cli(makeTree(), ["-", "-r", "use($X) -> print($X)", "--where", "X=string"], {
    input: source,
  });
  t.is(stdout, source.replace("use(s)", "print(s)"));
  t.regex(
    (await cli(cwd, ["-r", "use($X)", "--where", "X=*http.Request"])).stderr,
    /cannot find the type .*full import paths/,
  );
  t.like(await cli(cwd, ["-r", "use($X)", "--where", "Y=int"]), { status: 2 });
});

const ASKS =
  'export const needsTypes = true;\nexport default async ({ source }, { j }) => {\n  const root = j(source);\n  root.typeOf(root.find("int_literal").nodes()[0]);\n  THEN\n};\n';
const asking = (then) =>
  makeModule({
    "a.go": "package p\n\nvar v = 1\n",
    "t.mjs": `import fs from "node:fs";\n${ASKS.replace("THEN", then)}`,
  });

test("asking without needsTypes, or without Go, is an error", async (t) => {
  const cwd = asking("");
  t.regex(
    (await cli(cwd, ["-t", "t.mjs"], { env: { PATH: "" } })).stderr,
    /^error: t\.mjs, which asks about types, needs Go/,
  );
  fs.writeFileSync(`${cwd}/t.mjs`, read(cwd, "t.mjs").replace("needsTypes = true", "needsTypes = false"));
  t.regex((await cli(cwd, ["-t", "t.mjs"])).stderr, /typeOf needs types; add `export const needsTypes = true`/);
});

for (const ending of ["return", "throw", "SIGINT", "SIGKILL"]) {
  goTest(`the checker clears its files after ${ending}`, async (t) => {
    const TMPDIR = makeTree();
    const cwd = asking(
      { return: "", throw: 'throw new Error("no");' }[ending] ?? 'fs.writeFileSync("asked", ""); for (;;);',
    );
    const child = spawn(process.execPath, [BIN, "-t", "t.mjs"], {
      cwd,
      env: { ...process.env, TMPDIR },
      stdio: "ignore",
    });
    const exit = once(child, "exit");
    if (ending.startsWith("SIG")) {
      await until(() => fs.existsSync(`${cwd}/asked`));
      t.is(fs.readdirSync(TMPDIR).length, 1);
      child.kill(ending);
    }
    await exit;
    t.true(await until(() => fs.readdirSync(TMPDIR).length === 0));
  });
}

testWith("go", "ps")("a checker that dies is an error with its cause", async (t) => {
  const cwd = asking('fs.writeFileSync("asked", ""); while (fs.existsSync("asked")); root.symbolOf(root.nodes()[0]);');
  const child = spawn(process.execPath, [BIN, "-t", "t.mjs"], { cwd, env: { ...process.env, TMPDIR: makeTree() } });
  const stderr = child.stderr.toArray();
  await until(() => fs.existsSync(`${cwd}/asked`));
  const processes = (await mustRun("ps", ["-A", "-o", "ppid=,pid="]))
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  process.kill(processes.find(([parent]) => parent === child.pid)[1], "SIGKILL");
  fs.rmSync(`${cwd}/asked`);
  t.regex((await stderr).join(""), /^error: a\.go: t\.mjs:\d+: the type checker stopped: SIGKILL/);
});

testWith("go", "cc")("valueHere has C's names, and valueOn and isBuiltOn speak for a target", async (t) => {
  const files = {
    "c/a.go": probing(`package p\n\n// #define N 4\nimport "C"${PROBE}`, "C.N == 4", "C.N + 1"),
    "w/a_windows.go": probing(`package p${PROBE}`, "1 > 2", "uint64(1<<64 - 1)"),
  };
  const ask = (root, node) => [root.valueHere(node), root.valueOn("windows/386", node), root.isBuiltOn("linux/386")];
  t.deepEqual((await answers(files, ask)).found, {
    "c/a.go": [
      ["true", undefined, true],
      ["5", undefined, true],
    ],
    "w/a_windows.go": [
      ["false", "false", false],
      ["18446744073709551615", "18446744073709551615", false],
    ],
  });
});

goTest("failuresOn gives a declaration with a name only if asked to", async (t) => {
  const source = probing(`package p\n\nconst n int = 1 << 40\nconst _ int = 1 << 41${PROBE}`, "0");
  const ask = (root) =>
    [undefined, { named: true }].map((each) => root.failuresOn("linux/386", each).map(({ node }) => node.line));
  t.deepEqual((await answers({ "a.go": source }, ask)).found["a.go"], [[[4], [3, 4]]]);
});

goTest("typeChecksOn is false where a package has an error, or a target leaves the file out", async (t) => {
  const files = {
    "big/a.go": probing(`package p\n\nconst n int = 1 << 40${PROBE}`, "0"),
    "fine/a.go": probing(`package p${PROBE}`, "0"),
    "other/a_amd64.go": probing(`package p${PROBE}`, "0"),
  };
  const { found } = await answers(files, (root) => root.typeChecksOn("linux/386"));
  t.deepEqual(found, { "big/a.go": [false], "fine/a.go": [true], "other/a_amd64.go": [false] });
});

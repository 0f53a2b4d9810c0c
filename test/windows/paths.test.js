// Backslashes, and paths that differ only in case.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli } from "../helpers/process.js";
import { DYNAMIC, generated, NEW, OLD } from "../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree } from "../helpers/tree.js";

const changed = async (options) => (await run(options)).files.map(({ path }) => path);

const EXCLUDED = {
  "sub\\stage.go": ["sub/stage.go"],
  ".\\sub\\stage.go": ["sub/stage.go"],
  "SUB/Stage.GO": ["sub/stage.go"],
  "sub\\*.go": ["sub/stage.go"],
  "sub\\{stage,other}.go": ["sub/stage.go"],
  "**\\deep": ["sub/deep/a.go"],
  ".\\sub\\": ["sub/deep/a.go", "sub/stage.go"],
  "sub\\...": ["sub/deep/a.go", "sub/stage.go"],
  "./a\\(1\\)": ["a(1)/a.go"],
};
for (const [glob, excluded] of Object.entries(EXCLUDED)) {
  test(`--exclude ${glob}`, async (t) => {
    const files = ["a(1)/a.go", "sub/deep/a.go", "sub/stage.go", "substage.go"];
    const cwd = makeModule(Object.fromEntries(files.map((file) => [file, OLD])));
    const rest = files.filter((file) => !excluded.includes(file));
    t.deepEqual(await changed({ cwd, exclude: [glob] }), rest);
  });
}

test("a file that is named in several ways is written once, and keeps its name", async (t) => {
  const cwd = makeModule({ "Sub/Stage.go": OLD });
  const paths = ["sub\\stage.go", "SUB", ".\\sub\\...", `${cwd.toLowerCase()}\\SUB\\STAGE.GO`];
  const result = await run({ cwd: cwd.toUpperCase(), paths, write: true });
  t.like(result, { files: [{ path: "Sub/Stage.go" }], errors: [], summary: { scanned: 1, written: 1 } });
  t.deepEqual(readTree(cwd), { "Sub/Stage.go": NEW, "go.mod": GO_MOD });
});

test("standard input stands in for its file, however that is spelt", async (t) => {
  const cwd = makeModule({ "Sub/Stage.go": "package demo\n\nconst n = 2\n" });
  const input = OLD.replace("const n = 2\n", "");
  const { stdout, stderr } = await cli(cwd, ["-", "--stdin-filename", "sub\\stage.go"], { input });
  t.is(stdout, input);
  t.regex(stderr, /^Sub\/Stage\.go:.*\(unproven\)/);
});

test("go.work and .gitignore may spell a folder in another case", async (t) => {
  const cwd = makeTree({
    "go.work": "go 1.21\n\nuse (\n\t./app\n\t./LIB\n)\n",
    ".gitignore": "/build/\n",
    "App/go.mod": "module app\n",
    "App/a.go": 'package app\n\nimport "lib"\n\nvar _ = [1]struct{}{}[lib.N-2]\n',
    "lib/go.mod": "module lib\n",
    "lib/a.go": "package lib\n\nconst N = 2\n",
    "Build/a.go": DYNAMIC,
  });
  t.like(await run({ cwd }), { files: [{ path: "App/a.go" }], summary: { findings: 0 } });
});

test("a directive and a pin may spell their file in another case, and a new pin has the disk's folders", async (t) => {
  const holder = (...lines) => `package demo\n\n${lines.join("\n")}\nconst A = 0\n`;
  const directive = "//go:generate stringer.exe -type=Kind -output Names.go";
  const pin = (folder, file) => `//go:generate go run ${folder}/fixguards/main.go -after stringer -to array ${file}`;
  const cwd = makeModule({
    "Internal/a.go": "package a\n",
    "p/kind.go": holder(directive),
    "p/names.go": generated(),
    "q/kind.go": holder(directive, pin("../internal", "NAMES.go")),
    "q/names.go": generated(),
  });
  const written = await changed({ cwd, pinWith: "go", write: true });
  t.deepEqual(written, ["Internal/fixguards/main.go", "p/kind.go", "p/names.go", "q/names.go"]);
  t.is(read(cwd, "p/kind.go"), holder(directive, pin("../Internal", "Names.go")));
});

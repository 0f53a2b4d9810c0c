import test from "ava";
import { cli, cliJson, places } from "../../helpers/process.js";
import { inFunction } from "../../helpers/script.js";
import { makeModule, read } from "../../helpers/tree.js";

test("-r rewrites, adds what --import names, and drops what is left unused", async (t) => {
  const file = (path, call) => `package p\n\nimport "${path}"\n\nvar err = ${call}("a -> b")\n`;
  const untouched = 'package p\n\nimport "fmt"\n\nvar _ = fmt.Errorf("%d", 1)\n';
  const cwd = makeModule({ "a.go": file("fmt", "fmt.Errorf"), "b.go": untouched });
  t.like(await cli(cwd, ["-w", "-r", "fmt.Errorf($S) -> errors.New($S)", "--import", "errors", "--import", "os"]), {
    status: 0,
  });
  t.deepEqual([read(cwd, "a.go"), read(cwd, "b.go")], [file("errors", "errors.New"), untouched]);
});

test("-r and -t run in the order given", async (t) => {
  const cwd = makeModule({
    "a.go": inFunction("a()"),
    "b.mjs": 'export default ({ source }) => source.replace("b()", "c()");\n',
  });
  await cli(cwd, ["-w", "-r", "a() -> b()", "-t", "b.mjs", "--rewrite", "c() -> d()"]);
  t.is(read(cwd, "a.go"), inFunction("d()"));
});

test("-r leaves a place where it cannot stand or would repeat or drop a call, and heeds ignore comments", async (t) => {
  const lines = ["defer a(x, y)", "a(g(), y)", "a(x, <-c)", "a(x, y) // stringer-migrate:ignore"];
  const cwd = makeModule({ "a.go": inFunction(...lines, "a(len(x), int(y))") });
  const { status, findings } = await cliJson(cwd, ["-w", "-r", "a($X, $_) -> b($X); c($X)"]);
  t.deepEqual([status, places(findings)], [0, [4, 5, 6].map((line) => `a.go:${line} cannot-edit`)]);
  t.regex(
    findings.map(({ message }) => message).join("\n"),
    /cannot stand here.*\n.*repeat the call.*\n.*drop the call/,
  );
  t.is(read(cwd, "a.go"), inFunction(...lines, "b(len(x))", "c(len(x))"));
});

test("-r with no arrow searches, and fails --strict", async (t) => {
  const { status, files, findings } = await cliJson(makeModule({ "a.go": inFunction('panic("->")') }), [
    "--strict",
    "-r",
    'panic("->")',
  ]);
  t.deepEqual([status, files, places(findings)], [1, [], ["a.go:4 match"]]);
});

test("a wrong rule is one error, before any file is read", async (t) => {
  for (const args of [
    ["-r", "f( -> g"],
    ["-r", "f($X) -> $Y"],
    ["-r", "a -> b -> c"],
    ["--import", "os"],
    ["-r", "a -> b", "--import", '"'],
  ]) {
    const { status, stderr } = await cli(makeModule({ "a.go": "package p\n", "b.go": "package p\n" }), args);
    t.deepEqual([status, stderr.match(/^error/gm).length], [2, 1], stderr);
  }
});

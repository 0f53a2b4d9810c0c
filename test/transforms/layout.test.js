// Where the built-in transforms leave comments and line breaks, judged by gofmt.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { mustRun, testWith } from "../helpers/process.js";
import { makeModule, read } from "../helpers/tree.js";

const HEAD = "package demo\n\nconst A, B = 1, 1\n\n";

async function migrated(t, code, to = "array") {
  const cwd = makeModule({ "a.go": HEAD + code });
  const { errors } = await run({ cwd, to, write: true });
  t.deepEqual(errors, []);
  return read(cwd, "a.go").slice(HEAD.length);
}

test("a line comment that leaves an index does not land in a comment of several lines", async (t) => {
  for (const ending of ["\n", "\r\n"]) {
    const code = "var _ = [1]struct{}{}[\n\tA-B, // see gen/*/sizes.go\n] /* one\ntwo */\n".replaceAll("\n", ending);
    for (const to of ["array", "map"]) {
      const result = await migrated(t, code, to);
      t.true(result.endsWith(`} /* one${ending}two */ // see gen/*/sizes.go${ending}`), result);
    }
  }
});

test("the comments in and after a guard's group stay apart", async (t) => {
  const code = "func _() {\n\tvar (\n\t\tx [1]struct{} // guard\n\t) //nolint:all\n\t_ = x[A-B]\n}\n";
  const wanted = "func _() {\n\t// guard\n\t//nolint:all\n\t_ = [0]struct{}{} == [A - B]struct{}{}\n}\n";
  t.is(await migrated(t, code), wanted);
});

testWith("gofmt")("a one-line function that outgrows its line leaves its neighbours aligned", async (t) => {
  const entry = (index) => `\t"k": func() { var x [1]struct{}; _ = x[${index}]; _ = x[ /* why */ A-B] },\n`;
  const table = (index) => `var _ = map[string]func(){\n\t"first": func() {},\n${entry(index)}}\n`;
  const tables = Array.from({ length: 40 }, (_, length) => table(`A*${"1".repeat(length + 1)}-(B+1)`));
  const cwd = makeModule({ "a.go": HEAD + tables.join("\n") });
  // The longest entries take gofmt two passes.
  await mustRun("gofmt", ["-w", "a.go"], { cwd });
  await mustRun("gofmt", ["-w", "a.go"], { cwd });
  await run({ cwd, write: true });
  const result = read(cwd, "a.go");
  await mustRun("gofmt", ["-w", "a.go"], { cwd });
  t.false(result.includes("x["));
  t.is(read(cwd, "a.go"), result);
});

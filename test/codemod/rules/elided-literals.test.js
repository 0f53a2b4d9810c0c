import test from "ava";
import { run } from "../../../dist/js/index.js";
import { cliJson, testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { makeModule, read } from "../../helpers/tree.js";

const OPTS = "type opts struct{ Old, New int }";
const RENAME = "opts{Old: $V} -> opts{New: $V}";
const withValue = (value, ...more) => goFile(OPTS, ...more, `var _ = ${value}`);

for (const [value, ...declarations] of [
  ["[...]opts{{Old: 1}, 3: {Old: 2}, opts{Old: 3}}"],
  ["map[opts]opts{{Old: 1}: {Old: 2}}"],
  ['map[string][][2]*opts{\n\t"a": {{{Old: 1}}},\n\t"b": {{\n\t\t// first\n\t\t{Old: 2},\n\t}},\n}'],
  ["table{1: {{Old: 1}}}", "type table map[int]list", "type list = []opts"],
  ["many[opts]{{Old: 1}}", "type many[T any] []T"],
]) {
  test(`a rule finds the literals in ${JSON.stringify(value)}`, async (t) => {
    const want = withValue(value.replaceAll("Old", "New"), ...declarations);
    t.like(await applied(withValue(value, ...declarations), RENAME), { source: want, places: [] });
  });
}

for (const [rule, value, want, places = []] of [
  [RENAME, "map[opts]other{{Old: 1}: {Old: 2}}", "map[opts]other{{New: 1}: {Old: 2}}"],
  ["&opts{Old: $V} -> &opts{New: $V}", "[]*opts{{Old: 1}}", "[]*opts{{New: 1}}"],
  ["&opts{Old: $V} -> &opts{New: $V}", "[]opts{{Old: 1}}", "[]opts{{Old: 1}}"],
  ["&opts{Old: $V} -> new(opts)", "[]*opts{{Old: 1}}", "[]*opts{new(opts)}"],
  ["opts{Old: $V} -> opts{New: $V}.tidy()", "[]opts{{Old: 1}}", "[]opts{opts{New: 1}.tidy()}"],
  ["opts{Old: $V} -> other{Old: $V}", "[]*opts{{Old: 1}}", "[]*opts{&other{Old: 1}}"],
  ["opts{Old: $V} -> opts(other{})", "[]*opts{{Old: 1}}", "[]*opts{{Old: 1}}", ["a.go:7 cannot-edit"]],
  ["$T{Old: $V} -> $T{New: $V}", "[]opts{{Old: 1}}", "[]opts{{New: 1}}"],
  ["&$T{} -> new($T)", "[]*opts{{}}", "[]*opts{new(opts)}"],
  ["[]int{$A, $B} -> []int{$B, $A}", "[][]int{{1, 2}}", "[][]int{{2, 1}}"],
  ["opts{} ->", "[]opts{{}, {Old: 1}}", "[]opts{{Old: 1}}"],
]) {
  test(`${rule} on ${value}`, async (t) => {
    const other = "type other = opts";
    t.like(await applied(withValue(value, other), rule), { source: withValue(want, other), places });
  });
}

test("the declaration may be in another file or package", async (t) => {
  const use = goFile(
    'import k "example.test/demo/kit"',
    "var _, _ = list{{Old: 1}}, k.List{{Old: 2}}",
    "var _ = []k.Opts{{Old: 3}}",
  );
  const files = {
    "a.go": use,
    "b.go": goFile(OPTS, "type list []opts"),
    "kit/kit.go": "package kit\n\ntype Opts struct{ Old, New int }\n\ntype List []*Opts\n",
  };
  t.like(await applied(files, RENAME), { source: use.replace("Old", "New"), places: [] });
  const rule = { rewrite: "kit.Opts{Old: $V} -> kit.Opts{New: $V}", from: "example.test/demo/kit" };
  t.like(await applied(files, rule), { source: use.replaceAll(/Old(?=: [23])/g, "New"), places: [] });
});

test("a rule says where only types could tell", async (t) => {
  const text = goFile('import "example.com/far"', "var _ = far.List{{Old: 1}, {Other: 2}}");
  t.like(await applied(text, "far.Opts{Old: $V} -> far.Opts{New: $V}"), {
    source: text,
    places: ["a.go:5 cannot-edit"],
  });
  t.regex((await applied(text, "far.Opts{Old: $V}")).notes, /do not tell whether this literal/);
  t.like(await applied(text, RENAME), { source: text, places: [] });
});

testWith("go")("types tell what differs between builds", async (t) => {
  const text = withValue("list{{Old: 1}}");
  const variant = (line) => `//go:build ${line}\n\n${goFile("type list []*opts")}`;
  const files = { "a.go": text, "b.go": variant("windows"), "c.go": variant("!windows") };
  t.like(await applied(files, RENAME), { source: text, places: ["a.go:5 cannot-edit"] });
  const cwd = makeModule(files);
  const { findings } = await cliJson(cwd, ["-w", "--verify", "-r", RENAME]);
  t.deepEqual([read(cwd, "a.go"), findings], [withValue("list{{New: 1}}"), []]);
});

test("--inside finds such a literal, and a script's match does not", async (t) => {
  const text = withValue("[]opts{{Old: 1}}");
  t.like(await applied(text, { rewrite: "1", inside: "opts{$$$_}" }), { places: ["a.go:5 match"] });
  const script = ({ source }, { j }) => j(source).match("opts{Old: $V}").replaceWith("opts{New: $V}").toSource();
  t.like(await run({ cwd: makeModule({ "a.go": text }), transforms: [script] }), { files: [], errors: [] });
});

test("a literal's type that another file of the package spells is compared by its words", async (t) => {
  const files = (value) => ({
    "a.go": goFile(`var _ = ${value}`),
    "b.go": goFile("type rows [][]int\n\ntype names [][]string"),
  });
  const rule = "[]int{$A} -> []int{$A, 0}";
  t.like(await applied(files("rows{{1}}"), rule), { source: files("rows{{1, 0}}")["a.go"], places: [] });
  t.like(await applied(files('names{{"a"}}'), rule), { source: files('names{{"a"}}')["a.go"], places: [] });
});

// The configuration file: how it is found and read, and how it combines with the options.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { CONFIG_KEYS } from "../../src/options/config-keys.ts";
import { withTool } from "../helpers/generators.js";
import { cli, cliJson, mustRun, places, ROOT, testWith } from "../helpers/process.js";
import { DYNAMIC, generated, MAP, NEW, OLD } from "../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree, writeFiles } from "../helpers/tree.js";

const config = ".stringer-migrate.yml";
const WEAK = "package demo\n\nconst a, b = 1, 1\n\nconst _ = a == b\n";
const ENUM = "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst (\n\tA Kind = iota\n)\n";
const WITH_ENUM = { "kind.go": ENUM, "kind_string.go": generated() };

const runWith = (text, files, options) => run({ cwd: makeModule({ [config]: text, ...files }), config, ...options });
const pathsOf = ({ files }) => files.map(({ path }) => path);

test("the nearest file up to the repository's root is read, and the summary names it", async (t) => {
  const top = makeTree({
    [config]: "to: nonsense\n",
    "with/.git/HEAD": "",
    [`with/${config}`]: "to: map\n",
    "with/other.yml": "to: array\n",
    "with/mod/go.mod": GO_MOD,
    "with/mod/a.go": OLD,
    "without/.git/HEAD": "",
    "without/a.go": OLD,
    "module/go.mod": GO_MOD,
    "module/a.go": OLD,
  });
  for (const [folder, args, named, form] of [
    ["with/mod", [], `../${config}`, "map"],
    ["with/mod", ["--to", "array"], `../${config}`, "[0]"],
    ["with/mod", ["--config", "../other.yml"], "../other.yml", "[0]"],
    ["with/mod", ["--no-config"], undefined, "[0]"],
    ["without", [], undefined, "[0]"],
    ["module", [], undefined, "[0]"],
  ]) {
    const { summary, files } = await cliJson(`${top}/${folder}`, args);
    t.deepEqual([summary.config, files[0].diff.split("\n+var")[1].includes(form)], [named, true]);
  }
  t.regex((await cli(`${top}/with`)).stderr, /^Read the configuration in \.stringer-migrate\.yml\.$/m);
  t.regex((await cli(top, ["--config", "none.yml"])).stderr, /^error: none.yml: cannot load .* no such file/);
});

test("the Node API reads a file only if it is named", async (t) => {
  const cwd = makeModule({ [config]: "to: map\n", "a.go": OLD });
  t.is((await run({ cwd })).files[0].after, NEW);
  t.is((await run({ cwd, config })).files[0].after, MAP);
});

test("a file is read however it was saved, and may be empty", async (t) => {
  const text = "# The form.\nto: map # not array\nexclude:\n#  - later\n";
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  const saved = [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), utf16, Buffer.from(utf16).swap16(), `---\n${text}`];
  for (const bytes of saved) t.is((await runWith(bytes, { "a.go": OLD })).files[0].after, MAP);
  for (const empty of ["", "\uFEFF", "# Nothing yet.\n", "---\n", "{}"])
    t.is((await runWith(empty, { "a.go": OLD })).files[0].after, NEW);
});

for (const [text, line, message] of [
  ["audit: true\nexlcude: [a]", 2, /^unknown key "exlcude"; did you mean exclude\?$/],
  ["pin-with: go", 1, /did you mean pinWith\?/],
  ["traget: linux/386", 1, /did you mean targets\?/],
  ["write: true", 1, /^unknown key "write"; the keys are to, pinWith,/],
  ["transforms: [evil.js]", 1, /^unknown key "transforms"/],
  ["\nto: slice", 2, /^to must be array or map, not slice$/],
  ["audit: yes", 1, /^audit must be true or false, not yes$/],
  ["audit:", 1, /^audit has no value$/],
  ["to: [map]", 1, /^to must be array or map$/],
  ["exclude:\n  - a\n  - {b: c}", 3, /^exclude must be text or a list of texts$/],
  ["exclude: ['']", 1, /^exclude has an empty entry$/],
  ["exclude:\n  - *.pb.go", 2, /in single quotes/],
  ["audit: true\naudit: false", 2, /unique/],
  ["exclude:\n\t- a", 2, /tab/],
  ["- audit", 1, /a key, a colon and a space/],
  ["exclude:\n  - gen\n  - '!api/gen'", 3, /cannot take a path back in/],
  ["pinWith: command\npinProgram: a.go", 2, /cannot be used with/],
  ["audit: true\nenable: [one-side]", undefined, /^in enable: .* did you mean one-sided\?/],
]) {
  test(`an error names the place in ${JSON.stringify(text)}`, async (t) => {
    const { errors, files } = await runWith(text, { "a.go": OLD });
    t.deepEqual([errors.length, errors[0].path, errors[0].line, files], [1, config, line, []]);
    t.regex(errors[0].message, message);
  });
}

test("globs start at the file's folder, and an option adds to a list", async (t) => {
  const files = {
    "api/a.go": OLD,
    "api/old/a.go": OLD,
    "api/x/old/a.go": OLD,
    "api/z/a.go": OLD,
    "api/y/a.pb.go": OLD,
  };
  const top = makeModule({ [config]: "exclude: [api/old, '*.pb.go', x/old]\n", ...files });
  const result = await run({ cwd: `${top}/api`, config: `../${config}`, exclude: ["./z"] });
  t.deepEqual(pathsOf(result), ["a.go", "x/old/a.go"]);

  const weak = { "a.go": WEAK, "b.go": DYNAMIC };
  const text = "audit: true\ndisable: never-fails\n";
  t.deepEqual(places((await runWith(text, weak)).findings), ["b.go:5 not-constant"]);
  t.deepEqual((await runWith(text, weak, { disable: ["not-constant"] })).findings, []);
});

test("migrate: false runs the audit alone, unless an option asks for pins", async (t) => {
  const text = "audit: true\nmigrate: false\npinWith: go\n";
  const files = { "a.go": OLD, "b.go": WEAK, ...WITH_ENUM };
  const audited = await runWith(text, files);
  t.deepEqual([audited.files, places(audited.findings)], [[], ["b.go:5 never-fails"]]);
  t.true(pathsOf(await runWith(text, files, { pin: true })).includes("internal/fixguards/main.go"));
  t.regex((await runWith("migrate: false\n", files)).notes[0].message, /has no effect without audit/);
});

test("an option overrides the kind of pin, and pinProgram starts at the file's folder", async (t) => {
  const cwd = makeModule({ [`ci/${config}`]: "pinProgram: ../tools/fix/main.go\n", ...WITH_ENUM });
  const programsOf = async (options) =>
    pathsOf(await run({ cwd, config: `ci/${config}`, ...options })).filter((path) => path.endsWith("main.go"));
  t.deepEqual(await programsOf({}), ["tools/fix/main.go"]);
  t.deepEqual(await programsOf({ pinProgram: "other/main.go" }), ["other/main.go"]);
  t.deepEqual(await programsOf({ pinWith: "command" }), []);
});

test("a key that does not apply to a run is passed over", async (t) => {
  const text = "pinWith: go\naudit: true\ntargets: [linux/386]\nenable: [one-sided]\n";
  const cwd = makeModule({ [config]: text, "a.go": OLD, "b.go": WEAK, ...WITH_ENUM });
  const ruled = await run({ cwd, config, transforms: [{ rewrite: "a == b -> b == a" }] });
  t.deepEqual([pathsOf(ruled), ruled.findings, ruled.errors], [["b.go"], [], []]);
  const unpinned = await run({ cwd, config, unpin: true });
  t.deepEqual([unpinned.files, unpinned.findings, unpinned.errors], [[], [], []]);
  t.like(await cli(cwd, ["-"], { input: OLD }), { status: 0, stdout: NEW, stderr: "" });
  const unaudited = await runWith("targets: [linux/386]\nenable: [one-sided]\n", { "a.go": OLD });
  t.deepEqual([pathsOf(unaudited), unaudited.errors], [["a.go"], []]);
});

testWith("go")("a stored pin writes the same bytes whatever the file says", async (t) => {
  const env = await withTool();
  const adapted = ENUM.replace("type Kind", "//go:generate stringer-migrate -w .\ntype Kind");
  const cwd = makeModule({ "kind.go": adapted });
  await mustRun("go", ["generate"], { cwd, env });
  const expected = readTree(cwd);
  const pins = [
    ["go", "generate"],
    ["sh", "-c", "stringer -type=Kind && stringer-migrate --write --quiet --to array kind_string.go"],
    ["sh", "-c", "stringer -type=Kind && stringer-migrate -w kind_string.go"],
  ];
  for (const text of ["to: map\npinWith: go\n", "audit: true\nmigrate: false\n", "not: [valid"]) {
    writeFiles(cwd, { [config]: text });
    for (const [command, ...args] of pins) {
      await mustRun(command, args, { cwd, env });
      t.deepEqual(readTree(cwd), { ...expected, [config]: text });
    }
  }
});

test("a file that is not read is pointed out", async (t) => {
  const misnamed = await cli(makeModule({ ".stringer-migrate.yaml": "audit: true\n", "a.go": NEW }), ["-q"]);
  t.regex(misnamed.stderr, /^warning: \.stringer-migrate\.yaml: this file is not read; rename it/);
  const above = makeTree({ [`repo/${config}`]: "audit: true\n", "repo/go.mod": GO_MOD, "repo/a.go": NEW });
  for (const args of [["repo"], ["repo/..."], ["repo/a.go"], ["-", "--stdin-filename", "repo/a.go"]])
    t.regex((await cli(above, args, { input: NEW })).stderr, /^warning: repo\/\.stringer-migrate\.yml: .* not read/);
  t.notRegex((await cli(`${above}/repo`, ["go.mod", "a.go", "."])).stderr, /warning/);
  const rules = await cli(makeModule({ [config]: "- rewrite: n -> m\n", "a.go": NEW }), ["-t", config]);
  t.regex(rules.stdout, /^\+const m = 2$/m);
  t.regex(rules.stderr, /not read as configuration/);
});

test("the JSON Schema has the keys, kinds and choices of the options", (t) => {
  const schema = JSON.parse(read(ROOT, "schema/config.json"));
  t.false(schema.additionalProperties);
  const described = Object.entries(schema.properties).map(([key, { type, enum: choices, anyOf }]) => [
    key,
    choices ?? type ?? anyOf[0].type,
  ]);
  const kindOf = ({ choices, isRepeatable, takesValue }) =>
    choices ?? (isRepeatable ? "array" : takesValue ? "string" : "boolean");
  t.deepEqual(
    described,
    [...CONFIG_KEYS].map(([key, option]) => [key, kindOf(option)]),
  );
});

test("a check that the file keeps from running is pointed out", async (t) => {
  t.regex((await runWith("enable: [missing-name]\n", {})).notes[0].message, /^enable has no effect without audit/);
  const { notes } = await runWith("audit: true\ndisable: [missing-name]\n", {}, { enable: ["missing-name"] });
  t.regex(notes[0].message, /disables missing-name, which wins/);
});

test("--exclude with a leading ! and a slash is an error, and does not exclude everything", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "!burnt!sushi/a.go": OLD });
  t.regex((await run({ cwd, exclude: ["!api/gen"] })).errors[0].message, /cannot take a path back in/);
  t.deepEqual(pathsOf(await run({ cwd, exclude: ["!burnt!sushi/"] })), ["a.go"]);
});

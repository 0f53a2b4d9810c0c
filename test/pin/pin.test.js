import test from "ava";
import { run } from "../../dist/js/index.js";
import { withTool } from "../helpers/generators.js";
import { cli, goBuild, mustRun, places, testWith } from "../helpers/process.js";
import { generated } from "../helpers/samples.js";
import { makeModule, read, readTree, writeFiles } from "../helpers/tree.js";

const kind = (lines) => `package demo\n\n${lines}\ntype Kind int\n\nconst A Kind = 0\n`;
const pinLine = (file, to = "array") => `//go:generate stringer-migrate --write --quiet --to ${to} ${file}`;

/** A directive, and the file that it writes. */
const DIRECTIVES = [
  ["stringer -type=Kind", "kind_string.go"],
  ["../bin/stringer -type Kind,Other", "kind_string.go"],
  ["go tool stringer --type Kind -linecomment", "kind_string_test.go"],
  ["go run golang.org/x/tools/cmd/stringer@v0.30.0 -trimprefix K -type Kind $GOFILE", "kind_string.go"],
  ["go run -modfile ../tools/go.mod golang.org/x/tools/cmd/stringer -output names.go -type=Kind", "names.go"],
  ["stringer -type=Kind -output=${GOPACKAGE}_names.go .", "demo_names.go"],
  ["-command str go tool stringer -linecomment\n//go:generate str -type=Kind", "kind_string.go"],
  ["../hack/run-tool.sh -v stringer -type=Kind", "kind_string.go"],
  ['sh -c "stringer -type=Kind"', "kind_string.go"],
  ['sh -c "stringer -type=First; stringer -type=Kind >/dev/null 2>&1; true"', "kind_string.go"],
  [`bash -ec "true && (cd sub && stringer -type='Kind') && true"`, "sub/kind_string.go"],
  ["$STRINGER -type=Kind", "kind_string.go"],
  ["go run github.com/dmarkham/enumer -json -transform snake -type=Kind", "kind_enumer.go"],
  ["stringer -type=Kind -output sub/names.go", "sub/names.go"],
];
for (const [directive, file] of DIRECTIVES) {
  test(`--pin follows ${JSON.stringify(directive)}`, async (t) => {
    const lines = `//go:generate stringer -type=Other\n//go:generate ${directive}`;
    const cwd = makeModule({
      "kind.go": kind(`${lines}\n//go:generate true`),
      [file]: generated(),
      "sub/a.go": "package demo\n\nconst A = 0\n",
    });
    t.like(await run({ cwd, pin: true, write: true }), { findings: [], errors: [], summary: { written: 2 } });
    t.is(read(cwd, "kind.go"), kind(`${lines}\n${pinLine(file)}\n//go:generate true`));
    t.deepEqual((await run({ cwd, pin: true })).files, []);
  });
}

test("another --to updates the line and the file, and no --to leaves both", async (t) => {
  const files = { "kind.go": kind("//go:generate stringer -type=Kind"), "kind_string.go": generated() };
  const [cwd, direct] = [makeModule(files), makeModule(files)];
  await run({ cwd, write: true });
  await run({ cwd, pin: true, write: true });
  const asArray = readTree(cwd);
  t.true(asArray["kind.go"].includes(pinLine("kind_string.go")));

  await run({ cwd, pin: true, to: "map", write: true });
  await run({ cwd: direct, pin: true, to: "map", write: true });
  t.deepEqual(readTree(cwd), readTree(direct));
  t.deepEqual((await run({ cwd, pin: true })).files, []);
  await run({ cwd, pin: true, to: "array", write: true });
  t.deepEqual(readTree(cwd), asArray);
});

test("a line that the user has adapted keeps its command", async (t) => {
  const lines = (to) =>
    `//go:generate stringer -type=Kind\n//go:generate ../bin/stringer-migrate -w --to=${to} ./kind_string.go`;
  const cwd = makeModule({ "kind.go": kind(lines("array")), "kind_string.go": generated() });
  await run({ cwd, pin: true, to: "map", write: true });
  t.is(read(cwd, "kind.go"), kind(lines("map")));
});

test("a file named outright is pinned in its neighbour, with that file's line ends", async (t) => {
  const holder = "package demo\r\n\r\nconst A = 0\r\n\r\n//go:generate stringer -type=Kind";
  const cwd = makeModule({ "kind.go": holder, "kind_string.go": generated() });
  await run({ cwd, paths: ["kind_string.go"], pin: true, write: true });
  t.is(read(cwd, "kind.go"), `${holder}\r\n${pinLine("kind_string.go")}\r\n`);
});

test("with no directive, or one inside a string, the file is unpinned", async (t) => {
  const source = kind("const doc = `\n//go:generate stringer -type=Kind\n`\n");
  const cwd = makeModule({ "p/kind.go": source, "p/it's.go": generated() });
  const { findings } = await run({ cwd, pin: true, write: true });
  t.like(findings, [{ path: "p/it's.go", code: "unpinned" }]);
  t.true(findings[0].message.endsWith(`stringer-migrate --write --quiet --to array 'p/it'\\''s.go'`));
  t.is(read(cwd, "p/kind.go"), source);
});

const MISSPELT = [
  ["// go:generate stringer -type=Kind", /is misspelt, as "\/\/ go:generate"/],
  ["//go: generate stringer -type Kind $GOFILE", /is misspelt/],
  ["//go:Generate go tool stringer -type=Kind", /is misspelt/],
  ["//go generate stringer -type=Kind", /is misspelt/],
  ["//go:genrate stringer -type=Kind", /is misspelt/],
  ["//generate stringer -type=Kind", /is misspelt/],
  ["/*go:generate stringer -type=Kind*/", /is misspelt/],
  ["\t//go:generate stringer -type=Kind", /does not start in the first column/],
  ["var _ int //go:generate stringer -type=Kind", /is not on a line of its own/],
  ["//go:generate\u00a0stringer -type=Kind", /needs a plain space/],
];
for (const [line, fault] of MISSPELT) {
  test(`the finding points at ${JSON.stringify(line)}`, async (t) => {
    const files = { "kind.go": kind(line), "kind_string.go": generated(), "b.go": generated("stringer -type=B") };
    const cwd = makeModule(files);
    const { findings } = await run({ cwd, paths: ["b.go", "kind_string.go"], pin: true, write: true });
    t.deepEqual(places(findings), ["b.go:1 unpinned", "kind_string.go:1 unpinned"]);
    t.regex(findings[0].message, /^no \/\/go:generate line/);
    t.regex(findings[1].message, /^the directive at kind\.go:3 /);
    t.regex(findings[1].message, fault);
    t.is(read(cwd, "kind.go"), files["kind.go"]);
  });
}

test("without --pin the summary says once that regenerating undoes the change", async (t) => {
  const files = {
    "kind.go": kind("//go:generate stringer -type=Kind"),
    "kind_string.go": generated(),
    "other_string.go": generated(),
  };
  const warnings = async (cwd, ...args) => (await cli(cwd, args)).stderr.match(/will undo.*--pin/g)?.length ?? 0;
  t.deepEqual([await warnings(makeModule(files)), await warnings(makeModule(files), "--pin")], [1, 0]);
  const pinned = makeModule({
    ...files,
    "kind.go": kind(`//go:generate stringer -type=Kind\n${pinLine("kind_string.go")}`),
  });
  t.is(await warnings(pinned, "kind_string.go"), 0);
});

const enumeration = (directive, type) =>
  `package demo\n\n//go:generate ${directive}\ntype ${type} int\n\nconst (\n\t${type}A ${type} = iota - 1\n\t${type}B\n)\n`;
const REAL = {
  "pill.go": enumeration("stringer -type=Pill", "Pill"),
  "suit.go": enumeration("enumer -type Suit -json -output names.go", "Suit"),
  "odd.go": enumeration('stringer -type=Odd -output "a ${DOLLAR}HOME; b.go"', "Odd"),
  "mode_test.go": enumeration("stringer -type=Mode", "Mode"),
};

for (const to of ["array", "map"]) {
  testWith("go")(`with the real stringer and enumer, a pinned ${to} migration lasts`, async (t) => {
    const env = await withTool();
    const cwd = makeModule(REAL);
    const generate = (...flags) => mustRun("go", ["generate", ...flags, "./..."], { cwd, env });
    const isMigrated = () =>
      ["pill_string.go", "names.go", "a $HOME; b.go", "mode_string_test.go"].every((name) =>
        read(cwd, name).includes(to === "map" ? "map[bool]" : "[0]struct{}"),
      );
    await generate();
    t.false(isMigrated());

    t.like(await cli(cwd, ["--pin", "--write", "--strict", "--to", to]), { status: 0 });
    const migrated = readTree(cwd);
    for (const generator of ["stringer", "enumer"]) {
      await generate("-run", generator);
      t.deepEqual(readTree(cwd), migrated);
    }
    t.true(isMigrated());

    for (const name of ["pill.go", "suit.go"]) {
      writeFiles(cwd, { [name]: read(cwd, name).replace("iota - 1", "iota") });
      t.regex((await goBuild(cwd)).stderr, to === "map" ? /duplicate key false/ : /\[1\]struct\{\}/);
      await generate();
      t.is((await goBuild(cwd)).status, 0);
      t.true(isMigrated());
    }
  });
}

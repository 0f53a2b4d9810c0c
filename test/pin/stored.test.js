// Trees that released builds pinned, with the real generators.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { goOnly, withTool } from "../helpers/generators.js";
import { cli, mustRun, ROOT, testWith } from "../helpers/process.js";
import { makeTree, parseTxtar, read, readTree } from "../helpers/tree.js";

const goTest = testWith("go");
const PROGRAM = "internal/fixguards/main.go";
const SOURCE = read(ROOT, "src/pin/fixguards/main.go");
const BY_PROGRAM = parseTxtar(read(ROOT, "test/pin/stored/program-v1.txtar"));
const BY_COMMAND = parseTxtar(read(ROOT, "test/pin/stored/command-v1.txtar"));
const VERSION_2 = parseTxtar(read(ROOT, "test/pin/stored/program-v2.txtar"));
const VERSION_3 = parseTxtar(read(ROOT, "test/pin/stored/program-v3.txtar"));

const named = (file, generator) => ({ [file]: BY_PROGRAM[file].replace("main.go", `main.go -after ${generator}`) });

async function regenerated(cwd, env, ...flags) {
  await mustRun("go", ["generate", ...flags, "./..."], { cwd, env });
  return readTree(cwd);
}

test("no run without --pin asks for an upgrade", async (t) => {
  for (const stored of [BY_PROGRAM, BY_COMMAND, VERSION_2, VERSION_3]) {
    const { status, stdout, stderr } = await cli(makeTree(stored), ["--check", "--strict", "--audit"]);
    t.deepEqual([status, stdout], [0, ""]);
    t.regex(stderr, /^Nothing to change in \d+ files; 0 findings\.\n$/);
  }
});

const RIGHTLY_NAMED = { ...VERSION_2, "kind/kind.go": VERSION_2["kind/kind.go"].replace("r kinds.txt", "r mkenum") };

test("--pin --check passes where only the format is old, and says so", async (t) => {
  const { status, stdout, stderr } = await cli(makeTree(RIGHTLY_NAMED), ["--pin", "--check", "--strict"]);
  t.deepEqual([status, stdout], [0, ""]);
  t.deepEqual(stderr.match(/^\S+(?=: this file works as it is)/gm), ["api/api_pin.go", PROGRAM]);
});

test("--pin --check passes with a note on version 1, whose lines name no generator", async (t) => {
  for (const [stored, files] of [
    [BY_PROGRAM, ["api/api_pin.go", PROGRAM, "pill.go", "suit/suit.go"]],
    [BY_COMMAND, ["suit/suit.go"]],
  ]) {
    const { status, stdout, stderr } = await cli(makeTree(stored), ["--pin", "--check", "--strict"]);
    t.deepEqual([status, stdout], [0, ""]);
    t.deepEqual(stderr.match(/^\S+(?=: this file works as it is)/gm).sort(), files);
  }
  const withoutPin = { ...BY_PROGRAM, "pill.go": BY_PROGRAM["pill.go"].replace(/.*fixguards.*\n/, "") };
  t.like(await cli(makeTree(withoutPin), ["--pin", "--check"]), { status: 1 });
});

testWith("go", "make")("version 3 regenerates to the same bytes, and pinning again changes nothing", async (t) => {
  const cwd = makeTree(VERSION_3);
  const env = await withTool();
  await mustRun("make", [], { cwd, env });
  await regenerated(`${cwd}/sub`, env);
  t.deepEqual(await regenerated(cwd, env), VERSION_3);
  t.like(await run({ cwd, pin: true }), { files: [], findings: [], errors: [], notes: undefined });
});

for (const [fault, file, text] of [
  ["a pin with a wrong name", "kind/kind.go", VERSION_2["kind/kind.go"]],
  ["a missing pin", "pill.go", VERSION_2["pill.go"].replace(/.*fixguards.*\n/, "")],
  ["an edited program", PROGRAM, VERSION_2[PROGRAM].replace("100 *", "200 *")],
  ["a program that is built", PROGRAM, VERSION_2[PROGRAM].replace("//go:build ignore\n\n", "")],
  [
    "an old assertion",
    "old.go",
    `${/^package .*/m.exec(VERSION_2["pill.go"])}\n\nconst n = 1\n\nvar _ = [1]int{}[n-1]\n`,
  ],
]) {
  test(`--pin --check fails on ${fault}, and then shows the upgrade too`, async (t) => {
    const { status, stdout } = await cli(makeTree({ ...RIGHTLY_NAMED, [file]: text }), ["--pin", "--check", "--list"]);
    t.is(status, 1);
    t.deepEqual(stdout.trim().split("\n"), [...new Set(["api/api_pin.go", PROGRAM, file])].sort());
  });
}

goTest("version 1's program works untouched, and is upgraded with its lines, in part or whole", async (t) => {
  const cwd = makeTree(BY_PROGRAM);
  const env = await goOnly();
  t.deepEqual(await regenerated(cwd, env), BY_PROGRAM);

  await run({ cwd, paths: ["suit"], pin: true, write: true });
  const inPart = { ...BY_PROGRAM, [PROGRAM]: SOURCE, ...named("suit/suit.go", "enumer") };
  t.deepEqual(readTree(cwd), inPart);
  t.deepEqual(await regenerated(cwd, env), inPart);

  await run({ cwd, pin: true, write: true });
  const whole = { ...inPart, ...named("pill.go", "stringer"), ...named("api/api_pin.go", "stringer") };
  t.deepEqual(await regenerated(cwd, env, "-run", "stringer"), whole);
  t.deepEqual(await regenerated(cwd, env, "-run", "enumer"), whole);
});

goTest("version 2 works untouched, and pinning again upgrades it and mends a wrong name", async (t) => {
  const cwd = makeTree(VERSION_2);
  const env = await withTool();
  t.deepEqual(await regenerated(cwd, env), VERSION_2);

  await run({ cwd, pin: true, write: true });
  const upgraded = {
    ...VERSION_2,
    [PROGRAM]: SOURCE.replace("ignore\n", "ignore\n// +build ignore\n"),
    "api/api_pin.go": VERSION_2["api/api_pin.go"].replace("!never\n", "!never\n// +build !never\n"),
    "kind/kind.go": VERSION_2["kind/kind.go"].replace("-after kinds.txt", "-after mkenum"),
  };
  t.deepEqual(readTree(cwd), upgraded);
  t.deepEqual(await regenerated(cwd, env, "-run", "mkenum"), upgraded);
  t.deepEqual(await regenerated(cwd, env), upgraded);
});

goTest("the first release's lines work untouched, and pinning again adds only a name that is missing", async (t) => {
  const cwd = makeTree(BY_COMMAND);
  const env = await withTool();
  t.deepEqual(await regenerated(cwd, env), BY_COMMAND);

  await run({ cwd, pin: true, write: true });
  const suit = BY_COMMAND["suit/suit.go"].replace(" --write", " --option after=enumer --write");
  t.deepEqual(await regenerated(cwd, env, "-run", "enumer"), { ...BY_COMMAND, "suit/suit.go": suit });
});

function withProgramMoved(text) {
  const pill = BY_PROGRAM["pill.go"].replace("internal/", "tools/");
  const cwd = makeTree({ ...BY_PROGRAM, "pill.go": pill, "tools/fixguards/main.go": text });
  fs.rmSync(`${cwd}/internal`, { recursive: true });
  return cwd;
}

test("a program that the user has moved is upgraded where it is", async (t) => {
  const cwd = withProgramMoved(BY_PROGRAM[PROGRAM]);
  await run({ cwd, paths: ["pill_string.go"], pin: true, write: true });
  t.true(read(cwd, "pill.go").includes("go run tools/fixguards/main.go -after stringer -to array"));
  t.deepEqual([read(cwd, "tools/fixguards/main.go"), fs.existsSync(`${cwd}/internal`)], [SOURCE, false]);
});

test("a line that runs the user's own program is given no flag that it may not know", async (t) => {
  const cwd = withProgramMoved(BY_PROGRAM[PROGRAM].replace(/^.*\n.*\n\n/, ""));
  const { files, notes } = await run({ cwd, paths: ["pill_string.go"], pin: true });
  t.deepEqual(files, []);
  t.like(notes, [{ path: "pill.go", line: 4 }]);
});

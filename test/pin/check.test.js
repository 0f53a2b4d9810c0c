// What a check in CI says about pins.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { goOnly } from "../helpers/generators.js";
import { cli, mustRun, places, testWith } from "../helpers/process.js";
import { generated, NEW } from "../helpers/samples.js";
import { makeModule, read, readTree, writeFiles } from "../helpers/tree.js";

const CI = ["--audit", "--pin", "--check", "--strict"];
const KIND = "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst A Kind = 0\n";
const withSpaces = (text) => text.replaceAll("\t", "    ");

async function migrated(options, files = {}) {
  const cwd = makeModule({ "p/kind.go": KIND, "p/kind_string.go": generated(), ...files });
  await run({ cwd, write: true, ...options });
  return cwd;
}

for (const pinProgram of ["internal/fixguards/main.go", "tools/fix.go"]) {
  test(`the line for CI says that ${pinProgram} is missing, or its pin`, async (t) => {
    const cwd = await migrated({ pinProgram });
    t.like(await cli(cwd, CI), { status: 0, stdout: "" });
    fs.rmSync(`${cwd}/${pinProgram}`);
    const withoutProgram = await cli(cwd, CI);
    t.is(withoutProgram.status, 1);
    t.true(withoutProgram.stderr.includes(`${pinProgram}: the pin program is missing`));

    writeFiles(cwd, { "p/kind.go": KIND });
    const withoutPin = await cli(cwd, CI);
    t.is(withoutPin.status, 1);
    t.regex(withoutPin.stderr, /^p\/kind_string\.go: its pin is missing from p\/kind\.go/m);
  });
}

test("the line for CI passes with nothing to pin, and no line without --pin asks for pins", async (t) => {
  t.like(await cli(makeModule({ "a.go": NEW }), CI), { status: 0 });
  t.like(await cli(await migrated({}), ["--audit", "--check", "--strict"]), { status: 0 });
  const unmigrated = await cli(await migrated({ write: false }), ["--audit", "--no-migrate", "--check", "--strict"]);
  t.is(unmigrated.status, 0);
  t.notRegex(unmigrated.stderr, /pin/);
});

test("stale-guard advises the generator alone only for a file that has no pin", async (t) => {
  const adviceIn = async (cwd) => {
    writeFiles(cwd, { "p/more.go": "package demo\n\nconst B Kind = 1\n" });
    return (await run({ cwd, audit: true })).findings[0].message.split("; ")[1];
  };
  for (const options of [{ pin: true }, { pinWith: "go" }, { pinProgram: "fix.go" }])
    t.is(await adviceIn(await migrated(options)), "run go generate");
  t.is(await adviceIn(await migrated({})), "run go generate, or: stringer -type=Kind");
  const byScript = await migrated({}, { "p/kind.go": KIND.replace(/\/\/go:gen.*\n/, "") });
  t.regex(await adviceIn(byScript), /^run what generates and pins it/);
});

testWith("go")("a guard that an editor indented with spaces is pinned, migrated or not", async (t) => {
  const env = await goOnly();
  for (const options of [{ write: false }, {}]) {
    const cwd = await migrated(options);
    writeFiles(cwd, { "p/kind_string.go": withSpaces(read(cwd, "p/kind_string.go")) });
    t.like(await run({ cwd, pinWith: "go", write: true }), { findings: [] });
    t.regex(read(cwd, "p/kind_string.go"), /^ {4}var _ \[0\]struct/m);
    await mustRun("go", ["generate", "./..."], { cwd, env });
    t.regex(readTree(cwd)["p/kind_string.go"], /^\tvar _ \[0\]struct/m);
  }
});

test("spaces that the generator or a later directive may write again keep a file unpinned", async (t) => {
  for (const [lines, header] of [
    ["mkenum -type=Kind", "mkenum -type=Kind"],
    ["stringer -type=Kind\n//go:generate untab kind_string.go", undefined],
  ]) {
    const cwd = makeModule({
      "kind.go": KIND.replace("stringer -type=Kind", lines),
      "kind_string.go": withSpaces(generated(header)),
    });
    t.deepEqual(places((await run({ cwd, pinWith: "go" })).findings), ["kind_string.go:1 unpinned"]);
  }
});

// Taking pins out, and changing their form.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { withTool } from "../helpers/generators.js";
import { BIN, cli, exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { generated, MAP, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, parseTxtar, read, readTree, writeFiles } from "../helpers/tree.js";

const PROGRAM = "internal/fixguards/main.go";
const KIND = "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst A Kind = 0\n";
const stored = (name) => parseTxtar(read(ROOT, `test/pin/stored/${name}.txtar`));
const unpin = (cwd, ...args) => cli(cwd, ["--unpin", "-w", ...args]);

async function pinned(files = {}, pinWith = "go") {
  const cwd = makeModule({ "a/a.go": KIND, "a/kind_string.go": generated(), ...files });
  await run({ cwd, pinWith, write: true });
  return cwd;
}

for (const pinWith of ["go", "command"]) {
  for (const ending of ["\n", "\r\n"]) {
    test(`unpinning undoes a ${pinWith} pin, with ${JSON.stringify(ending)}`, async (t) => {
      const text = KIND.replaceAll("\n", ending);
      const cwd = await pinned({ "a/a.go": text }, pinWith);
      writeFiles(cwd, { "old.go": OLD });
      const { [PROGRAM]: program, ...rest } = readTree(cwd);
      t.is(program !== undefined, pinWith === "go");
      await unpin(cwd, "a/kind_string.go");
      t.deepEqual(readTree(cwd), { ...rest, "a/a.go": text });
      t.false(fs.existsSync(`${cwd}/internal`));
      t.regex((await unpin(cwd)).stderr, /^Nothing to change in 3 files; 0 findings\.\n$/);
    });
  }

  testWith("go")(`a ${pinWith} pin changes form with its guard`, async (t) => {
    const env = await withTool();
    const cwd = makeModule({ "a/a.go": KIND });
    const generate = () => mustRun("go", ["generate", "./..."], { cwd, env });
    await generate();
    await run({ cwd, pinWith, write: true });
    const first = readTree(cwd);
    await run({ cwd, paths: ["a/kind_string.go"], transforms: ["convert"], to: "map", write: true });
    const converted = readTree(cwd);
    t.regex(converted["a/a.go"], /-to map/);
    await generate();
    t.deepEqual(readTree(cwd), converted);
    await run({ cwd, transforms: ["convert"], write: true });
    t.deepEqual(readTree(cwd), first);
  });
}

for (const name of ["program-v1", "command-v1", "program-v2"]) {
  testWith("git", "patch")(`${name} is unpinned, by --write, git apply and patch alike`, async (t) => {
    const cwd = makeTree(stored(name));
    const { stdout } = await unpin(cwd);
    const tree = readTree(cwd);
    t.notRegex(JSON.stringify(tree), /fixguards|_pin\.go|generate stringer-migrate/);
    const patch = `${makeTree({ patch: stdout })}/patch`;
    for (const [command, ...args] of [
      ["git", "apply", "-p1", patch],
      ["patch", "-p1", "-i", patch],
    ]) {
      const copy = makeTree(stored(name));
      await mustRun(command, args, { cwd: copy });
      t.deepEqual(readTree(copy), tree);
    }
  });
}

const RUN = `go run ../${PROGRAM} -to array x.go`;
for (const [file, text] of [
  ["b/Makefile", `all:\n\t${RUN}\n`],
  ["b/gen.sh", `${RUN}\n`],
  ["b/glob.sh", "go run ../internal/fixguards/*.go x.go\n"],
  ["internal/fixguards/Makefile", "all:\n\tgo run main.go x.go\n"],
  ["build.go", `//go:build ignore\n\npackage main\n\nvar args = []string{"run", "${PROGRAM}"}\n`],
  ["b/b.go", `package b\n\n//go:generate ${RUN}\n`],
  ["b/c.go", `package b\n\n//go:generate sh -c "true && ${RUN}"\n`],
]) {
  test(`the program stays for ${file}`, async (t) => {
    const cwd = await pinned();
    writeFiles(cwd, { [file]: text, "b/go.mod": "module b\n" });
    t.regex((await unpin(cwd, "a")).stderr, new RegExp(`program stays, since it is still needed at ${file}:\\d`));
    t.true(PROGRAM in readTree(cwd));
  });
}

test("what the user has added to is not deleted", async (t) => {
  const files = stored("program-v2");
  for (const file of [PROGRAM, "api/api_pin.go"]) files[file] += "// Mine.\n";
  const cwd = makeTree(files);
  t.regex((await unpin(cwd)).stderr, /api_pin\.go: this file stays[^]*main\.go: this program stays/);
  t.is(read(cwd, PROGRAM), files[PROGRAM]);
  t.regex(read(cwd, "api/api_pin.go"), /\n\n\/\/ Mine\.\n$/);
});

test("a file with a note of the user's at its top, or that a Makefile names, is not deleted", async (t) => {
  const files = stored("program-v2");
  for (const file of [PROGRAM, "api/api_pin.go"]) files[file] = `// TODO: my notes, not a licence\n\n${files[file]}`;
  t.regex((await unpin(makeTree(files))).stderr, /api_pin\.go: this file stays[^]*main\.go: this program stays/);
  const cwd = makeTree({ ...stored("program-v2"), Makefile: "all:\n\tgo generate api/api.go api/api_pin.go\n" });
  t.regex((await unpin(cwd)).stderr, /api_pin\.go: this file stays, since Makefile:2 names it/);
  t.notRegex(read(cwd, "api/api_pin.go"), /go:generate /);
});

test("a line of several files loses, or converts, only those under the paths", async (t) => {
  const cwd = await pinned({ "a/other.go": generated("other x") }, "command");
  const withPins = (...lines) => KIND + lines.map((line) => `//go:generate stringer-migrate -w ${line}\n`).join("");
  writeFiles(cwd, { "a/a.go": withPins("kind_string.go other.go") });
  await unpin(cwd, "a/other.go");
  t.is(read(cwd, "a/a.go"), withPins("kind_string.go"));
  writeFiles(cwd, { "a/a.go": withPins("kind_string.go other.go") });
  await cli(cwd, ["-t", "convert", "--to", "map", "-w", "a/other.go"]);
  t.is(read(cwd, "a/a.go"), withPins("kind_string.go", "--to map other.go"));
});

test("an alias goes with its last pin", async (t) => {
  const cwd = await pinned();
  const lines = `//go:generate -command fix go run ../${PROGRAM}\n//go:generate fix -to array kind_string.go\n`;
  writeFiles(cwd, { "a/a.go": KIND + lines });
  await unpin(cwd);
  t.is(read(cwd, "a/a.go"), KIND);
});

test("a failed write restores a deleted file, with its mode", async (t) => {
  const cwd = await pinned({ "z/go.mod": "module z\n", "z/a.go": KIND, "z/kind_string.go": generated() });
  fs.chmodSync(`${cwd}/${PROGRAM}`, 0o750);
  const before = [readTree(cwd), fs.statSync(`${cwd}/${PROGRAM}`).mode];
  const hooks = makeTree({
    "save.cjs": `const fs = require("fs"), { unlinkSync } = fs;
      fs.unlinkSync = (file) => (unlinkSync(file), /main\\.go$/.test(file) && fs.appendFileSync("z/${PROGRAM}", "\\n"));`,
  });
  const { status } = await exec(process.execPath, ["-r", `${hooks}/save.cjs`, BIN, "--unpin", "-w"], { cwd });
  before[0][`z/${PROGRAM}`] += "\n";
  t.deepEqual([status, readTree(cwd), fs.statSync(`${cwd}/${PROGRAM}`).mode], [2, ...before]);
});

testWith("go")("the reports and --verify know of a deletion", async (t) => {
  const cwd = await pinned();
  const json = await cli(cwd, ["--unpin", "--check", "--verify", "--format", "json"]);
  t.like(JSON.parse(json.stdout), { files: [{ path: "a/a.go" }, { path: PROGRAM, isDeleted: true }], errors: [] });
  t.is(json.status, 1);
  t.regex((await cli(cwd, ["--unpin", "--format", "sarif"])).stdout, /would delete this file/);
  t.is((await cli(cwd, ["--unpin", "--list"])).stdout, `a/a.go\n${PROGRAM}\n`);
  for (const other of ["--pin", "-"]) t.is((await cli(cwd, ["--unpin", other])).status, 2);
});

testWith("go", "make")("the command that convert gives for a Makefile keeps the new form", async (t) => {
  const rule = (command) => `all:\n\tstringer -type=Kind\n\t${command}\n`;
  const types = KIND.replace(/\/\/go:generate.*\n/, "");
  const cwd = makeModule({ "a.go": types, Makefile: rule("stringer-migrate -w kind_string.go") });
  const env = await withTool();
  await mustRun("make", [], { cwd, env });
  const { findings } = await run({ cwd, transforms: ["convert"], to: "map", write: true });
  writeFiles(cwd, { Makefile: rule(findings[0].message.split("run: ")[1]) });
  const converted = readTree(cwd);
  await mustRun("make", [], { cwd, env });
  t.deepEqual(readTree(cwd), converted);
});

test("--pin --to says so where a guard cannot be converted", async (t) => {
  const cwd = await pinned({}, "command");
  writeFiles(cwd, { "a/a.go": read(cwd, "a/a.go").replace("const A", "var A") });
  t.regex((await cli(cwd, ["--pin", "--to", "map"])).stderr, /kind_string\.go: this guard keeps the array form/);
});

test("the summary points to convert only where that has work, and to --fix", async (t) => {
  const said = async (files, ...args) => (await cli(makeModule(files), args)).stderr;
  t.regex(await said({ "a/a.go": NEW, "b/b.go": OLD }, "--to", "map", "--pin"), /-t convert --to map/);
  t.notRegex(await said({ "a.go": MAP.replace("==", ">=") }, "--to", "array"), /convert/);
  const audited = await said({ "a.go": "package p\n\nconst n = 2\n\nconst _ = n == 2\n" }, "--audit");
  t.regex(audited, /Add --fix to mend 1 finding/);
  t.notRegex(audited, /fixable/);
});

for (const licence of [
  "// Copyright 2020 Someone.\n// Licensed under the MIT licence.",
  "/*\nCopyright 2020 Someone.\n*/",
]) {
  testWith("git", "patch")(`files under ${licence.slice(0, 2)} licences go, in an old module with CRLF`, async (t) => {
    const holder = `${generated()}\n//go:generate stringer -type=Kind\n`;
    const cwd = await pinned({
      "go.mod": "module demo\n\ngo 1.16\n",
      "a/a.go": `${licence}\n\npackage demo\n\nconst A = 0\n`,
      "a/kind_string.go": `//go:build !never\n\n${holder}`,
    });
    const files = readTree(cwd);
    for (const file of [PROGRAM, "a/kind_string_pin.go"]) {
      t.true(files[file].includes(licence));
      files[file] = files[file].replaceAll("\n", "\r\n");
    }
    writeFiles(cwd, files);
    const patch = `${makeTree({ patch: (await unpin(cwd)).stdout })}/patch`;
    t.deepEqual(Object.keys(readTree(cwd)).sort(), ["a/a.go", "a/kind_string.go", "go.mod"]);
    for (const [command, ...args] of [
      ["git", "apply", "-p1", patch],
      ["patch", "-p1", "-i", patch],
    ]) {
      const copy = makeTree(files);
      await mustRun(command, args, { cwd: copy });
      t.deepEqual(readTree(copy), readTree(cwd));
    }
  });
}

test("a program that is excluded stays", async (t) => {
  t.regex((await unpin(await pinned(), "--exclude", "internal")).stderr, /stays, since it is excluded/);
});

testWith("ln")("a program behind a link stays", async (t) => {
  const cwd = await pinned();
  fs.renameSync(`${cwd}/internal`, `${cwd}/tools`);
  await mustRun("ln", ["-s", "tools", "internal"], { cwd });
  t.regex((await unpin(cwd)).stderr, /stays, since it is reached through a link/);
  t.true(fs.existsSync(`${cwd}/${PROGRAM}`));
});

const COMMAND_PIN = "stringer-migrate --write --quiet --to array";

test("a line that --unpin cannot take out stays, with the reason", async (t) => {
  const header = "// Code generated by mk. DO NOT EDIT.\n\n";
  for (const [source, args, reason] of [
    [`${KIND}\n//go:generate sh -c "${COMMAND_PIN} kind_string.go && ls"\n`, [], "it is more than a pin"],
    [`${KIND}\n//go:generate ${COMMAND_PIN} kind_string.go\n`, ["a.go"], "what it pins is not under the paths"],
    [`${header}${KIND}\n//go:generate ${COMMAND_PIN} kind_string.go\n`, [], "its file is generated"],
  ]) {
    const cwd = makeModule({ "a.go": source, "kind_string.go": generated() });
    t.regex((await unpin(cwd, ...args)).stderr, new RegExp(`^a.go:\\d+: this line stays, since ${reason}`, "m"));
    t.is(read(cwd, "a.go"), source);
  }
});

test("the pin of a file that is gone is taken out", async (t) => {
  const cwd = await pinned();
  fs.rmSync(`${cwd}/a/kind_string.go`);
  await unpin(cwd);
  t.deepEqual([read(cwd, "a/a.go"), fs.existsSync(`${cwd}/internal`)], [KIND, false]);
});

test("a pin in a Makefile is pointed out", async (t) => {
  const Makefile = `generate:\n\tstringer -type=Kind\n\t${COMMAND_PIN} kind_string.go\n`;
  const cwd = makeModule({ Makefile, "a.go": "package demo\n\nconst A = 0\n", "kind_string.go": generated() });
  await run({ cwd, write: true });
  const { stderr } = await unpin(cwd);
  t.regex(stderr, /^Makefile:3: this command still pins kind_string.go; remove it by hand$/m);
});

test("outside a module, the Go program cannot pin", async (t) => {
  const { findings } = await run({ cwd: makeTree({ "a.go": KIND, "kind_string.go": generated() }), pinWith: "go" });
  t.like(findings, [{ path: "kind_string.go", code: "unpinned" }]);
  t.regex(findings[0].message, /needs a module/);
});

testWith("gofmt")("in an old module, the build lines of the program go above a licence in /* */", async (t) => {
  const licence = "/*\nCopyright 2020 The Authors. All rights reserved.\n*/\n\n";
  const cwd = await pinned({ "go.mod": "module example.test/demo\n\ngo 1.15\n", "a/a.go": licence + KIND });
  t.true(read(cwd, PROGRAM).startsWith(`//go:build ignore\n// +build ignore\n\n${licence}`));
  t.is(await mustRun("gofmt", ["-l", "."], { cwd }), "");
});

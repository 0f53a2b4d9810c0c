// Where the pin program is kept, how it is found again, and when it is deleted.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { goOnly } from "../helpers/generators.js";
import { BIN, exec, mustRun, testWith } from "../helpers/process.js";
import { generated } from "../helpers/samples.js";
import { GO_MOD, makeTree, read, readTree, writeFiles } from "../helpers/tree.js";

const USUAL = "internal/fixguards/main.go";
const SHARED = "tools/fix.go";
const KIND = "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst A Kind = 0\n";
const enumIn = (folder) => ({ [`${folder}/kind.go`]: KIND, [`${folder}/kind_string.go`]: generated() });
const MODULES = { "a/go.mod": GO_MOD, "b/go.mod": GO_MOD, ...enumIn("a/p"), ...enumIn("b/p") };

function repository(files = MODULES) {
  const cwd = makeTree(files);
  fs.mkdirSync(`${cwd}/.git`);
  return cwd;
}

async function pinned(options = { pinProgram: SHARED }, files = MODULES) {
  const cwd = repository(files);
  await run({ cwd, write: true, ...options });
  return cwd;
}

function programsIn(cwd) {
  return Object.entries(readTree(cwd)).flatMap(([name, text]) => (text.includes("// Format version") ? name : []));
}

/** Returns the path, from the root, of the program that a package's pin runs. */
function programOf(cwd, folder) {
  return path.posix.join(folder, /go run (\S+)/.exec(read(cwd, `${folder}/kind.go`))[1]);
}

function move(cwd, from, to) {
  fs.mkdirSync(path.dirname(`${cwd}/${to}`), { recursive: true });
  fs.renameSync(`${cwd}/${from}`, `${cwd}/${to}`);
}

for (const pinProgram of [SHARED, "a/p/fix.go", ".hidden/deep/main.go", "main.go", "b/cmd/fixguards/main.go"]) {
  test(`a program at ${pinProgram} is shared, found from the pins, and deleted`, async (t) => {
    const cwd = await pinned({ pinProgram });
    writeFiles(cwd, enumIn("b/q"));
    await run({ cwd: `${cwd}/b/q`, pin: true, write: true });
    await run({ cwd, transforms: ["convert"], to: "map", write: true });
    t.deepEqual(programsIn(cwd), [pinProgram]);
    for (const folder of ["a/p", "b/p", "b/q"]) {
      t.is(programOf(cwd, folder), pinProgram);
      t.regex(read(cwd, `${folder}/kind.go`), /-after stringer -to map kind_string\.go\n/);
    }
    t.like(await run({ cwd, pinWith: "go" }), { files: [], findings: [], errors: [] });

    await run({ cwd: `${cwd}/a`, unpin: true, write: true });
    t.deepEqual(programsIn(cwd), [pinProgram]);
    await run({ cwd: `${cwd}/b`, unpin: true, write: true });
    t.deepEqual([programsIn(cwd), fs.readdirSync(cwd).sort()], [[], [".git", "a", "b"]]);
  });
}

for (const pinProgram of [SHARED, "tools/fixguards/main.go"]) {
  test(`${pinProgram} takes the place of each module's copy, and the rest of a line stays`, async (t) => {
    const cwd = await pinned({ pinWith: "go" });
    const withEnv = (root) =>
      writeFiles(root, { "a/p/kind.go": read(root, "a/p/kind.go").replace("go run", "env GOOS= go run") });
    withEnv(cwd);
    await run({ cwd, pinProgram: `${cwd}/${pinProgram}`, write: true });
    const direct = await pinned({ pinProgram });
    withEnv(direct);
    t.deepEqual(readTree(cwd), readTree(direct));
  });
}

for (const [what, options, from, to] of [
  ["a module's program", { pinWith: "go" }, `a/${USUAL}`, "a/hack/guards.go"],
  ["a module's program, out of the module,", { pinWith: "go" }, `a/${USUAL}`, "hack/guards.go"],
  ["the shared program", undefined, SHARED, "hack/guards.go"],
]) {
  for (const updatesLine of [true, false]) {
    test(`${what} is followed, ${updatesLine ? "with" : "without"} its pin`, async (t) => {
      const cwd = await pinned(options);
      move(cwd, from, to);
      const programs = programsIn(cwd);
      const line = read(cwd, "a/p/kind.go").replace(/run \S+/, `run ${path.posix.relative("a/p", to)}`);
      writeFiles(cwd, { ...enumIn("a/q"), ...(updatesLine && { "a/p/kind.go": line }) });
      await run({ cwd, pinWith: "go", write: true });
      t.deepEqual([programsIn(cwd), programOf(cwd, "a/p"), programOf(cwd, "a/q")], [programs, to, to]);
      t.true(programs.includes(programOf(cwd, "b/p")));
    });
  }
}

test("a moved package finds the shared program again, and a deleted program comes back where it was", async (t) => {
  const cwd = await pinned();
  move(cwd, "a/p", "a/deep/p");
  await run({ cwd, pin: true, write: true });
  t.deepEqual([programsIn(cwd), programOf(cwd, "a/deep/p")], [[SHARED], SHARED]);
  for (const [root, program] of [
    [cwd, SHARED],
    [await pinned({ pinWith: "go" }), `a/${USUAL}`],
  ]) {
    const before = readTree(root);
    fs.rmSync(`${root}/${program}`);
    await run({ cwd: root, pin: true, write: true });
    t.deepEqual(readTree(root), before);
  }
});

test("another program with the same arguments is no pin", async (t) => {
  const holder = `${KIND}\n//go:generate go run gen.go -to array kind_string.go\n`;
  const cwd = repository({ ...MODULES, "a/p/kind.go": holder, "a/p/gen.go": "//go:build ignore\n\npackage main\n" });
  t.like(await run({ cwd, unpin: true }), { files: [], errors: [] });
});

for (const [pinProgram, cause] of [
  ["../fix.go", /outside the repository/],
  ["out/fix.go", /outside the repository/],
  ["sub/fix.go", /outside the repository/],
  ["a/p/kind.go", /something else is in the way/],
  ["a/go.mod/fix.go", /something else is in the way/],
  ["a", /must name a Go file/],
  ["_fix.go", /go run refuses/],
  ["fix_test.go", /go run refuses/],
  ["$HOME/fix.go", /has a \$/],
  ["a/vendor/fix.go", /go mod vendor/],
  ["b/vendor/fix.go", /go mod vendor/],
  [".git/fix.go", /git cannot track/],
  ["", /needs the path/],
]) {
  testWith("ln")(`--pin-program ${JSON.stringify(pinProgram)} is an error`, async (t) => {
    const cwd = repository({ ...MODULES, "a/vendor/modules.txt": "", "sub/.git": "gitdir: elsewhere\n" });
    fs.symlinkSync(makeTree(), `${cwd}/out`);
    const { errors, summary } = await run({ cwd, pinProgram, write: true });
    t.deepEqual([errors.length, summary.written], [1, 0]);
    t.regex(errors[0].message, cause);
  });
}

/** A program's path, another file with its text, and whether that file keeps the program. */
const MENTIONS = [
  [`a/${USUAL}`, "a/internal/fixguards/BUILD.bazel", 'go_binary(\n    srcs = ["main.go"],\n)\n', true],
  [`a/${USUAL}`, "BUILD.bazel", 'genrule(\n    tools = ["//a/internal/fixguards"],\n)\n', true],
  [`a/${USUAL}`, "gen.sh", `for m in a b; do (cd $m && go run ${USUAL} x.go); done\n`, true],
  [SHARED, "b/BUILD", 'srcs = ["//tools:fix.go"]\n', true],
  [SHARED, "b/build.ninja", "command = go run $root/tools/fix.go $out\n", true],
  [SHARED, "gen.bat", "go run tools\\fix.go x.go\n", true],
  ["tools/main.go", "gen.sh", "cd tools && go run main.go x.go\n", true],
  [`a/${USUAL}`, "a/embed.go", `package a\n\n//go:embed ${USUAL}\nvar s string\n`, true],
  [SHARED, "Makefile", `all:\n\t@# go run ${SHARED}\n\ttrue # ${SHARED}\n`, false],
  [SHARED, "tools/other.sh", "# go run fix.go\ngo run prefix.go\n", false],
  [SHARED, "b/gen.sh", "go run ./p/fix.go\n", false],
  [SHARED, ".stringer-migrate.yml", `pinProgram: ${SHARED}\n`, false],
  [SHARED, "tool.bin", `\0${SHARED}`, false],
  ["tools/main.go", "notes.txt", "The tools are in tools/.\n", false],
];
for (const [pinProgram, name, text, keeps] of MENTIONS) {
  test(`${pinProgram} ${keeps ? "stays for" : "goes despite"} ${name}`, async (t) => {
    const cwd = await pinned({ pinProgram });
    writeFiles(cwd, { [name]: text, "b/p/fix.go": "package demo\n" });
    const { notes = [] } = await run({ cwd, unpin: true, write: true });
    t.deepEqual(programsIn(cwd), keeps ? [pinProgram] : []);
    t.is(notes.length > 0 && notes[0].message.includes(`still needed at ${name}:`), keeps);
    fs.rmSync(`${cwd}/${name}`);
    await run({ cwd, unpin: true, write: true });
    t.deepEqual(programsIn(cwd), []);
  });
}

testWith("ln")("the program stays while a link leads to it or to its folder", async (t) => {
  for (const target of [USUAL, path.dirname(USUAL)]) {
    const cwd = await pinned({ pinProgram: USUAL });
    fs.symlinkSync(target, `${cwd}/link`);
    t.regex((await run({ cwd, unpin: true, write: true })).notes[0].message, /still needed at link:1/);
    t.true(fs.existsSync(`${cwd}/${USUAL}`));
  }
});

test("the program stays for a note in one comment with its licence", async (t) => {
  const licence = "// Copyright 2020 Someone. MIT licence.\n";
  const licensed = { "a/p/kind.go": `${licence}\n${KIND}` };
  for (const note of ["", "//\n// Ask before touching.\n"]) {
    const cwd = await pinned(undefined, { ...MODULES, ...licensed });
    writeFiles(cwd, { [SHARED]: read(cwd, SHARED).replace(licence, licence + note) });
    await run({ cwd, unpin: true, write: true });
    t.deepEqual(programsIn(cwd), note ? [SHARED] : []);
  }
});

test("an emptied program is an error that names it", async (t) => {
  const cwd = await pinned();
  writeFiles(cwd, { [SHARED]: "" });
  t.like(await run({ cwd, pin: true, write: true }), { errors: [{ path: SHARED }], summary: { written: 0 } });
});

test("a module with no pin is told of the program that others share", async (t) => {
  const cwd = await pinned();
  writeFiles(cwd, { "b/p/kind.go": KIND });
  t.regex((await run({ cwd, pin: true })).notes[0].message, /add --pin-program tools\/fix\.go$/);
});

test("the program stays if a file cannot be read", async (t) => {
  const cwd = await pinned();
  writeFiles(cwd, { "huge.txt": "text\n".repeat(2000) });
  fs.truncateSync(`${cwd}/huge.txt`, 65 << 20);
  const { notes } = await run({ cwd, unpin: true, write: true });
  t.deepEqual(programsIn(cwd), [SHARED]);
  t.regex(notes[0].message, /huge\.txt could not be read/);
});

test("without git, a program outside the module stays when unpinning from inside it", async (t) => {
  const cwd = makeTree(MODULES);
  await run({ cwd, pinProgram: SHARED, write: true });
  await run({ cwd: `${cwd}/a`, unpin: true, write: true });
  t.deepEqual(programsIn(cwd), [SHARED]);
});

for (const [args, pinsFirst] of [
  [["--unpin"], true],
  [["--pin-program", "z/fix.go"], false],
]) {
  testWith("kill")(`${args[0]} leaves no pin without its program, whenever it is killed`, async (t) => {
    const hooks = makeTree({
      "kill.cjs": `const fs = require("fs");
        let left = process.env.STEPS;
        for (const name of ["renameSync", "unlinkSync"]) {
          const original = fs[name];
          fs[name] = (...paths) => {
            original(...paths);
            if (paths.at(-1).endsWith(".go") && --left === 0) process.kill(process.pid, "SIGKILL");
          };
        }`,
    });
    for (const STEPS of ["1", "2", "3"]) {
      const cwd = pinsFirst ? await pinned({ pinProgram: "a/fix.go" }) : repository();
      const { status } = await exec(process.execPath, ["-r", `${hooks}/kill.cjs`, BIN, "-w", ...args], {
        cwd,
        env: { STEPS },
      });
      t.is(status, null);
      for (const folder of ["a/p", "b/p"].filter((each) => read(cwd, `${each}/kind.go`) !== KIND))
        t.true(fs.existsSync(`${cwd}/${programOf(cwd, folder)}`));
      await run({ cwd, unpin: true, write: true });
      t.false(programsIn(cwd).some((name) => name.endsWith(".go")));
    }
  });
}

testWith("go")("one program serves nested modules, with a vendor folder and with go.work", async (t) => {
  const env = await goOnly();
  const cwd = repository({
    "go.mod": "module a.test/root\n\ngo 1.21\n\nrequire a.test/sub v0.0.0\n\nreplace a.test/sub => ./sub\n",
    "p/kind.go": KIND,
    "use.go": 'package root\n\nimport _ "a.test/sub/p"\n',
    "sub/go.mod": "module a.test/sub\n\ngo 1.21\n",
    "sub/p/kind.go": KIND,
  });
  const go = (folder, ...args) => mustRun("go", args, { cwd: `${cwd}/${folder}`, env });
  const generate = () => Promise.all([".", "sub"].map((folder) => go(folder, "generate", "./...")));
  await generate();
  await run({ cwd, pinProgram: SHARED, write: true });
  for (const setUp of [
    ["mod", "vendor"],
    ["work", "init", ".", "sub"],
  ]) {
    fs.rmSync(`${cwd}/vendor`, { recursive: true, force: true });
    await go(".", ...setUp);
    const migrated = readTree(cwd);
    await generate();
    t.deepEqual(readTree(cwd), migrated);
    t.like(await run({ cwd, pin: true }), { files: [], findings: [] });
    t.like((await run({ cwd, unpin: true })).files.at(-1), { path: SHARED, isDeleted: true });
  }
});

// Pins in Taskfiles, justfiles and shell scripts. test/slow/pins.test.js runs the real Task and just.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { withTool } from "../helpers/generators.js";
import { cli, mustRun, places, testWith } from "../helpers/process.js";
import { generated } from "../helpers/samples.js";
import { makeModule, readTree, writeFiles } from "../helpers/tree.js";

const PROGRAM = "internal/fixguards/main.go";
const FILE = "p/kind_string.go";
const PIN = `go run ${PROGRAM} -to array ${FILE}`;
const IN_P = `go run ../${PROGRAM} -to array kind_string.go`;
const GENERATE = "stringer -type=Kind ./p";
const TYPES = "package demo\n\ntype Kind int\n\nconst A Kind = 0\n";
const withScript = (files) => makeModule({ "p/a.go": TYPES, [FILE]: generated(), ...files });
const task = (...lines) => `tasks:\n  gen:\n    cmds:\n${lines.map((line) => `      ${line}\n`).join("")}`;

/** A file's name, its text, and whether it pins the file. */
const SCRIPTS = [
  ["Taskfile.yml", task(`- ${GENERATE}`, `- ${PIN} # note`), true],
  ["Taskfile.yml", task("- cd p && stringer -type=Kind", `- cmd: "${PIN}"`), true],
  ["Taskfile.yml", task("- |", "  cd p", "  stringer -type=Kind", `  ${IN_P}`), true],
  ["Taskfile.yml", task(`- '{{.GO}} run ${PROGRAM} -to array ${FILE}'`), true],
  ["Taskfile.yml", task(`- cd {{.ROOT_DIR}} && ${PIN}`), true],
  ["Taskfile.yml", `${task(`- ${PIN}`)}  first:\n    cmds:\n      - ${GENERATE}\n`, true],
  ["justfile", `gen:\n    cd p && stringer -type=Kind\n    @${PIN}\n`, true],
  ["justfile", `gen:\n    #!/bin/sh\n    cd p\n    ${IN_P}\n`, true],
  ["hack/gen.sh", `cd "$(dirname "$0")/../p"\nstringer -type=Kind\n${IN_P}\n`, true],
  ["hack/gen", `pushd p\npopd\nif true; then\n  GOOS= ${PIN.replace("-to", "\\\n -to")}\nfi\n`, true],
  ["p/gen.sh", `\uFEFF${IN_P}\r\n`, true],
  ["gen.ps1", Buffer.from(`\uFEFF${PIN}\r\n`, "utf16le"), true],
  ["package.json", `{\n  "scripts": {\n    "gen": "${GENERATE} && npx stringer-migrate -w ${FILE}"\n  }\n}\n`, true],
  [".ci/job.yml", `steps:\n  - run: ${PIN}\n`, true],
  ["Taskfile.yml", task("- >-", `  ${PIN.replace(" -to", "\n        -to")}`), true],
  ["Taskfile.yml", `tasks:\n  gen:\n    desc: Bob's "task\n    cmds:\n      - ${PIN}\n`, true],
  ["gen.sh", `# Don't edit.\necho "two\nlines" # it's so\n${PIN}\n`, true],
  ["mise.toml", `[tasks.a]\nrun = """\ntrue\n"""\n[tasks.b]\nrun = '''\n${PIN}\n'''\n`, true],
  ["CMakeLists.txt", `add_custom_target(gen\n  COMMAND ${GENERATE}\n  COMMAND ${PIN}\n)\n`, true],
  ["gen.sh", `${PIN.replace("run", "run \\\n")}\n`, true],
  ["tools/Makefile", `all:\n\tcd .. && ${PIN}\n`, true],
  ["Taskfile.yml", task(`# - ${PIN}`, `- true # ${PIN}`, `- echo ${PIN}`), false],
  ["Taskfile.yml", `tasks:\n  gen:\n    desc: ${PIN}\n`, false],
  ["Taskfile.yml", task(`- ${PIN}`, `- ${GENERATE}`), false],
  ["Taskfile.yml", task("- cd p", `- ${IN_P}`), false],
  ["justfile", `gen:\n    cd p\n    ${IN_P}\n    # ${PIN}\n    @# ${PIN}\n`, false],
  ["gen.sh", `${PIN}\n\n${GENERATE}\n`, false],
  ["gen.sh", `cd q\n${PIN}\n`, false],
  ["gen.sh", `${PIN.replace("array", "map")}\n`, false],
  ["gen.sh", `cat <<EOF\n${PIN}\nEOF\n: <<'skip'\n${PIN}\nskip\n`, false],
  ["gen.bat", `REM ${PIN}\n:: ${PIN}\n@rem x & ${PIN}\n`, false],
  ["gen.js", `// ${PIN}\n/*\n${PIN}\n*/\n`, false],
  ["notes", `Afterwards, ${PIN}\n`, false],
  ["docs/build.md", `\`\`\`sh\n${PIN}\n\`\`\`\n`, false],
  ["steps.txt", `${PIN}\n`, false],
  ["CONTRIBUTING", `${PIN}\n`, false],
  ["Taskfile.yml", `tasks:\n  gen:\n    summary: |\n      It's this:\n\n      ${PIN}\n    cmds: []\n`, false],
  ["Taskfile.yml", task("- >", "  echo done", `  ${PIN}`), false],
  ["gen.sh", `echo "Now run:\n${PIN}\n"\n: '\n${PIN}\n'\n`, false],
  ["BUILD.bazel", `"""Docs.\n\n${PIN}\n"""\n`, false],
  ["gen.sh", `go run ${PROGRAM} ${FILE} -to array\n`, false],
  ["ignored.sh", `${PIN}\n`, false],
];
for (const [name, text, isPinned] of SCRIPTS) {
  test(`${JSON.stringify(String(text))} in ${name} is ${isPinned ? "a" : "no"} pin`, async (t) => {
    const cwd = withScript({ [name]: text, ".gitignore": "ignored.sh\n" });
    const { findings, errors } = await run({ cwd, pinWith: "go", write: true });
    t.deepEqual([places(findings), errors], [isPinned ? [] : [`${FILE}:1 unpinned`], []]);
    if (!isPinned) return;
    const converted = await run({ cwd, transforms: ["convert"], to: "map" });
    t.true(converted.findings[0].message.startsWith(`the command at ${name}:`));
    t.like(await run({ cwd, unpin: true }), { notes: [{ path: name }] });
  });
}

test("a command pins only the file in its own folder, if the root has one of that name too", async (t) => {
  const cwd = withScript({
    "a.go": TYPES,
    "kind_string.go": generated(),
    "p/gen.sh": "stringer-migrate -w kind_string.go\n",
  });
  t.deepEqual(places((await run({ cwd, pin: true })).findings), ["kind_string.go:1 unpinned"]);
});

for (const [script, from] of [
  [`${GENERATE}\n`, "."],
  ["cd p\nstringer -type=Kind\n", "."],
  ["(cd p && stringer -type=Kind)\n", "."],
  ['cd "$(dirname "$0")/../p"\nstringer -type=Kind\n', "p"],
  ["stringer -type=Kind ../p\n", "hack"],
]) {
  testWith("go")(`the advice works as pasted after ${JSON.stringify(script)}`, async (t) => {
    const env = await withTool();
    const cwd = makeModule({ "p/a.go": TYPES, "hack/gen.sh": script, Makefile: "all:\n" });
    const generate = () => mustRun("sh", ["-e", `${cwd}/hack/gen.sh`], { cwd: `${cwd}/${from}`, env });
    await generate();
    const { findings } = await run({ cwd, pinProgram: "my tools/fix.go", write: true });
    t.true(findings[0].message.includes(" in hack/gen.sh,"));
    writeFiles(cwd, { "hack/gen.sh": `${script}${findings[0].message.split("run: ")[1]}\n` });
    const migrated = readTree(cwd);
    await generate();
    t.deepEqual(readTree(cwd), migrated);
    t.like(await run({ cwd, pin: true }), { files: [], findings: [] });

    fs.rmSync(`${cwd}/my tools/fix.go`);
    t.like(await run({ cwd, pin: true, write: true }), { findings: [] });
    t.deepEqual(readTree(cwd), migrated);
  });
}

test("where the generator's folder is unknown, the advice names its file and a working folder", async (t) => {
  const cwd = withScript({ "Taskfile.yml": `${task("- stringer -type=Kind")}    dir: p\n` });
  const { findings } = await run({ cwd, pinWith: "go" });
  t.regex(findings[0].message, /in Taskfile\.yml, .* root of the repository as the working folder, run: /);
  t.true(findings[0].message.endsWith(PIN));
});

testWith("go", "git")("in a git repository, that advice goes to the root by itself", async (t) => {
  const env = await withTool();
  const loop = (line) => `for d in p; do\n(\ncd $d\nstringer -type=Kind\n${line}\n)\ndone\n`;
  const cwd = makeModule({ "p/a.go": TYPES, "gen.sh": loop("") });
  await mustRun("sh", ["-ec", "git init -q && sh gen.sh"], { cwd, env });
  const { findings } = await run({ cwd, pinWith: "go", write: true });
  writeFiles(cwd, { "gen.sh": loop(findings[0].message.split("run: ")[1]) });
  const migrated = readTree(cwd);
  await mustRun("sh", ["-e", "gen.sh"], { cwd, env });
  t.deepEqual(readTree(cwd), migrated);
  t.like(await run({ cwd, pin: true }), { files: [], findings: [] });
});

test("the finding says why a command does not count, and a note that it names a missing file", async (t) => {
  const resultFor = (script) => run({ cwd: withScript({ "gen.sh": `${script}\n` }), pinWith: "go" });
  for (const [script, cause] of [
    [`${PIN}\n${GENERATE}`, "comes before the generator"],
    [PIN.replace("array", "map"), "writes another form than this file has"],
    [PIN.replace(PROGRAM, "../fix.go"), "runs ../fix.go, which is missing"],
  ])
    t.is((await resultFor(script)).findings[0].message.split(";")[0], `the command at gen.sh:1 ${cause}`);
  t.regex((await resultFor(`${PIN} p/gone.go`)).notes[0].message, /also names gone\.go, which does not exist/);
});

test("a run without --pin does not warn of a file that a script pins", async (t) => {
  t.notRegex((await cli(withScript({ "gen.sh": `${PIN}\n` }), [])).stderr, /will undo/);
  t.regex((await cli(withScript({ "gen.sh": `# ${PIN}\n` }), [])).stderr, /will undo/);
  t.regex((await cli(withScript({ "gen.sh": `${PIN}\n`, ".gitignore": "gen.sh\n" }), [])).stderr, /will undo/);
  const cwd = withScript({ "gen.sh": `${PIN}\n` });
  await run({ cwd, write: true });
  t.notRegex((await cli(cwd, ["-t", "convert", "--to", "map"])).stderr, /will undo/);
});

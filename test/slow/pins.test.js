// A repository of three modules with one pin program, under the real go generate, Task, just and sh.
import fs from "node:fs";
import { goOnly } from "../helpers/generators.js";
import { cli, cliJson, exec, mustRun, testWith } from "../helpers/process.js";
import { makeTree, read, readTree, writeFiles } from "../helpers/tree.js";

const PROGRAM = "tools/guards.go";
const CI = ["--audit", "--pin", "--check", "--strict"];
const enumeration = (directive = "") => `package p\n\n${directive}type Kind int\n\nconst (\n\tA Kind = iota\n\tB\n)\n`;
const SCRIPT = "#!/bin/sh\nset -e\ncd c/p\nstringer -type=Kind\n";

/** For each task runner, its file, that file's text, and what comes before a command there. */
const RUNNERS = {
  task: [
    "Taskfile.yml",
    "version: '3'\ntasks:\n  default:\n    cmds:\n      - cd b && stringer -type=Kind ./p\n",
    "      - ",
  ],
  just: ["justfile", "default:\n    cd b && stringer -type=Kind ./p\n", "    "],
};

/** Returns an environment with Go, the generators, a shell and a task runner, and without Node. */
async function environmentWith(runner) {
  const folder = makeTree();
  fs.symlinkSync((await mustRun("sh", ["-c", 'command -v "$0"', runner])).trim(), `${folder}/${runner}`);
  const env = await goOnly();
  return { ...env, PATH: `${env.PATH}:${folder}` };
}

for (const [runner, [name, text, prefix]] of Object.entries(RUNNERS)) {
  testWith(
    "go",
    "git",
    runner,
  )(`one program pins what go generate, ${runner} and a script write`, async (t) => {
    const env = await environmentWith(runner);
    const scripts = { [name]: text, "hack/gen.sh": SCRIPT };
    const cwd = makeTree({
      ...Object.fromEntries(["a", "b", "c"].map((each) => [`${each}/go.mod`, `module ${each}\n\ngo 1.21\n`])),
      "a/p/kind.go": enumeration("//go:generate stringer -type=Kind\n"),
      "b/p/kind.go": enumeration(),
      "c/p/kind.go": enumeration(),
      ...scripts,
    });
    await mustRun("git", ["init", "-q"], { cwd });
    const regenerated = async () => {
      for (const module of ["a", "b", "c"]) fs.rmSync(`${cwd}/${module}/p/kind_string.go`, { force: true });
      await mustRun("go", ["generate", "./..."], { cwd: `${cwd}/a`, env });
      await mustRun(runner, [], { cwd, env });
      await mustRun("sh", ["hack/gen.sh"], { cwd, env });
      return readTree(cwd);
    };
    t.not((await exec("sh", ["-c", "command -v node"], { env })).status, 0);
    const original = await regenerated();

    const { findings, errors } = await cliJson(cwd, ["--pin-program", PROGRAM, "--verify", "--write"]);
    t.deepEqual(errors, []);
    t.deepEqual(
      findings.map(({ message }) => / in (\S+), after/.exec(message)[1]),
      Object.keys(scripts),
    );
    const [forRunner, forScript] = findings.map(({ message }) => message.split("run: ")[1]);
    writeFiles(cwd, { [name]: `${text}${prefix}${forRunner}\n`, "hack/gen.sh": `${SCRIPT}${forScript}\n` });
    const pinned = readTree(cwd);
    t.deepEqual(Object.keys(pinned), [...Object.keys(original), PROGRAM].sort());
    for (const module of ["a", "b", "c"]) t.regex(read(cwd, `${module}/p/kind_string.go`), /var _ \[0\]struct/);
    t.deepEqual(await regenerated(), pinned);
    t.like(await cli(cwd, CI), { status: 0 });

    const { stderr } = await cli(cwd, ["--unpin", "--write"]);
    t.is(stderr.match(/remove it by hand/g).length, 2);
    t.regex(stderr, /this program stays/);
    writeFiles(cwd, scripts);
    t.like(await cli(cwd, CI), { status: 1 });
    await cli(cwd, ["--unpin", "--write"]);
    t.deepEqual(await regenerated(), original);
    t.false(fs.existsSync(`${cwd}/tools`));
  });
}

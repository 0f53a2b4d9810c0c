// Commits through the real pre-commit, with the configuration in docs/installing.md and a local clone of this tool.
import { freshClone } from "../helpers/clone.js";
import { exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { DYNAMIC, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read, writeFiles } from "../helpers/tree.js";
import { npmVersions, printed, withNpm } from "./installs.js";

const { version } = JSON.parse(read(ROOT, "package.json"));

for (const major of npmVersions()) {
  testWith(
    "git",
    "npm",
    "pre-commit",
  )(`the hooks install with npm ${major}, and judge the whole tree`, async (t) => {
    const clone = await freshClone();
    await mustRun("git", ["tag", `v${version}`], { cwd: clone });
    const config = printed("docs/installing.md", "repos:").replace(/https:\S+/, clone);
    const cwd = makeModule({ ".pre-commit-config.yaml": config, "a.go": OLD, "testdata/a.go": OLD });
    const env = { ...(await withNpm(major)), PRE_COMMIT_HOME: makeTree(), GIT_CONFIG_GLOBAL: "/dev/null" };
    await mustRun("sh", ["-c", "git init -q && pre-commit install"], { cwd, env });
    const script = "git add -A && git -c user.name=test -c user.email=test@example.test commit -qm test 2>&1";
    const expectCommit = async (expected, pattern) => {
      const { status, stdout } = await exec("sh", ["-c", script], { cwd, env });
      t.is(status, expected, stdout);
      t.regex(stdout, pattern);
    };

    await expectCommit(1, /1 of 1 file would change/);
    t.is(read(cwd, "a.go"), OLD);

    writeFiles(cwd, { ".pre-commit-config.yaml": config.replace("id: stringer-migrate", "$&-write") });
    await expectCommit(1, /files were modified by this hook/);
    t.deepEqual([read(cwd, "a.go"), read(cwd, "testdata/a.go")], [NEW, OLD]);
    await expectCommit(0, /Passed/);
    writeFiles(cwd, { "b.go": DYNAMIC });
    await expectCommit(1, /\(not-constant\)/);

    writeFiles(cwd, { ".pre-commit-config.yaml": config, "b.go": "package demo\n\nconst _ = n == 2\n" });
    await expectCommit(0, /Passed/);
    // This commit has no Go file in it.
    writeFiles(cwd, { ".pre-commit-config.yaml": `${config}        args: [--audit]\n` });
    await expectCommit(1, /b\.go:3:7: .*\(never-fails\)/);
  });
}

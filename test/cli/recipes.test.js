// The manual's recipes, run as they are printed.
import fs from "node:fs";
import test from "ava";
import { BIN, exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { DYNAMIC, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read, writeFiles } from "../helpers/tree.js";

const blocks = [...read(ROOT, "docs/recipes.md").matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) => code);
const recipe = (word) => blocks.find((code) => code.includes(word));
const bin = makeTree();
fs.symlinkSync(BIN, `${bin}/stringer-migrate`);
const env = { PATH: `${bin}:${process.env.PATH}`, GIT_CONFIG_GLOBAL: "/dev/null" };
const COMMIT = "git -c user.name=test -c user.email=test@example.test commit -qm test";

testWith("git")("the git hook judges what is staged, and not the work tree", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const sh = (script) => exec("sh", ["-c", script], { cwd, env });
  await sh(`git init -q && git add .\n${recipe("git-path hooks")}`);
  writeFiles(cwd, { "a.go": NEW });
  t.like(await sh(COMMIT), { status: 1 });
  await sh("git add .");
  writeFiles(cwd, { "a.go": OLD });
  t.like(await sh(COMMIT), { status: 0 });
});

/** As the manuals of earlier releases had it. Users still have it installed. */
const RELEASED_HOOK = `#!/bin/sh
staged=$(mktemp -d) || exit
trap 'rm -rf "$staged"' EXIT
git checkout-index --all --prefix="$staged/" && cd "$staged" && stringer-migrate --check --strict
`;

for (const [title, install] of Object.entries({
  "the manual's git hook": recipe("git-path hooks"),
  "an earlier manual's git hook": "cp hook .git/hooks/pre-commit && chmod +x .git/hooks/pre-commit",
})) {
  testWith("git")(`${title} sees a file that was added by force`, async (t) => {
    const cwd = makeModule({ hook: RELEASED_HOOK, "s/.gitignore": "out/\n", "s/out/a.go": OLD });
    const sh = (script) => exec("sh", ["-c", script], { cwd, env });
    await sh(`git init -q && git add . && git add -f s/out/a.go\n${install}`);
    t.regex((await sh(COMMIT)).stderr, /1 of 1 file would change/);
    writeFiles(cwd, { "s/out/a.go": NEW });
    t.like(await sh(`${COMMIT} -a`), { status: 0 });

    await sh("git worktree add -q linked");
    writeFiles(cwd, { "linked/s/out/b.go": OLD });
    const { status, stderr } = await sh(`cd linked/s && git add -f out/b.go && ${COMMIT}`);
    t.deepEqual([status, stderr.includes("1 of 2 files would change")], [1, true]);
  });
}

testWith("git")("the git hook's recipe leaves a hook that is there", async (t) => {
  const cwd = makeModule({});
  await mustRun("git", ["init", "-q"], { cwd, env });
  writeFiles(cwd, { ".git/hooks/pre-commit": "mine\n" });
  const { status } = await exec("sh", ["-c", recipe("git-path hooks")], { cwd, env });
  t.not(status, 0);
  t.is(read(cwd, ".git/hooks/pre-commit"), "mine\n");
});

testWith("vim")("the Vim command migrates the buffer, and keeps findings out of it", async (t) => {
  const extra = DYNAMIC.replace("package demo\n", "");
  const cwd = makeModule({ "a b!.go": OLD + extra, "recipe.vim": recipe("command! Migrate") });
  const commands = ["source recipe.vim", "Migrate", "write buffer.txt", "quit"].flatMap((each) => ["-c", each]);
  await mustRun("vim", ["-Nu", "NONE", "-i", "NONE", "-es", ...commands, "a b!.go"], { cwd, env });
  t.is(read(cwd, "buffer.txt"), NEW + extra);
});

test("with the manual's tsconfig.json, tsc finds its first script's types, and a wrong call", async (t) => {
  const manual = read(ROOT, "docs/scripts.md");
  const transform = /```ts\n([^]*?)```/.exec(manual)[1];
  const cwd = makeTree({ "read-file.ts": transform, "wrong.ts": transform.replace("toSource", "toText") });
  await mustRun("sh", ["-c", /```sh\n(home=[^]*?)```/.exec(manual)[1]], { cwd, env });
  const { stdout } = await exec(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`], { cwd });
  t.regex(stdout, /^wrong\.ts.*'toText' does not exist on type 'Collection.*\n$/);
});

// Follows the guide from top to bottom: saves each file, runs each command, and compares what it prints.
import { withTool } from "../helpers/generators.js";
import { exec, ROOT, testWith } from "../helpers/process.js";
import { makeTree, read, readTree, writeFiles } from "../helpers/tree.js";

const BLOCK = /(?:Save\s+this\s+as\s+`(?<name>[^`]+)`:\n\n)?^```(?<language>\w+)\n(?<text>[^]*?)^```/gm;
const blocks = [...read(ROOT, "docs/guide.md").matchAll(BLOCK)].map(({ groups }) => groups);
const GIT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.test",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.test",
};

/** A `…` stands for any text, and on a line of its own for any lines. */
function patternOf(shown) {
  const escaped = shown.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/^…\n/gm, "(?:.*\\n)*").replaceAll("…", ".*")}$`);
}

async function runSession(t, text, options) {
  const entries = text
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => /^(.*)\n([^]*)/.exec(entry).slice(1));
  for (const [index, [command, shown]] of entries.entries()) {
    if (command === "echo $?") continue;
    const { status, stdout } = await exec("sh", ["-c", `{ ${command}; } 2>&1`], options);
    const [nextCommand, nextShown] = entries[index + 1] ?? [];
    t.is(status, nextCommand === "echo $?" ? Number(nextShown) : 0, `${command}\n${stdout}`);
    t.regex(stdout, patternOf(shown), command);
  }
}

const test = testWith("go", "gofmt", "git", "diff");

test("each command in the guide does what the guide shows", async (t) => {
  const options = { cwd: makeTree(), env: { ...(await withTool()), ...GIT } };
  for (const { name, language, text } of blocks) {
    t.true(name !== undefined || language === "console", `no test would use:\n${text}`);
    if (name) writeFiles(options.cwd, { [name]: text });
    else await runSession(t, text, options);
  }
});

test("the README's three ways in work on the demo module, one after another", async (t) => {
  const cwd = makeTree(readTree(`${ROOT}examples/demo`));
  const options = { cwd, env: await withTool() };
  const [audit, migrate, rule] = read(ROOT, "README.md").match(/(?<=^```sh\n)(printf|stringer-migrate)[^]*?(?=^```)/gm);
  const shell = (commands) => exec("sh", ["-ec", commands], options);
  const stale = await shell(audit);
  t.is(stale.status, 1);
  t.regex(stale.stderr, /Retire is missing .*\(stale-guard\)/);

  await shell("gofmt -w -r '[]int{1, 2, 4} -> [...]int{1, 2, 4}' . && go generate");
  t.like(await shell(audit), { status: 0, stdout: "" });
  t.is((await shell(migrate)).status, 0);
  const migrated = readTree(cwd);
  t.regex(migrated["stage_string.go"], /\[Retire - 3\]struct\{\}\{\}/);
  t.is((await shell("go generate && stringer-migrate --check --strict")).status, 0);
  t.deepEqual(readTree(cwd), migrated);
  t.regex((await shell(rule)).stdout, /^\+\treturn strings\.ReplaceAll\(name, " ", "_"\)$/m);
});

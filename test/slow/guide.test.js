// Follows the guide from top to bottom: saves each file, runs each command, and compares what it prints.
import { parse } from "yaml";
import { freshClone, NESTED_NPM } from "../helpers/clone.js";
import { withTool } from "../helpers/generators.js";
import { exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { makeTree, read, writeFiles } from "../helpers/tree.js";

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

/** The steps that are commands, with the tool that the workflow itself installs. */
async function runWorkflow(text, cwd) {
  const prefix = makeTree();
  const env = {
    ...NESTED_NPM,
    npm_config_prefix: prefix,
    npm_config_prefer_offline: "true",
    PATH: `${prefix}/bin:${process.env.PATH}`,
    TOOL: `file://${await freshClone()}`,
  };
  const steps = parse(text).jobs.check.steps.filter((step) => step.run);
  for (const { run } of steps) await mustRun("sh", ["-c", run], { cwd, env });
}

const test = testWith("go", "gofmt", "git", "diff", "npm");

test("each command in the guide does what the guide shows", async (t) => {
  const options = { cwd: makeTree(), env: { ...(await withTool()), ...GIT } };
  for (const { name, language, text } of blocks) {
    t.true(name !== undefined || language === "console", `no test would use:\n${text}`);
    if (name) writeFiles(options.cwd, { [name]: text });
    else await runSession(t, text, options);
    if (name?.startsWith(".github/")) await runWorkflow(text, options.cwd);
  }
});

// The package as users get it: installed outside the checkout, and run with neither Go nor a C compiler.
import fs from "node:fs";
import { freshClone, NESTED_NPM as env } from "../helpers/clone.js";
import { exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read } from "../helpers/tree.js";

const test = testWith("git", "npm");
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline"];

async function pack() {
  const cwd = await freshClone();
  return `${cwd}/${(await mustRun("npm", ["pack"], { cwd, env })).trim().split("\n").at(-1)}`;
}

const QUERY = `export default ({ source }, { j }) =>
  j(source).query("(argument_list (interpreted_string_literal) @match)").replaceWith('"b"').toSource();`;

const INSTALLS = {
  "npm pack, with --ignore-scripts": async () => ["--ignore-scripts", await pack()],
  "a git URL": async () => [`git+file://${await freshClone()}`],
};
for (const [title, source] of Object.entries(INSTALLS)) {
  test(`installed from ${title}, it runs the migration, the manual's first transform and a query`, async (t) => {
    const prefix = makeTree();
    await mustRun("npm", ["install", "--global", "--prefix", prefix, ...QUIET, ...(await source())], {
      cwd: prefix,
      env,
    });
    fs.symlinkSync(process.execPath, `${prefix}/bin/node`);
    const transform = /```ts\n([^]*?)```/.exec(read(ROOT, "docs/scripts.md"))[1];
    const reader = (from) => `package demo\n\nimport "${from}"\n\nvar _, _ = ${from.split("/").at(-1)}.ReadFile("a")\n`;
    const cwd = makeModule({ "a.go": OLD, "b.go": reader("io/ioutil"), "read-file.ts": transform, "query.mjs": QUERY });
    for (const args of [[], ["-t", "read-file.ts"], ["-t", "query.mjs"]]) {
      const { status, stderr } = await exec(`${prefix}/bin/stringer-migrate`, [...args, "-w"], {
        cwd,
        env: { PATH: `${prefix}/bin`, GOROOT: undefined },
      });
      t.is(status, 0, stderr);
    }
    t.deepEqual([read(cwd, "a.go"), read(cwd, "b.go")], [NEW, reader("os").replace('"a"', '"b"')]);
  });
}

test("the README's one command installs it quietly, and the clone can then go", async (t) => {
  const [cwd, prefix] = [await freshClone(), makeTree()];
  const [command] = /^npm install .*/m.exec(read(ROOT, "README.md"));
  const { status, stdout, stderr } = await exec("sh", ["-c", `${command} --prefix ${prefix} --prefer-offline`], {
    cwd,
    env,
  });
  t.deepEqual([status, stderr], [0, ""]);
  t.regex(stdout, /^\s*added \d+ packages? in \S+\n$/);
  fs.rmSync(cwd, { recursive: true });
  const module = makeModule({ "a.go": OLD, "nothing.ts": "export default (): void => {};\n" });
  await mustRun(`${prefix}/bin/stringer-migrate`, ["-w", "-t", "nothing.ts", "-t", "index-assertion"], { cwd: module });
  t.is(read(module, "a.go"), NEW);
});

test("npx runs it from a clone, as the README says", async (t) => {
  const [, command] = /`(npx [^`]*)`/.exec(read(ROOT, "README.md"));
  const cwd = makeModule({ "a.go": OLD });
  const withClone = command.replace("/path/to/the/clone", await freshClone());
  const options = { cwd, env: { ...env, npm_config_prefer_offline: "true" } };
  t.regex(await mustRun("sh", ["-c", `${withClone} --write`], options), /^--- a\/a\.go\n/);
  t.deepEqual([read(cwd, "a.go"), fs.readdirSync(cwd).sort()], [NEW, ["a.go", "go.mod"]]);
});

test("npm start sets up a fresh clone and previews the example, or runs the tool", async (t) => {
  const cwd = await freshClone();
  t.regex(await mustRun("npm", ["start", "--silent"], { cwd, env }), /^--- a\/examples\/demo\/stage\.go\n/);
  const module = makeModule({ "a.go": OLD });
  await mustRun("npm", ["start", "--prefix", cwd, "--", "--write"], { cwd: module, env });
  t.is(read(module, "a.go"), NEW);
  t.is(await mustRun("git", ["status", "--porcelain"], { cwd }), "");
});

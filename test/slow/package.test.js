// Runs each way to install in docs/installing.md as it is printed there, outside the checkout.
import fs from "node:fs";
import { downloadNode, HOST, NODE_BUILDS } from "../../scripts/node-builds.js";
import { freshClone } from "../helpers/clone.js";
import { goOnly } from "../helpers/generators.js";
import { exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { many, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read, readTree, writeFiles } from "../helpers/tree.js";
import { npmVersions, printed, withNpm } from "./installs.js";

const test = testWith("git", "npm", "tar", "go", "sha256sum");
const { version } = JSON.parse(read(ROOT, "package.json"));
const command = (text) => printed("docs/installing.md", text).replaceAll("linux-x64", HOST).trim();
const sh = (script, options) => mustRun("sh", ["-ec", script], options);

const QUERY = `export default ({ source }, { j }) =>
  j(source).query("(argument_list (interpreted_string_literal) @match)").replaceWith('"b"').toSource();`;

/** Checks that an installed command runs the migration, the manual's first TypeScript script, and a query. */
async function checkCommand(t, program, PATH) {
  const transform = /```ts\n([^]*?)```/.exec(read(ROOT, "docs/scripts.md"))[1];
  const reader = (from) => `package demo\n\nimport "${from}"\n\nvar _, _ = ${from.split("/").at(-1)}.ReadFile("a")\n`;
  const cwd = makeModule({ "a.go": OLD, "b.go": reader("io/ioutil"), "read-file.ts": transform, "query.mjs": QUERY });
  const options = { cwd, env: { PATH, GOROOT: undefined } };
  await mustRun(program, ["-w", "-t", "index-assertion", "-t", "read-file.ts", "-t", "query.mjs"], options);
  t.deepEqual([read(cwd, "a.go"), read(cwd, "b.go")], [NEW, reader("os").replace('"a"', '"b"')]);
}

/** Checks what npm has installed globally, with only Node beside it on the PATH. */
async function checkGlobalInstall(t, { npm_config_prefix: prefix }) {
  fs.symlinkSync(process.execPath, `${prefix}/bin/node`);
  await checkCommand(t, `${prefix}/bin/stringer-migrate`, `${prefix}/bin`);
}

const packagedClones = new Map();

/** Returns a clone in which that version of npm has run `npm run package`. Tests share it, to save a build each. */
async function packagedClone(major) {
  if (!packagedClones.has(major)) {
    const cwd = await freshClone();
    await sh(command("npm run package"), { cwd, env: await withNpm(major) });
    packagedClones.set(major, cwd);
  }
  return packagedClones.get(major);
}

const FOLDER = `stringer-migrate-${version}-${HOST}`;
const home = `${makeTree()}/a home`;
const launcher = `${home}/${FOLDER}/bin/stringer-migrate`;

/** Installs the archive in `home`, unless an earlier test has. */
async function installArchive() {
  if (fs.existsSync(home)) return;
  fs.mkdirSync(home);
  const script = ["sha256sum", "tar -xzf", "ln -sf"].map(command).join("\n");
  await sh(`${script}\nstringer-migrate --version`, {
    cwd: await packagedClone(npmVersions()[0]),
    env: { HOME: home },
  });
}

test("the archive runs through a chain of links, under a path with a space, with nothing on the PATH", async (t) => {
  await installArchive();
  fs.mkdirSync(`${home}/deep/er`, { recursive: true });
  fs.symlinkSync("../../.local/bin/stringer-migrate", `${home}/deep/er/other name`);
  const elsewhere = makeTree();
  fs.symlinkSync(`${home}/deep/er`, `${elsewhere}/linked`);
  await checkCommand(t, `${elsewhere}/linked/other name`, makeTree());
});

test("the archive checks a script's types, and runs scripts in threads of its own Node", async (t) => {
  await installArchive();
  const cwd = makeModule({
    ...many(40, OLD),
    "wrong.ts": 'import type { Transform } from "stringer-migrate";\nexport default (() => 1) satisfies Transform;\n',
    // The main thread works alone until the files left look like a long job.
    "threads.mjs": `import { isMainThread } from "node:worker_threads";
      export default async ({ source }) => {
        if (isMainThread) await new Promise((resolve) => setTimeout(resolve, 500));
        return source + \`// \${isMainThread} \${process.execPath}\\n\`;
      };`,
  });
  const options = { cwd, env: { PATH: makeTree() } };
  const { status, stderr } = await exec(launcher, ["-t", "wrong.ts"], options);
  t.is(status, 2);
  t.regex(stderr, /wrong\.ts:2:23: .*\(TS2322\)/);
  t.true((await mustRun(launcher, ["-t", "threads.mjs", "-j", "2"], options)).includes(`// false ${home}/${FOLDER}/`));
});

test("with Go and the archive alone, a typed rule runs and a command pin regenerates the same bytes", async (t) => {
  await installArchive();
  const env = await goOnly();
  env.PATH = `${home}/.local/bin:${env.PATH}`;
  const cwd = makeModule({
    "kind.go": "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst A Kind = 0\n",
    "sum.go": 'package demo\n\nvar i, s = 1, "s"\n\nvar _, _ = i + i, s + s\n',
  });
  await sh("stringer-migrate -r '$X + $X -> 2 * $X' --where X=int --write", { cwd, env });
  t.regex(read(cwd, "sum.go"), /= 2 ?\* ?i, s \+ s\n/);

  await sh("go generate ./... && stringer-migrate --pin-with command --verify --write", { cwd, env });
  const pinned = readTree(cwd);
  t.regex(pinned["kind_string.go"], /\[A - 0\]struct\{\}\{\}/);
  fs.rmSync(`${cwd}/kind_string.go`);
  await sh("go generate ./...", { cwd, env });
  t.deepEqual(readTree(cwd), pinned);
});

test("the archive has the licences, the schema, and the types where the manual tells an editor to look", async (t) => {
  await installArchive();
  const root = `${home}/${FOLDER}`;
  t.regex(read(root, "node/LICENSE"), /^Node\.js is licensed/);
  const licensed = read(root, "dist/THIRD-PARTY-LICENSES.txt").match(/(?<=^== )\S+/gm);
  const manifests = fs.readdirSync(root, { recursive: true }).join("\n");
  const shipped = manifests.match(/(?<=node_modules\/)(@[^/\n]+\/)?[^/\n]+(?=\/package\.json$)/gm);
  const unlicensed = [...shipped, "typescript", "yaml", "tree-sitter-go"].filter((name) => !licensed.includes(name));
  t.deepEqual(unlicensed, []);
  t.is(read(root, "schema/config.json"), read(ROOT, "schema/config.json"));

  const cwd = makeTree();
  await sh(printed("docs/scripts.md", "cat > tsconfig.json"), {
    cwd,
    env: { PATH: `${home}/.local/bin:${process.env.PATH}` },
  });
  const { typeRoots, paths } = JSON.parse(read(cwd, "tsconfig.json")).compilerOptions;
  t.true([`${typeRoots[0]}/node`, ...paths["stringer-migrate"]].every((file) => fs.existsSync(file)));
});

test("an archive that is unpacked inside a repository is not taken for the user's code", async (t) => {
  const archive = `${await packagedClone(npmVersions()[0])}/${FOLDER}.tar.gz`;
  const cwd = makeModule({ "a.go": NEW });
  await sh(`git init -q && tar -xzf ${archive}`, { cwd });
  const { status, stderr } = await exec(`./${FOLDER}/bin/stringer-migrate`, ["--check", "--strict"], { cwd });
  t.deepEqual([status, stderr], [0, "Nothing to change in 1 file; 0 findings.\n"]);
});

test("a copy of the launcher says that it needs its archive", async (t) => {
  const copy = `${makeTree()}/stringer-migrate`;
  fs.copyFileSync(`${ROOT}scripts/launchers/stringer-migrate`, copy);
  const { status, stderr } = await exec(copy, []);
  t.is(status, 2);
  t.regex(stderr, /needs the rest of its archive/);
});

test("an unknown platform and a Node with the wrong checksum are refused", async (t) => {
  const { status, stderr } = await exec(process.execPath, [`${ROOT}scripts/package.js`, "plan9"]);
  t.is(status, 2);
  t.regex(stderr, /no archive for plan9; choose from linux-x64, /);
  const wrong = { ...NODE_BUILDS[HOST], integrity: "sha512-wrong" };
  t.throws(() => downloadNode(wrong, makeTree()), { message: /should have sha512-wrong/ });
});

for (const major of npmVersions()) {
  test(`npm ${major} installs a package file with no network and no scripts`, async (t) => {
    const cwd = await packagedClone(major);
    const env = await withNpm(major);
    await sh("npm pack", { cwd, env });
    const strict = { npm_config_ignore_scripts: "true", npm_config_offline: "true", npm_config_cache: makeTree() };
    await sh(command(".tgz"), { cwd, env: { ...env, ...strict } });
    await checkGlobalInstall(t, env);
    t.is(await sh("git status --porcelain", { cwd }), "");
  });

  test(`npm ${major} installs from a clone quietly, and the clone can then go`, async (t) => {
    const cwd = await freshClone();
    const env = await withNpm(major);
    const { status, stdout, stderr } = await exec("sh", ["-c", command("--install-links")], { cwd, env });
    t.deepEqual([status, stderr], [0, ""]);
    t.regex(stdout, /^\s*added \d+ packages? in \S+\n$/);
    fs.rmSync(cwd, { recursive: true });
    await checkGlobalInstall(t, env);
  });

  test(`npx ${major} builds a clone, builds it again after a change, and never runs an old build`, async (t) => {
    const clone = await freshClone();
    const npx = command("npx").replace("/path/to/the/clone", clone);
    const options = { cwd: makeModule({ "a.go": OLD }), env: await withNpm(major) };
    t.regex(await sh(`${npx} --write`, options), /^--- a\/a\.go\n/);
    t.deepEqual([read(options.cwd, "a.go"), fs.readdirSync(options.cwd).sort()], [NEW, ["a.go", "go.mod"]]);

    const main = read(clone, "src/cli/main.ts");
    writeFiles(clone, { "src/cli/main.ts": `${main}console.log("changed");\n` });
    t.is(await sh(`${npx} --version`, options), `changed\n${version}\n`);

    writeFiles(clone, { "src/cli/main.ts": `${main}this does not compile\n` });
    const { status, stdout } = await exec("sh", ["-c", `${npx} --version`], options);
    t.deepEqual([status === 0, stdout], [false, ""]);
  });

  test(`npm ${major} start previews the example, or runs the tool`, async (t) => {
    const cwd = await packagedClone(major);
    const env = await withNpm(major);
    t.regex(await sh("npm start --silent", { cwd, env }), /^--- a\/examples\/demo\/stage\.go\n/);
    const module = makeModule({ "a.go": OLD });
    await mustRun("npm", ["start", "--prefix", cwd, "--", "--write"], { cwd: module, env });
    t.is(read(module, "a.go"), NEW);
  });
}

// npm 10 and 12 run the package's scripts at different points of this install.
for (const major of npmVersions(["10", "12"])) {
  test(`npm ${major} installs from a git URL`, async (t) => {
    const env = { ...(await withNpm(major)), URL: `file://${await freshClone()}` };
    await sh(command("git+"), { cwd: makeTree(), env });
    await checkGlobalInstall(t, env);
  });
}

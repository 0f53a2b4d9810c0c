// Checks the workflows with the real actionlint, and runs the steps of action.yml as GitHub's runner would.
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { freshClone } from "../helpers/clone.js";
import { exec, mustRun, ROOT, testWith } from "../helpers/process.js";
import { NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read, readTree, writeFiles } from "../helpers/tree.js";
import { npmVersions, printed, withNpm } from "./installs.js";

const PAGE = "docs/github.md";
const action = parse(read(ROOT, "action.yml"));
const { version } = JSON.parse(read(ROOT, "package.json"));
const USES = `OWNER/stringer-migrate@v${version}`;
const WEAK = "package demo\n\nconst slots = 4\n\nconst _ = slots == 4\n";

/** Returns the inputs that a workflow or a list of steps in the manual gives to the action. */
function inputsIn(text) {
  const yaml = parse(printed(PAGE, text));
  const steps = Array.isArray(yaml) ? yaml : Object.values(yaml.jobs)[0].steps;
  return steps.findLast(({ uses }) => uses === USES).with ?? {};
}

/** Returns a function that runs the action, from one fresh checkout, in a new repository with the given files. */
async function runner(major) {
  const base = { ...(await withNpm(major)), GITHUB_ACTION_PATH: await freshClone(), NODE_ENV: "production" };
  return async (files, inputs) => {
    const workspace = makeModule(files);
    await mustRun("git", ["init", "-q"], { cwd: workspace });
    const expand = (text) =>
      text.replace(/\$\{\{ inputs\.(\S+) \}\}/g, (_, name) => inputs[name] ?? action.inputs[name].default);
    const [step] = action.runs.steps;
    // The runner would apply what a step writes to GITHUB_PATH and GITHUB_ENV to the job's later steps.
    const temp = makeTree();
    const env = {
      ...base,
      ...Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, expand(value)])),
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: workspace,
      GITHUB_PATH: `${temp}/path`,
      GITHUB_ENV: `${temp}/env`,
      RUNNER_TEMP: temp,
    };
    const cwd = path.resolve(workspace, expand(step["working-directory"]));
    const result = await exec(step.shell, ["--noprofile", "--norc", "-eo", "pipefail", "-c", expand(step.run)], {
      cwd,
      env,
    });
    const leftovers = [...fs.readdirSync(temp), ...fs.readdirSync(base.npm_config_prefix)];
    return { ...result, workspace, leftovers };
  };
}

testWith("actionlint", "git")("actionlint accepts the release workflow and those in the manual", async (t) => {
  // actionlint holds a step's inputs against action.yml only if the action is in the same repository.
  const local = (text) => printed(PAGE, text).replace(USES, "./");
  const cwd = makeTree({
    "action.yml": read(ROOT, "action.yml"),
    ".github/workflows/assertions.yml": local("name: assertions"),
    ".github/workflows/scanning.yml": local("name: code scanning"),
  });
  fs.cpSync(`${ROOT}.github`, `${cwd}/.github`, { recursive: true });
  await mustRun("git", ["init", "-q"], { cwd });
  t.like(await exec("actionlint", [], { cwd }), { status: 0, stdout: "" });

  writeFiles(cwd, { ".github/workflows/typo.yml": local("name: code scanning").replace("sarif-file", "sarif") });
  t.regex((await exec("actionlint", [], { cwd })).stdout, /input "sarif" is not defined/);
});

const test = testWith("git", "npm", "bash");
for (const major of npmVersions()) {
  let run;

  test(`npm ${major}: the manual's workflow annotates an old assertion, and changes nothing in the job`, async (t) => {
    t.is(action.runs.steps.length, 1);
    run ??= await runner(major);
    const { status, stdout, stderr, workspace, leftovers } = await run({ "a.go": OLD }, inputsIn("name: assertions"));
    t.is(status, 1, stderr);
    t.regex(stdout, /^::\w+ file=a\.go,line=5\b/m);
    t.deepEqual([Object.keys(readTree(workspace)), read(workspace, "a.go"), leftovers], [["a.go", "go.mod"], OLD, []]);
    t.like(await run({ "a.go": NEW }, {}), { status: 0, stdout: "" });
  });

  test(`npm ${major}: the manual's configuration file turns the check into an audit`, async (t) => {
    run ??= await runner(major);
    const files = { ".stringer-migrate.yml": printed(PAGE, "migrate: false"), "a.go": OLD };
    t.like(await run(files, {}), { status: 0, stdout: "" });
    const { status, stdout } = await run({ ...files, "b.go": WEAK }, {});
    t.deepEqual([status, stdout.match(/(?<=^::\w+ file=)[^,]+/gm)], [1, ["b.go"]]);
  });

  test(`npm ${major}: args add to the check, and quotes group words`, async (t) => {
    run ??= await runner(major);
    const { status, stdout } = await run({ "a.go": WEAK, "old code/a.go": OLD }, inputsIn("args: |"));
    t.is(status, 1);
    t.deepEqual(stdout.match(/(?<=^::\w+ file=)[^,]+/gm), ["a.go"]);
    t.like(await run({ "a.go": NEW }, { args: "--check --strict --format github" }), { status: 0 });
    const sleeper = 'package demo\n\nimport "time"\n\nfunc f() { time.Sleep(1) }\n';
    t.like(await run({ "a.go": sleeper }, inputsIn("time.Sleep")), { status: 1 });
  });

  test(`npm ${major}: inputs that would lose the check or its report are errors, and leave no file`, async (t) => {
    run ??= await runner(major);
    const refused = [
      [{ args: "--write" }, /^error: .*cannot be used with/m],
      [{ args: "--bogus", "sarif-file": "x.sarif" }, /^error: unknown option/m],
      [{ args: "--exclude 'a.go" }, /^::error .*args has an unmatched '$/m],
      [{ args: "-" }, /^::error .*no standard input/m],
      [{ args: "-format=diff" }, /^::error .*cannot change --format/m],
      [{ args: "--format json", "sarif-file": "x.sarif" }, /^::error .*cannot change --format/m],
      [{ "sarif-file": "." }, /^::error .*cannot write the sarif-file/m],
    ];
    for (const [inputs, message] of refused) {
      const { status, stdout, stderr, workspace } = await run({ "a.go": OLD }, inputs);
      t.regex(stdout + stderr, message);
      t.deepEqual([status, Object.keys(readTree(workspace))], [2, ["a.go", "go.mod"]]);
    }
  });

  test(`npm ${major}: a shell's syntax in the inputs stays text`, async (t) => {
    run ??= await runner(major);
    const name = "$(touch ran);`touch ran`";
    const inputs = { "working-directory": name, "sarif-file": `out/${name}`, args: `--exclude "${name}" $HOME;*.go` };
    const { status, stderr, workspace } = await run({ [`${name}/$HOME;*.go`]: OLD }, inputs);
    t.is(status, 1, stderr);
    t.deepEqual(Object.keys(readTree(workspace)), [`${name}/$HOME;*.go`, "go.mod", `out/${name}`]);
  });

  test(`npm ${major}: the code scanning workflow writes the file that it uploads`, async (t) => {
    run ??= await runner(major);
    const upload = parse(printed(PAGE, "name: code scanning")).jobs.scan.steps.at(-1);
    const inputs = { ...inputsIn("name: code scanning"), "working-directory": "api" };
    const { status, workspace } = await run({ "api/a.go": OLD, "b.go": OLD }, inputs);
    const [{ results }] = JSON.parse(read(workspace, upload.with.sarif_file)).runs;
    const files = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
    t.deepEqual([status, files], [1, ["api/a.go"]]);
  });
}

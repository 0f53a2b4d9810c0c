// The tool on a copy of Go's own source. These take minutes, so they run apart: npm run test:go-source.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, cliJson, exec, goSource, mustRun, places, ROOT } from "../helpers/process.js";
import { makeTree } from "../helpers/tree.js";

const source = await goSource();
const GUARD = "^\tvar \\w+ \\[1\\]struct\\{\\}$";

async function copy() {
  const root = `${makeTree()}/src`;
  await mustRun("sh", ["-c", 'cp -RL "$0" "$1" && chmod -R u+w "$1"', source, root]);
  return root;
}

async function filesWith(cwd, text) {
  const skipped = ["testdata", "vendor", "_*", ".?*"].map((name) => `--exclude-dir=${name}`);
  const { stdout } = await exec("grep", ["-rlE", "--include=*.go", ...skipped, text, "."], { cwd });
  return stdout.split("\n").filter(Boolean).map(path.normalize).sort();
}

/** Compiles packages of the real GOROOT with the copy's files laid over it. */
async function build(root, files, packages) {
  const overlay = `${makeTree()}/overlay.json`;
  fs.writeFileSync(
    overlay,
    JSON.stringify({ Replace: Object.fromEntries(files.map((file) => [`${source}/${file}`, `${root}/${file}`])) }),
  );
  await mustRun("go", ["list", "-export", "-overlay", overlay, ...packages], { cwd: source });
}

for (const to of ["array", "map"]) {
  test.serial(`every stringer guard is migrated to the ${to} form`, async (t) => {
    const [written, patched] = [await copy(), await copy()];
    const guarded = await filesWith(written, GUARD);
    await mustRun("git", ["apply"], { cwd: patched, input: (await cli(patched, ["--to", to])).stdout });
    const { files, findings, summary } = await cliJson(written, ["--to", to, "--write"]);
    const changed = files.map((file) => file.path);
    t.log(summary, places(findings));

    t.deepEqual(changed, guarded);
    t.deepEqual(await filesWith(written, GUARD), []);
    t.like(await exec("diff", ["-r", written, patched]), { status: 0 });
    t.is(await mustRun("gofmt", ["-l", ...changed], { cwd: written }), "");
    await build(written, changed, [...new Set(changed.map(path.dirname))]);
    t.like(await cliJson(written, ["--to", to]), { files: [], findings: [], errors: [] });
  });
}

test.serial("converting there and back gives the same bytes, and each way those of migrating straight", async (t) => {
  const [cwd, array, map] = [await copy(), await copy(), await copy()];
  for (const [each, to] of [
    [cwd, "array"],
    [array, "array"],
    [map, "map"],
  ])
    await run({ cwd: each, to, write: true });
  for (const [to, straight] of Object.entries({ map, array })) {
    const { errors, summary } = await run({ cwd, to, transforms: ["convert"], write: true });
    t.log(summary);
    t.deepEqual(errors, []);
    t.true(summary.written > 20);
    t.like(await exec("diff", ["-r", cwd, straight]), { status: 0, stdout: "" });
  }
});

/** The same assertion with 1 added to or taken from its first operand, as if that constant had changed. */
function withChangedConstant(line, step) {
  return line.replace(/= \[(?!0\])|== \[|map\[bool\]struct\{\}\{/, (start) => `${start}${step} + `);
}

test.serial("after init-checks and --fix the standard library builds, and each new assertion can fail", async (t) => {
  const cwd = await copy();
  const { files, findings, errors, summary } = await run({
    cwd,
    audit: true,
    fix: true,
    transforms: ["init-checks"],
    write: true,
  });
  t.log(summary, places(findings));
  t.deepEqual(errors, []);
  const changed = files.map((file) => file.path);
  t.is(await mustRun("gofmt", ["-l", ...changed], { cwd }), "");
  await build(cwd, changed, ["std", ...changed.filter((file) => file.startsWith("cmd/")).map(path.dirname)]);

  const added = files.flatMap((file) =>
    (file.diff.match(/^\+.*_ .*(?:\[0\]struct|map\[bool\]).*/gm) ?? []).map((line) => [file, line.slice(1)]),
  );
  t.log(added.map(([file, line]) => `${file.path}: ${line}`));
  t.true(added.length > 0);
  for (const [file, line] of added) {
    // An equality fails at the smallest change. A bound may have room to spare, on one side.
    const steps = /[<>]=? /.test(line) ? ["1<<20", "-(1<<20)"] : ["1"];
    const failures = [];
    for (const step of steps) {
      fs.writeFileSync(
        `${cwd}/${file.path}`,
        file.after.replace(line, () => withChangedConstant(line, step)),
      );
      failures.push(await build(cwd, [file.path], ["-test", path.dirname(file.path)]).then(() => "", String));
    }
    t.regex(failures.join(""), /duplicate key false|\[1\]struct\{\}|invalid array length/, line);
  }
});

test.serial("any → interface{} → any leaves formatted files and a standard library that builds", async (t) => {
  const cwd = await copy();
  // gofmt -r would also rename the variables and fields that are called any.
  const reverse = ({ source }, { j }) => {
    const root = j(source);
    const isTheType = (node) =>
      root.resolve(node).kind === "predeclared" && (!node.parent.is("field_declaration") || node.parent.field("name"));
    return root.find("type_identifier", { text: "any" }).filter(isTheType).replaceWith("interface{}").toSource();
  };
  const back = await run({ cwd, transforms: [reverse], write: true });
  const { files, findings, errors, summary } = await cliJson(cwd, ["-t", `${ROOT}examples/any.ts`, "--write"]);
  t.log(back.summary, summary, places(findings));
  t.deepEqual([back.errors, errors], [[], []]);
  t.true(summary.stats.replaced > 1000);

  const changed = files.map((file) => file.path);
  const unformatted = (root) => mustRun("gofmt", ["-l", ...changed], { cwd: root });
  t.is(await unformatted(cwd), await unformatted(source));
  await build(cwd, changed, ["std"]);
});

import fs from "node:fs";
import test from "ava";
import { BIN, cli, cliJson, exec, goSource, mustRun, places, ROOT, testWith } from "../helpers/process.js";
import { DYNAMIC, MAP, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read } from "../helpers/tree.js";

const changed = async (cwd, args, options) => (await cliJson(cwd, args, options)).files.map((file) => file.path);

test("with no options it prints the diff alone and writes nothing", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const { status, stdout, stderr } = await cli(cwd);
  t.is(
    stdout,
    `--- a/a.go\n+++ b/a.go\n@@ -2,4 +2,4 @@\n \n const n = 2\n \n-var _ = [1]struct{}{}[n-2]\n+var _ [0]struct{} = [n - 2]struct{}{}\n`,
  );
  t.regex(stderr, /^1 of 1 file would change \(assertions: 1\); 0 findings\.\nRun again with --write/);
  t.deepEqual([status, read(cwd, "a.go")], [0, OLD]);
});

test("--write prints the diff and writes; --quiet prints nothing", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "b/b.go": OLD });
  t.regex((await cli(cwd, ["-w", "a.go"])).stdout, /^--- a\/a.go/);
  t.deepEqual(await cli(cwd, ["-wq", "--to", "map"]), { status: 0, stdout: "", stderr: "" });
  t.deepEqual([read(cwd, "a.go"), read(cwd, "b/b.go")], [NEW, MAP]);
});

test("--check and --strict set the exit status", async (t) => {
  const running = "package demo\n\nconst n = 2\n\nfunc f() { _ = [1]int{}[n-2] }\n";
  const cwd = makeModule({ "old/a.go": OLD, "new/a.go": NEW, "dynamic/a.go": DYNAMIC, "running/a.go": running });
  const statusOf = async (...args) => (await cli(cwd, args)).status;
  t.deepEqual([await statusOf("--check", "old"), await statusOf("--check", "new", "dynamic")], [1, 0]);
  t.deepEqual([await statusOf("--strict", "dynamic"), await statusOf("--strict", "--to=map", "running")], [1, 0]);
  t.is(read(cwd, "old/a.go"), OLD);
});

test("a finding says where, what is wrong and what to do", async (t) => {
  const { stderr } = await cli(makeModule({ "a.go": DYNAMIC }));
  t.regex(stderr, /^a\.go:5:9: .*names is a slice.*\[\.\.\.\]string.*static.* \(not-constant\)$/m);
});

test("a finding's line is that of the file, whatever an earlier transform removed", async (t) => {
  const source = `${DYNAMIC.replace("var _", "func _() {\n\tvar x [1]int\n\t_ = x[iota0-0]\n}\n\nvar _")}\nconst iota0 = 0\n`;
  t.deepEqual(places((await cliJson(makeModule({ "a.go": source }))).findings), ["a.go:10 not-constant"]);
});

test("JSON is one object with the files, findings, errors and summary", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "b/b.go": DYNAMIC });
  const report = JSON.parse((await cli(cwd, ["--format", "json", ".", "gone"])).stdout);
  t.deepEqual(report, {
    version: 1,
    files: [{ path: "a.go", diff: (await cli(cwd)).stdout }],
    findings: [{ path: "b/b.go", line: 5, column: 9, code: "not-constant", message: report.findings[0].message }],
    errors: [{ path: "gone", message: "no such file or folder" }],
    summary: {
      scanned: 2,
      changed: 1,
      written: 0,
      skippedGenerated: 0,
      findings: 1,
      errors: 1,
      stats: { assertions: 1 },
    },
  });
});

test("SARIF has findings by code, and fixes that give the bytes of --write", async (t) => {
  const guard =
    "package demo\n\nconst n = 2\n\nfunc _() {\n\tvar x [1]int\n\t// é\n\t_ = x[n-2]\n}\n\nvar _ = [1]int{}[n-2]";
  const cwd = makeModule({ "a b#.go": guard, "b/b.go": DYNAMIC });
  const { version, runs } = JSON.parse((await cli(cwd, ["--format", "sarif"])).stdout);
  const [pending, finding] = runs[0].results;
  t.deepEqual([version, runs[0].tool.driver.rules.map(({ id }) => id)], ["2.1.0", ["pending-rewrite", "not-constant"]]);
  t.like(finding, {
    ruleId: "not-constant",
    locations: [{ physicalLocation: { region: { startLine: 5, startColumn: 9 } } }],
  });

  const [{ artifactLocation, replacements }] = pending.fixes[0].artifactChanges;
  const offset = (line, column) =>
    guard
      .split(/(?<=\n)/)
      .slice(0, line - 1)
      .join("").length +
    column -
    1;
  const fixed = replacements.reduceRight(
    (text, { deletedRegion: at, insertedContent }) =>
      text.slice(0, offset(at.startLine, at.startColumn)) +
      insertedContent.text +
      text.slice(offset(at.endLine, at.endColumn)),
    guard,
  );
  await cli(cwd, ["-w"]);
  t.deepEqual([artifactLocation.uri, fixed], ["a%20b%23.go", read(cwd, "a b#.go")]);
});

test("- filters standard input, placed by --stdin-filename", async (t) => {
  const cwd = makeModule({ "p/n.go": "package demo\n\nconst n = 2\n", "p/a.go": "package demo\n\nvar stale int\n" });
  const withoutConstant = (text) => text.replace("const n = 2\n\n", "");
  const input = withoutConstant(OLD);
  t.deepEqual(await cli(cwd, ["-"], { input: OLD }), { status: 0, stdout: NEW, stderr: "" });
  t.like(await cli(cwd, ["-", "--stdin-filename", "p/a.go"], { input }), { status: 0, stdout: withoutConstant(NEW) });
  const unplaced = await cli(cwd, ["-"], { input });
  t.is(unplaced.stdout, input);
  t.regex(unplaced.stderr, /^<stdin>:3:9: .*\(unproven\)/);
  t.like(await cli(cwd, ["-"], { input: Buffer.from(OLD, "utf16le") }), { status: 2, stdout: "" });
});

test("paths: folders, dir/..., named files that the walk would skip, and each file once", async (t) => {
  const cwd = makeModule({ "a/a.go": OLD, "a/b/b.go": OLD, "testdata/t.go": OLD, "a/_u.go": OLD });
  t.deepEqual(await changed(cwd, ["./..."]), ["a/a.go", "a/b/b.go"]);
  t.deepEqual(await changed(cwd, ["testdata", "a/b/...", "a/_u.go", `${cwd}/a/b/b.go`]), [
    "a/_u.go",
    "a/b/b.go",
    "testdata/t.go",
  ]);
  t.deepEqual(await changed(`${cwd}/a/b`, ["../.."]), ["../a.go", "b.go"]);
});

test("--exclude takes names, paths and folders", async (t) => {
  const cwd = makeModule({ "a/x.pb.go": OLD, "b/gen/y.go": OLD, "gen/z.go": OLD });
  t.deepEqual(await changed(cwd, ["--exclude", "*.pb.go", "--exclude", "./gen/"]), ["b/gen/y.go"]);
  t.deepEqual(await changed(cwd, ["--exclude", "gen"]), ["a/x.pb.go"]);
  t.deepEqual(await changed(cwd, ["--exclude", "{a,b}/**"]), ["gen/z.go"]);
  t.deepEqual(await changed(cwd, ["--exclude", "gen", "gen/z.go"]), ["gen/z.go"]);
});

test("--include-generated takes in an inline assertion", async (t) => {
  const cwd = makeModule({ "a.go": `// Code generated by x. DO NOT EDIT.\r\n\r\n${OLD}` });
  t.deepEqual([await changed(cwd, []), await changed(cwd, ["--include-generated"])], [[], ["a.go"]]);
});

test("the walk skips links, and a named link is written through", async (t) => {
  const outside = makeTree({ "real.go": OLD });
  const cwd = makeModule({});
  fs.symlinkSync(`${outside}/real.go`, `${cwd}/link.go`);
  fs.symlinkSync(cwd, `${cwd}/loop`);
  t.deepEqual(await changed(cwd, []), []);
  t.deepEqual(await changed(cwd, ["-w", "link.go"]), ["link.go"]);
  t.deepEqual([fs.lstatSync(`${cwd}/link.go`).isSymbolicLink(), read(outside, "real.go")], [true, NEW]);
});

const IGNORING = {
  ".gitignore": "*.gen.go\nout/\n",
  "s/.gitignore": "!keep.gen.go\n",
  "s/keep.gen.go": OLD,
  "s/t/drop.gen.go": OLD,
  "s/t/u/a.go": OLD,
  "out/o.go": OLD,
};

test("outside a repository, .gitignore files are read at every level", async (t) => {
  const cwd = makeModule(IGNORING);
  t.deepEqual(await changed(cwd, []), ["s/keep.gen.go", "s/t/u/a.go"]);
  t.deepEqual(await changed(cwd, ["s/t", "out"]), ["out/o.go", "s/t/u/a.go"]);
});

testWith("git")("in a repository the walk skips what git ignores, which a tracked file never is", async (t) => {
  const cwd = makeModule({ ...IGNORING, "forced.gen.go": OLD, "local/l.go": OLD });
  await mustRun("git", ["init", "-q"], { cwd });
  await mustRun("git", ["add", "-f", "forced.gen.go"], { cwd });
  fs.writeFileSync(`${cwd}/.git/info/exclude`, "local\n");
  t.deepEqual(await changed(cwd, []), ["forced.gen.go", "s/keep.gen.go", "s/t/u/a.go"]);
  t.deepEqual(await changed(`${cwd}/s/t`, []), ["u/a.go"]);
  t.deepEqual(await changed(cwd, ["out"]), ["out/o.go"]);
  t.deepEqual(await changed(`${cwd}/s`, [], { env: { PATH: "" } }), ["keep.gen.go", "t/u/a.go"]);
});

test("the module cache is read at the required version, with no Go installed", async (t) => {
  const GOMODCACHE = makeTree({
    "a.test/!big@v1.0.0/p/p.go": "package p\n\nvar N = 1\n",
    "a.test/!big@v1.2.0/p/p.go": "package p\n\nconst N = 1\n",
  });
  const source = 'package demo\n\nimport "a.test/Big/p"\n\nvar _ = [1]int{}[p.N-1]\n';
  const requiring = (version) =>
    cliJson(
      makeModule({ "go.mod": `module m\n\nrequire (\n\ta.test/Big ${version} // indirect\n)\n`, "a.go": source }),
      [],
      { env: { GOMODCACHE, PATH: "" } },
    );
  t.like(await requiring("v1.2.0"), { findings: [], summary: { changed: 1 } });
  t.like(await requiring("v1.0.0"), { findings: [{ code: "not-constant" }] });
  t.like(await requiring("v1.3.0"), { findings: [{ code: "unproven" }] });
});

test("wrong usage exits 2 with one line", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const usages = [
    "--wirte",
    "--to list",
    "--check -w",
    "-j 0",
    "--option x",
    "-t nothing",
    "- a.go",
    "- -w",
    "--stdin-filename a.go",
    "--format xml",
    "-i",
  ];
  for (const usage of usages) {
    const { status, stdout, stderr } = await cli(cwd, usage === "-i" ? [usage] : ["-q", ...usage.split(" ")]);
    t.deepEqual([status, stdout], [2, ""], usage);
    t.regex(stderr, usage === "-i" ? /^error: --interactive needs a terminal.*\n$/ : /^error: .+\n$/, usage);
  }
  t.is(read(cwd, "a.go"), OLD);
});

test("--help has examples, the manual has each of its options, and --version is the package's", async (t) => {
  const { status, stdout } = await cli(ROOT, ["--help"]);
  t.is(status, 0);
  t.regex(stdout, /Examples:\n {2}stringer-migrate/);
  t.deepEqual(
    stdout.match(/--[a-z-]+/g).filter((option) => !read(ROOT, "docs/command.md").includes(option)),
    [],
  );
  t.is((await cli(ROOT, ["--version"])).stdout, `${JSON.parse(read(ROOT, "package.json")).version}\n`);
});

test("control characters in a name stay text in a report", async (t) => {
  const { stderr } = await cli(makeModule({ "a\x1b[2J\nb.go": DYNAMIC }));
  t.true(stderr.startsWith("a\\x1b[2J\\x0ab.go:5:9:"));
});

test("a closed pipe ends quietly", async (t) => {
  const cwd = makeModule({ "a.go": OLD + "var _ = [1]int{}[n-2]\n".repeat(3000) });
  const { stdout, stderr } = await exec(
    "bash",
    ["-c", '"$0" "$1" | head -1; echo "${PIPESTATUS[0]}"', process.execPath, BIN],
    { cwd },
  );
  t.is(stdout, "--- a/a.go\n0\n");
  t.notRegex(stderr, /EPIPE|error/);
});

test("files that cannot hold a site are not parsed", async (t) => {
  const cwd = makeModule({ "a.go": `package demo\n\nvar v = args[1] + ${"(".repeat(5000)}\n` });
  t.like(await cliJson(cwd), { status: 0, findings: [], errors: [] });
});

test("a site that is not constant is called a run-time check only where it runs", async (t) => {
  const source = "package demo\n\nvar i int\n\nfunc _() { _ = [1]int{}[i] }\n\nfunc F() { _ = [1]int{}[i] }\n";
  const [never, runs] = (await cliJson(makeModule({ "a.go": source }))).findings;
  t.regex(never.message, /never runs, so this checks nothing/);
  t.notRegex(never.message, /run-time/);
  t.regex(runs.message, /a run-time check/);
});

test("the summary tells of a comment that names a removed variable, and --strict passes", async (t) => {
  const source =
    "package demo\n\nconst n = 0\n\nfunc _() {\n\t// Only 0 indexes probe.\n\tvar probe [1]int\n\t_ = probe[n]\n}\n";
  const cwd = makeModule({ "a.go": source });
  const { status, stderr } = await cli(cwd, ["-w", "--strict"]);
  t.regex(stderr, /^a\.go:6: this comment still names probe/m);
  t.deepEqual([status, read(cwd, "a.go").includes("// Only 0 indexes probe.")], [0, true]);
});

test("SARIF's paths start at the repository's root, its rules have help, and braces are doubled", async (t) => {
  const source = "package demo\n\nvar _ = [1]int{}[len([]int{0})-1]\n";
  const root = makeModule({ ".git/HEAD": "", "sub/a.go": source, "sub/b b.go": OLD });
  const [{ results, tool }] = JSON.parse((await cli(`${root}/sub`, ["--format", "sarif"])).stdout).runs;
  t.deepEqual(
    results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri),
    ["sub/b%20b.go", "sub/a.go"],
  );
  t.true(results[1].message.text.includes("[]int{{0}}"));
  t.deepEqual(
    tool.driver.rules.map((rule) => Boolean(rule.fullDescription.text && rule.help.text)),
    [true, true],
  );
});

testWith("git")("names that are not UTF-8 are walked, read, diffed and written", async (t) => {
  const cwd = makeModule({ "a.go": "package demo\n\nvar _ = [1]int{}[n-2]\n" });
  const named = (name) => Buffer.from(`${cwd}/${name}`, "latin1");
  fs.mkdirSync(named("d\xe9"));
  const files = ["caf\xe9.go", "d\xe9/a.go"].map(named);
  for (const file of files) fs.writeFileSync(file, OLD);
  t.like(await cli(cwd, ["--format", "sarif"]), { status: 0 });
  await mustRun("git", ["apply", "--check"], { cwd, input: (await cli(cwd)).stdout });
  t.like(await cliJson(cwd, ["-w"]), { status: 0, findings: [], summary: { written: 3 } });
  t.deepEqual(
    files.map((file) => fs.readFileSync(file, "utf8")),
    [NEW, NEW],
  );
});

testWith("go")("the walk leaves out what go.mod ignores, as the go command does", async (t) => {
  const folders = ["top", "a/top", "any", "a/any/b", "anyway", "x/y", "a/x/y", "a/x", "a/vendor", "a/vendor/v"];
  const cwd = makeTree({
    "go.mod": "module m\n\ngo 1.25\n\nignore (\n\t./top\n\tany\n\tx/y/\n)\n",
    ...Object.fromEntries(folders.map((folder) => [`${folder}/a.go`, OLD])),
  });
  for (const folder of [".", "a"]) {
    const listed = (await mustRun("go", ["list", `./${folder}/...`.replace("././", "./")], { cwd })).trim().split("\n");
    t.deepEqual((await cliJson(cwd, [folder])).files.map(({ path }) => `m/${path.slice(0, -5)}`).sort(), listed.sort());
  }
  t.like((await cliJson(cwd, ["top"])).summary, { changed: 1 });
});

testWith("go")("the standard library is found through a version manager's shim", async (t) => {
  const shims = makeTree({ "shims/go": `#!/bin/sh\nexec "${await goSource()}/../bin/go" "$@"\n` });
  fs.chmodSync(`${shims}/shims/go`, 0o755);
  const cwd = makeModule({ "a.go": 'package demo\n\nimport "crypto/sha256"\n\nvar _ = [1]int{}[sha256.Size-32]\n' });
  t.like(await cliJson(cwd, [], { env: { PATH: `${shims}/shims`, GOROOT: undefined } }), {
    findings: [],
    summary: { changed: 1 },
  });
});

for (const [version, GOFLAGS] of [
  ["1.13", ""],
  ["1.21", ""],
  ["1.21", "-mod=mod"],
  ["1.13", "-mod=vendor"],
  ["1.21", "-mod=vendor --mod=readonly"],
]) {
  testWith("go")(`with go ${version} and GOFLAGS=${GOFLAGS}, the proof reads vendor only if Go does`, async (t) => {
    const cwd = makeTree({
      "go.mod": `module m\n\ngo ${version}\n\nrequire a.test/dep v1.0.0\n\nreplace a.test/dep => ./dep\n`,
      "a.go": 'package demo\n\nimport "a.test/dep"\n\nvar _ = [1]int{}[dep.N]\n',
      "dep/go.mod": "module a.test/dep\n",
      "dep/n.go": "package dep\n\nvar N = 0\n",
      "vendor/modules.txt": "# a.test/dep v1.0.0 => ./dep\n## explicit\na.test/dep\n# a.test/dep => ./dep\n",
      "vendor/a.test/dep/n.go": "package dep\n\nconst N = 0\n",
    });
    const env = { GOFLAGS };
    const isVendored = (await mustRun("go", ["list", "-f", "{{.Dir}}", "a.test/dep"], { cwd, env })).includes(
      "/vendor/",
    );
    t.like((await cliJson(cwd, [], { env })).summary, { changed: Number(isVendored), findings: Number(!isVendored) });
  });
}

test("a long option may have one dash, and a value that looks like one stays a value", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "-write/a.go": OLD });
  t.like(await cli(cwd, ["-exclude", "-write", "-to=map", "-quiet", "-write"]), { status: 0, stdout: "" });
  t.deepEqual([read(cwd, "a.go"), read(cwd, "-write/a.go")], [MAP, OLD]);
  t.regex((await cli(cwd, ["-help"])).stdout, /^Usage/);
});

test("--list prints names in place of the diff", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "b/b.go": OLD, "c/c.go": NEW });
  t.like(await cli(cwd, ["-l", "--check"]), { status: 1, stdout: "a.go\nb/b.go\n" });
  t.like(await cli(cwd, ["-lwq"]), { status: 0, stdout: "a.go\nb/b.go\n", stderr: "" });
  t.like(await cli(cwd, ["-l"]), { stdout: "" });
});

test("a module's import paths are arguments, from any of its folders", async (t) => {
  const cwd = makeModule({ "a.go": OLD, "b/b.go": OLD, "b/c/c.go": OLD });
  const listed = async (path, folder = "") => (await cli(`${cwd}/${folder}`, ["-l", path])).stdout;
  t.is(await listed("example.test/demo/b"), "b/b.go\n");
  t.is(await listed("example.test/demo/b/..."), "b/b.go\nb/c/c.go\n");
  t.is(await listed("example.test/demo", "b"), "../a.go\n");
  t.like(await cli(cwd, ["example.test/demo/gone"]), { status: 2 });
});

test("finding no Go file is a warning", async (t) => {
  t.like(await cli(makeModule({}), ["-q"]), { status: 0, stderr: "warning: no Go file was found in .\n" });
});

test("--to hints at code that is already in the other form", async (t) => {
  const cwd = makeModule({ "a.go": NEW });
  t.regex((await cli(cwd, ["--to", "map"])).stderr, /already in the array form/);
  t.notRegex((await cli(cwd, ["--to", "array"])).stderr, /already/);
});

testWith("git")("a diff that reaches outside the working folder applies where the summary says", async (t) => {
  const root = makeTree({ "here/a.go": OLD, "other/a.go": OLD });
  const { stdout, stderr } = await cli(`${root}/here`, [".", "../other"]);
  await mustRun("git", ["apply"], { cwd: `${root}/here/${/paths start at (\S+);/.exec(stderr)[1]}`, input: stdout });
  t.deepEqual([read(root, "here/a.go"), read(root, "other/a.go")], [NEW, NEW]);
});

test("where an audit and a migration find one index not constant, the migration's finding is kept", async (t) => {
  const cwd = makeModule({ "a.go": DYNAMIC });
  const { findings } = await cliJson(cwd);
  const auditAlone = await cliJson(cwd, ["--audit", "-t", "equality-idioms"]);
  t.deepEqual(places(auditAlone.findings), places(findings));
  t.notDeepEqual(auditAlone.findings, findings);
  t.deepEqual((await cliJson(cwd, ["--audit"])).findings, findings);
});

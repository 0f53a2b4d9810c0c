// Which Go is asked, and what happens when it cannot answer.
import fs from "node:fs";
import path from "node:path";
import { cli, cliJson, exec, goSource, mustRun, places, testWith } from "../helpers/process.js";
import { OLD } from "../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree } from "../helpers/tree.js";

const goTest = testWith("go");
const FAILING = OLD.replace("n = 2", "n = 3");
const USES_ERRORS = OLD.replace("const", 'import "errors"\n\nvar _ = errors.New("x")\n\nconst');
const RUNS = [
  ["--audit", "--target", "linux/386", "--strict"],
  ["-r", "errors.New($X)", "--where", "X=string", "--check"],
  ["--verify", "--write"],
];

const BROKEN_GO = {
  "no HOME": [{ HOME: undefined, XDG_CACHE_HOME: undefined, GOCACHE: undefined }, /GOCACHE is not defined/],
  "GOCACHE=off": [{ GOCACHE: "off" }, /disabled by GOCACHE=off/],
  "a GOCACHE that cannot be made": [{ GOCACHE: `${makeTree({ file: "" })}/file/cache` }, /initialize build cache/],
  "a GOWORK that leads nowhere": [{ GOWORK: `${makeTree()}/absent.work` }, /absent\.work/],
};
for (const [title, [env, cause]] of Object.entries(BROKEN_GO)) {
  goTest(`with ${title}, each run that needs Go ends in one error, with Go's cause`, async (t) => {
    const cwd = makeModule({ "a.go": USES_ERRORS, "b/b.go": USES_ERRORS });
    t.regex((await exec("go", ["build"], { cwd, env })).stderr, cause);
    for (const args of RUNS) {
      const { status, errors, notes } = await cliJson(cwd, args, { env });
      t.deepEqual([status, errors.length, notes, read(cwd, "a.go")], [2, 1, undefined, USES_ERRORS]);
      t.regex(errors[0].message, /^the go command failed in /);
      t.regex(errors[0].message, cause);
    }
  });
}

goTest("a go.mod that Go cannot use is an error, even if the only file is for a later Go", async (t) => {
  for (const [goMod, cause] of [
    ["module m\n\nnonsense\n", /unknown directive/],
    ["module m\n\ngo 1.99\n", /requires go >= 1\.99/],
  ]) {
    const constraint = goMod.includes("1.99") ? "//go:build go1.99\n\n" : "";
    const cwd = makeTree({ "m/go.mod": goMod, "m/a.go": constraint + USES_ERRORS });
    for (const args of RUNS) {
      const { status, stderr } = await cli(cwd, args, { env: { GOTOOLCHAIN: "local" } });
      t.regex(stderr, cause);
      t.is(status, 2);
    }
  }
});

goTest("a go.work that Go cannot use is named as the user knows it", async (t) => {
  const cwd = makeModule({ "go.work": "go 1.99\n\nuse .\n", "a.go": USES_ERRORS });
  for (const args of RUNS)
    t.regex((await cli(cwd, args, { env: { GOTOOLCHAIN: "local" } })).stderr, /go: go\.work requires go >= 1\.99/);
});

goTest("a script cannot catch the go command's failure", async (t) => {
  const script = `export const needsTypes = true;
export default ({ source }, { j }) => {
  try { j(source).failuresOn("linux/386"); } catch {}
};\n`;
  const cwd = makeModule({ "a.go": USES_ERRORS, "t.mjs": script });
  t.like(await cli(cwd, ["-t", "t.mjs"], { env: { GOCACHE: "off" } }), { status: 2 });
});

/** The real Go, under a root of its own with some entries replaced. */
async function linkedRoot(files) {
  const real = path.dirname(await goSource());
  const root = makeTree(files);
  for (const name of fs.readdirSync(real))
    if (!fs.existsSync(`${root}/${name}`)) fs.symlinkSync(`${real}/${name}`, `${root}/${name}`);
  return { root, real };
}

goTest("--verify does not blame a package for a compiler that is missing", async (t) => {
  const { root } = await linkedRoot({ "pkg/include/empty.h": "" });
  const { status, errors } = await cliJson(makeModule({ "a.go": OLD }), ["--verify"], { env: { GOROOT: root } });
  t.regex(errors[0].message, /^the go command failed in .*compile/);
  t.is(status, 2);
});

/**
 * Puts go1.99.0 on the PATH, where the go command looks for a toolchain to switch to. It is the real Go again, told
 * apart by an experiment that is on.
 */
async function withOtherToolchain() {
  const { root, real } = await linkedRoot({ "bin/go": "" });
  const settings = `GOROOT='${root}' GOTOOLCHAIN=local GOEXPERIMENT=fieldtrack`;
  const script = `#!/bin/sh\nunset GOTOOLCHAIN_INTERNAL_SWITCH_VERSION\n${settings} exec '${real}/bin/go' "$@"\n`;
  fs.writeFileSync(`${root}/bin/go`, script);
  fs.chmodSync(`${root}/bin/go`, 0o755);
  const bin = makeTree();
  fs.symlinkSync(`${root}/bin/go`, `${bin}/go1.99.0`);
  return { PATH: `${bin}:${process.env.PATH}`, GOTOOLCHAIN: "path" };
}

const PREFERS = "\ntoolchain go1.99.0\n";
const SWITCHES = {
  "go.mod": { "m/go.mod": GO_MOD + PREFERS },
  "go.work": { "m/go.mod": GO_MOD, "m/go.work": `go 1.21\n${PREFERS}\nuse .\n` },
};
for (const [title, files] of Object.entries(SWITCHES)) {
  goTest(`the toolchain that a nested ${title} names gives the tags, and compiles`, async (t) => {
    const env = await withOtherToolchain();
    const source = `//go:build goexperiment.fieldtrack\n\n${FAILING}`;
    const cwd = makeTree({ ...files, "m/a.go": source, "plain/go.mod": GO_MOD, "plain/a.go": source });
    t.regex((await exec("go", ["build"], { cwd: `${cwd}/m`, env })).stderr, /a\.go:\d+/);
    const { errors, findings } = await cliJson(cwd, ["--verify"], { env });
    t.deepEqual([errors.map(({ path }) => path), places(findings)], [["m/a.go"], ["plain/a.go:1 unverified"]]);
  });
}

goTest("a workspace is used when GOWORK reaches it through a symbolic link", async (t) => {
  const real = makeTree({
    "work/go.work": "go 1.21\n\nuse (\n\t./app\n\t./lib\n)\n",
    "work/app/go.mod": GO_MOD,
    "work/app/a.go": 'package demo\n\nimport "a.test/lib"\n\nvar _ = [1]int{}[lib.N-2]\n',
    "work/lib/go.mod": "module a.test/lib\n\ngo 1.21\n",
    "work/lib/n.go": "package lib\n\nconst N = 2\n",
  });
  const link = `${makeTree()}/link`;
  fs.symlinkSync(`${real}/work`, link);
  const [cwd, before] = [`${link}/app`, readTree(real)];
  const env = { GOWORK: `${link}/go.work`, PWD: cwd };
  await mustRun("go", ["build"], { cwd, env });
  for (const args of [[], ["--verify"], ["--audit", "--target", "linux/386"]])
    t.like(await cliJson(cwd, args, { env }), { status: 0, findings: [], notes: undefined, summary: { changed: 1 } });
  t.deepEqual(readTree(real), before);
});

goTest("a cache folder that cannot be made is an error that says what to set", async (t) => {
  const cwd = makeModule({ "a.go": USES_ERRORS, file: "" });
  const { status, errors } = await cliJson(cwd, RUNS[1], { env: { XDG_CACHE_HOME: path.join(cwd, "file") } });
  t.deepEqual([status, errors.length], [2, 1]);
  t.regex(errors[0].message, /^cannot keep the type checker in .*; set XDG_CACHE_HOME to a writable folder$/);
});

goTest("--verify builds with the replacements of go.work", async (t) => {
  const cwd = makeTree({
    "go.work": "go 1.22\n\nuse ./m\n\nreplace example.test/lib => ./lib\n",
    "m/go.mod": "module m\n\ngo 1.22\n\nrequire example.test/lib v1.0.0\n",
    "m/a.go": OLD.replace("const", 'import _ "example.test/lib"\n\nconst'),
    "lib/go.mod": "module example.test/lib\n\ngo 1.22\n",
    "lib/lib.go": "package lib\n",
  });
  const { status, errors, notes, files } = await cliJson(cwd, ["--verify", "--write", "m"], {
    env: { GOPROXY: "off" },
  });
  t.deepEqual([status, errors, notes, files.length], [0, [], undefined, 1]);
});

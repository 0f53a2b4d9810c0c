// Transforms from files, in a repository that has no package.json, and the Node API.
import { pathToFileURL } from "node:url";
import test from "ava";
import { run, transformSource } from "../../dist/js/index.js";
import { assertFixture, assertTransform } from "../../dist/js/testing.js";
import { cli, cliJson, exec, ROOT } from "../helpers/process.js";
import { MAP, NEW, OLD } from "../helpers/samples.js";
import { makeModule, read, readTree, writeFiles } from "../helpers/tree.js";

const SOURCE = "package demo\n\nvar data = 1\n";
const RENAMED = SOURCE.replace("data", "renamed");
const BODY = 'j(file.source).find("identifier", { text: "data" }).replaceWith(name).toSource()';
const TYPED = (from) =>
  `import { basename } from "node:path";\nimport { run, type Transform } from "stringer-migrate";\nimport { name } from "${from}";\n\nenum Unused { A }\nawait Promise.resolve([run.name, basename(import.meta.url), Unused.A]);\nconst transform: Transform = async (file, { j }) => ${BODY};\nexport default transform;\n`;

const SCRIPTS = {
  "t.ts": {
    "t.ts": TYPED("./lib/name"),
    "lib/name.ts": 'export { name } from "./more.js";\n',
    "lib/more.ts": 'export const name: string = "renamed";\n',
  },
  "t.mts": { "t.mts": TYPED("./name.mts"), "name.mts": 'export const name = "renamed";\n' },
  "untyped.ts": {
    "untyped.ts": `import { name } from "./name.js";\nexport default function (file, { j }) { return ${BODY}; }\n`,
    "name.js": 'export const name = "renamed";\n',
  },
  "esm.js": {
    "esm.js": `import "stringer-migrate";\nimport { name } from "./name.js";\nexport default (file, { j }) => ${BODY};\n`,
    "name.js": 'export const name = "renamed";\n',
  },
  "common.js": { "common.js": `const name = "renamed";\nmodule.exports = (file, { jscodeshift: j }) => ${BODY};\n` },
  "t.mjs": { "t.mjs": `const name = "renamed";\nexport default (file, { j }) => ${BODY};\n` },
  "t.cjs": {
    "t.cjs": `require("stringer-migrate");\nconst name = require("./name.cjs");\nexports.default = (file, { j }) => ${BODY};\n`,
    "name.cjs": 'module.exports = "renamed";\n',
  },
};
for (const [entry, files] of Object.entries(SCRIPTS)) {
  test(`-t ${entry}`, async (t) => {
    const cwd = makeModule({ ...files, "a.go": SOURCE });
    const before = readTree(cwd);
    t.deepEqual(await cli(cwd, ["-t", entry, "-wq"]), { status: 0, stdout: "", stderr: "" });
    t.deepEqual(readTree(cwd), { ...before, "a.go": RENAMED });
  });
}

test("a type error shows its file, line and message before any Go file is read", async (t) => {
  const script =
    'import type { Transform } from "stringer-migrate";\nimport "./lib";\nconst t: Transform = (file, { j }) => {\n  j(file.source).find("call_expresion");\n  j(file.source).find("block", { bdy: "x" });\n  j(file.source).find("if_statement").nodes()[0].field("body");\n};\nexport default t;\n';
  const cwd = makeModule({ "t.ts": script, "lib.ts": 'export const n: number = "one";\n', "a.go": SOURCE });
  const { status, errors, summary } = await cliJson(cwd, ["-t", "t.ts"]);
  t.deepEqual(errors.map(({ path, line }) => `${path}:${line}`).sort(), ["lib.ts:1", "t.ts:4", "t.ts:5", "t.ts:6"]);
  t.deepEqual([status, summary.scanned], [2, 0]);
  t.regex((await cli(cwd, ["-t", "t.ts"])).stderr, /^error: t\.ts:4:23: .*"call_expresion"/m);
});

test("a collection of one type is a collection", async (t) => {
  const script = `import type { Collection, Transform } from "stringer-migrate";
const count = (nodes: Collection) => nodes.size();
export default ((file, { j, stats }) => stats("n", count(j(file.source).find("var_spec").filter({ name: "data" })))) satisfies Transform;`;
  t.like(await cliJson(makeModule({ "t.ts": script, "a.go": SOURCE }), ["-t", "t.ts"]), {
    errors: [],
    summary: { stats: { n: 1 } },
  });
});

const FAILURES = {
  "a throw": [
    'export default (file) => { if (file.path === "b.go") throw new Error("boom"); return file.source + "\\n"; };',
    /^error: b\.go: t\.mjs:1: boom$/m,
  ],
  "a broken result": [
    'export default (file) => file.source + (file.path === "b.go" ? "}" : "\\n");',
    /^error: b\.go: t\.mjs: its result has a new syntax error: 4:1/m,
  ],
  "no default export": ["export const x = 1;", /^error: t\.mjs: the transform must be the default export/],
  "a file that does not load": ["export default (", /^error: t\.mjs:1:1: cannot load the transform/],
  "a promise that never settles": ["export default () => new Promise(() => {});", /^error: .*never settled/],
  "a throw from a timer": [
    'export default () => new Promise(() => setTimeout(() => { throw new Error("late"); }));',
    /^error: .*late/,
  ],
};
for (const [title, [script, message]] of Object.entries(FAILURES)) {
  test(`${title} exits 2 and writes nothing`, async (t) => {
    const cwd = makeModule({ "t.mjs": script, "a.go": SOURCE, "b.go": SOURCE });
    const { status, stderr } = await cli(cwd, ["-t", "t.mjs", "-w"]);
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at /m);
    t.deepEqual([status, read(cwd, "a.go")], [2, SOURCE]);
  });
}

test("options, reports, stats and logs each go to their place", async (t) => {
  const script =
    'export default (file, api, options) => { console.log("log"); api.report(options.note); api.stats("seen", 2); };';
  const cwd = makeModule({ "t.mjs": script, "a.go": SOURCE, "b.go": SOURCE });
  const { stdout, stderr } = await cli(cwd, ["-t", "t.mjs", "--option", "note=a=$b c"]);
  t.is(stdout, "");
  t.is(
    stderr,
    "log\nlog\na.go:1:1: a=$b c (report)\nb.go:1:1: a=$b c (report)\nNothing to change in 2 files (seen: 4); 2 findings.\n",
  );
});

test("transforms run in order, built-in ones among them", async (t) => {
  const cwd = makeModule({
    "a.go": OLD,
    "1.mjs": 'export default (f) => f.source.replace("n - 2", "n - n");',
    "2.mjs": 'export default (f) => f.source.replace("n - n", "0");',
  });
  await cli(cwd, ["-t", "index-assertion", "-t", "1.mjs", "-t", "2.mjs", "-w"]);
  t.is(read(cwd, "a.go"), NEW.replace("n - 2", "0"));
});

test("generated files are skipped unless the user or the transform asks", async (t) => {
  const script = 'export default (file) => file.source + "// seen\\n";\n';
  const cwd = makeModule({
    "a.go": `// Code generated by x. DO NOT EDIT.\n\n${SOURCE}`,
    "t.mjs": script,
    "asks.mjs": `${script}export const includeGenerated = true;`,
  });
  t.like((await cliJson(cwd, ["-t", "t.mjs"])).summary, { changed: 0, skippedGenerated: 1 });
  t.like((await cliJson(cwd, ["-t", "t.mjs", "--include-generated"])).summary, { changed: 1 });
  t.like((await cliJson(cwd, ["-t", "asks.mjs"])).summary, { changed: 1 });
});

test("worker threads give the same output as one thread", async (t) => {
  const script = `import { isMainThread } from "node:worker_threads";
import type { Transform } from "stringer-migrate";
const name = "renamed";
export default (async (file, { j, report, stats }) => {
  // Slow on the main thread, so that workers seem worth starting.
  if (isMainThread && process.env.SLOW) await new Promise((resolve) => setTimeout(resolve, 150));
  if (!isMainThread) stats("in workers");
  report(file.path);
  return ${BODY};
}) satisfies Transform;`;
  const cwd = makeModule({
    "t.ts": script,
    ...Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`p${at}/a.go`, SOURCE])),
  });
  const [alone, shared] = [
    await cliJson(cwd, ["-t", "t.ts", "-j", "1"]),
    await cliJson(cwd, ["-t", "t.ts", "-j", "3"], { env: { SLOW: "1" } }),
  ];
  t.deepEqual(
    [shared.files, shared.findings, alone.summary.stats, alone.files.length],
    [alone.files, alone.findings, {}, 60],
  );
  t.true(shared.summary.stats["in workers"] > 0);
});

test("run gives the plan, and writes only when asked", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const { files } = await run({ cwd, to: "map" });
  t.deepEqual(JSON.parse(JSON.stringify(files)), [
    { path: "a.go", before: OLD, after: MAP, diff: (await cli(cwd, ["--to", "map"])).stdout },
  ]);
  t.is(read(cwd, "a.go"), OLD);
  t.like(await run({ cwd, to: "list" }), { errors: [{ message: "the form must be array or map, not list" }] });
});

test("the Node API prints nothing and leaves the process alone", async (t) => {
  const program = `const { run } = await import(process.argv[1]); await run({ write: true }); await run({ paths: ["gone"] }); await run({ transforms: ["gone.ts"] }); console.log("alive");`;
  const index = pathToFileURL(`${ROOT}dist/js/index.js`).href;
  const result = await exec(process.execPath, ["--input-type=module", "-e", program, index], {
    cwd: makeModule({ "a.go": OLD }),
  });
  t.deepEqual(result, { status: 0, stdout: "alive\n", stderr: "" });
});

test("runs can overlap, and see a transform file as it is now", async (t) => {
  const cwd = makeModule({});
  const results = await Promise.all([transformSource(OLD), transformSource(OLD, { to: "map" })]);
  t.deepEqual(
    results.map(({ source }) => source),
    [NEW, MAP],
  );
  for (const version of ["// 1\n", "// 2\n"]) {
    writeFiles(cwd, { "t.mjs": `export default (file) => file.source + ${JSON.stringify(version)};` });
    t.is((await transformSource(SOURCE, { cwd, transforms: ["t.mjs"] })).source, SOURCE + version);
  }
});

test("the test helpers compare exact bytes", async (t) => {
  const cwd = makeModule({ "in.go": OLD, "out.go": NEW });
  await t.notThrowsAsync(assertFixture("index-assertion", `${cwd}/in.go`, `${cwd}/out.go`));
  await t.throwsAsync(assertTransform("index-assertion", OLD, NEW.trimEnd()), {
    name: "AssertionError",
    message: /No newline at end/,
  });
  await t.throwsAsync(assertTransform("index-assertion", OLD, NEW.replaceAll("\n", "\r\n")), { message: /␍/ });
});

test("a script's counter is shown under any name", async (t) => {
  const cwd = makeModule({ "a.go": SOURCE, "t.mjs": 'export default (_, { stats }) => void stats("fixable");' });
  t.is((await cli(cwd, ["-t", "t.mjs"])).stderr, "Nothing to change in 1 file (fixable: 1); 0 findings.\n");
});

test("a survey's function is given the files alone, so that a second parameter keeps its default", async (t) => {
  const count = (files, start = 10) => start + files.length;
  const transform = ({ source }, { j, stats }) => void stats("n", j(source).survey(count));
  t.deepEqual((await transformSource(SOURCE, { transforms: [transform] })).stats, { n: 11 });
});

test("a survey has standard input in place of the file on disk", async (t) => {
  const script = `const texts = (files) => files.map((file) => file.toSource().match(/var \\w+/)[0]).sort();
export default ({ source }, { j, note }) => void note(j(source).survey(texts).join());`;
  const cwd = makeModule({
    "a.go": "package p\n\nvar saved int\n",
    "b.go": "package p\n\nvar other int\n",
    "s.mjs": script,
  });
  const input = "package p\n\nvar unsaved int\n";
  const { notes } = await cliJson(cwd, ["-t", "s.mjs", "-", "--stdin-filename", "a.go"], { input });
  t.is(notes[0].message, "var other,var unsaved");
});

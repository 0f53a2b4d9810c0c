import { pathToFileURL } from "node:url";
import test from "ava";
import { cli, cliJson, exec, ROOT } from "../helpers/process.js";
import { makeModule, read } from "../helpers/tree.js";

const SOURCE = "package demo\n\nvar data = 1\n";
/** Compiling drops these lines, and makes more of the enum. */
const TYPES = "interface A {\n  a: number;\n}\n\ntype B = A;\nenum C { X, Y }\n\n";
const MANY = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`p${at}/a.go`, SOURCE]));

/** The first file of each is the script. */
const FAILURES = {
  "in the transform": [{ "t.mjs": "export default () => {\n\n  null.x;\n};\n" }, "a.go: t.mjs:3: Cannot read"],
  "after an await": [
    { "t.js": "export default async () => {\n  await 0;\n  JSON.parse('{');\n};\n" },
    "a.go: t.js:3: ",
  ],
  "in a callback of CommonJS": [
    { "my (old) scripts/t.cjs": "module.exports = (f, { j }) =>\n  j(f.source).forEach(() => {\n    oops;\n  });\n" },
    "a.go: my (old) scripts/t.cjs:3: oops is not defined",
  ],
  "in a prefilter": [
    { "t.mjs": "export default () => {};\nexport const prefilter = () => oops;\n" },
    "a.go: t.mjs:2: oops is not defined",
  ],
  "in a module that TypeScript imports": [
    {
      "s/t.ts": 'import { fail } from "./lib/fail";\nexport default () => fail();\n',
      "s/lib/fail.ts": `${TYPES}export function fail(): never {\n  throw new Error("boom");\n}\n`,
    },
    "a.go: s/lib/fail.ts:9: boom",
  ],
  "in loading TypeScript": [
    { "t.ts": `${TYPES}JSON.parse("{");\nexport default () => {};\n` },
    "t.ts:8:6: cannot load the transform: ",
  ],
  "in loading JavaScript": [{ "t.mjs": "\noops;\n" }, "t.mjs:2:1: cannot load the transform: oops is not defined"],
  "of syntax in an imported module": [
    { "t.mjs": 'import "./lib.mjs";\n', "lib.mjs": "let a;\n\nlet a;\n" },
    "lib.mjs:3:1: cannot load the transform: Identifier 'a'",
  ],
  "of syntax in CommonJS": [{ "t.cjs": "\nlet let = ;\n" }, "t.cjs:2:1: cannot load the transform: "],
  "in the name of an import": [
    { "t.mjs": '\nimport { no } from "node:fs";\n' },
    "t.mjs:2:1: cannot load the transform",
  ],
  "that is no Error": [{ "t.mjs": 'export default () => { throw "boom"; };' }, "a.go: t.mjs: boom"],
};
for (const [title, [files, start]] of Object.entries(FAILURES)) {
  test(`the place of an error ${title}`, async (t) => {
    const { status, stderr } = await cli(makeModule({ ...files, "a.go": SOURCE }), ["-t", Object.keys(files)[0]]);
    t.deepEqual([status, stderr.slice(0, `error: ${start}`.length)], [2, `error: ${start}`]);
  });
}

/** The statement is on line 5. The main thread is slow, so that workers seem worth starting. */
const inWorkers = (statement) => `import { isMainThread } from "node:worker_threads";
import { exit } from "node:process";
export default async (file) => {
  if (isMainThread) await new Promise((resolve) => setTimeout(resolve, 150));
  else ${statement}
  return file.source + "// seen\\n";
};
`;

test("an error in a worker thread has its line in the TypeScript source", async (t) => {
  const cwd = makeModule({ ...MANY, "t.ts": TYPES + inWorkers('throw new Error("boom");') });
  const { errors } = await cliJson(cwd, ["-t", "t.ts", "-j", "2"]);
  t.deepEqual([...new Set(errors.map(({ message }) => message))], ["t.ts:12: boom"]);
});

const EXITS = {
  "process.exit(0);": /^error: p\d+\/a\.go: t\.mjs:5: the script called process\.exit\(0\) in a worker thread/,
  "try { exit(3); } catch {}": /^error: p\d+\/a\.go: the script called process\.exit\(3\) in a worker thread/,
  "await new Promise(() => setTimeout(() => process.exit()));": /^error: .*the script called process\.exit\(\)/,
};
for (const [statement, message] of Object.entries(EXITS)) {
  test(`${statement} in a worker thread is an error, and nothing is written`, async (t) => {
    const cwd = makeModule({ ...MANY, "t.mjs": inWorkers(statement) });
    const { status, stderr } = await cli(cwd, ["-t", "t.mjs", "-j", "2", "-w"]);
    t.regex(stderr, message);
    t.deepEqual([status, read(cwd, "p0/a.go")], [2, SOURCE]);
  });
}

test("run resolves when a script exits in a worker thread", async (t) => {
  const program = `import { run } from "${pathToFileURL(`${ROOT}dist/js/index.js`)}";
console.log((await run({ transforms: ["t.mjs"], jobs: 2 })).errors[0].message);`;
  const cwd = makeModule({ ...MANY, "t.mjs": inWorkers("process.exit(1);"), "main.mjs": program });
  t.regex((await exec(process.execPath, ["main.mjs"], { cwd })).stdout, /^t\.mjs:5: the script called process\.exit/);
});

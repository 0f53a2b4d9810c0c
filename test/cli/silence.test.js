import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, cliJson, places, testWith } from "../helpers/process.js";
import { DYNAMIC, OLD } from "../helpers/samples.js";
import { makeModule, read } from "../helpers/tree.js";

const ONLY = "// stringer-migrate:ignore-only";
const RULES = [{ rewrite: "exit($_)", code: "no-exit" }, { rewrite: "exit($_)" }];
const inFunction = (body) => `package demo\n\nfunc f() {\n${body}\n}\n`;

test("--disable drops findings, which then pass --strict", async (t) => {
  const cwd = makeModule({ "a.go": DYNAMIC });
  t.like(await cliJson(cwd, ["--strict", "--disable", "unproven"]), { status: 1, summary: { findings: 1 } });
  for (const args of [
    ["--disable", "not-constant", "--disable", "match"],
    ["--disable", "match,not-constant"],
  ])
    t.like(await cliJson(cwd, ["--strict", ...args]), { status: 0, notes: undefined, summary: { findings: 0 } });
  t.deepEqual((await run({ cwd, disable: ["not-constant"] })).findings, []);
  t.deepEqual((await run({ cwd, disable: "match" })).errors, [{ message: "disable must be a list of codes" }]);
});

const COVERED = {
  "on the line": [`exit(1) ${ONLY} no-exit it is main\nexit(2)`, ["4 match", "5 no-exit", "5 match"]],
  "above the line": [`${ONLY} no-exit: why\n// More.\nexit(1)`, ["6 match"]],
  "above what holds it": [`${ONLY} match\nif true {\nexit(1)\n}`, ["6 no-exit"]],
  "on a later line of the match": [`exit(\n1, ${ONLY} match\n)`, ["4 no-exit"]],
  "with several codes": [`exit(1) /* stringer-migrate:ignore-only match, no-exit*/`, []],
  "in a string": [`exit("${ONLY} match ")`, ["4 no-exit", "4 match"]],
  "before an empty line": [`${ONLY} match\n\nexit(1)`, ["6 no-exit", "6 match"]],
};
for (const [title, [body, left]] of Object.entries(COVERED)) {
  test(`ignore-only ${title}`, async (t) => {
    const { findings, notes, summary } = await run({
      cwd: makeModule({ "a.go": inFunction(body) }),
      transforms: RULES,
    });
    t.deepEqual(
      places(findings),
      left.map((place) => `a.go:${place}`),
    );
    t.deepEqual([notes, summary.matches], [undefined, left.length]);
  });
}

test("ignore-only silences a script's finding in a file outside the run", async (t) => {
  const cwd = makeModule({ "a.go": "package demo\n", "b.go": inFunction(`g() ${ONLY} own\ng()`) });
  const script = ({ source }, { j, report }) => {
    for (const call of j(source).siblings()[0].find("call_expression").nodes()) report("a call", call, "own");
  };
  const { findings } = await run({ cwd, paths: ["a.go"], transforms: [script] });
  t.deepEqual(findings, [{ path: "b.go", line: 5, column: 1, code: "own", message: "a call" }]);
});

test("edits go on under ignore-only", async (t) => {
  const cwd = makeModule({ "a.go": inFunction(`\tconst n = 2\n\t_ = [1]struct{}{}[n-2] ${ONLY} kept-array`) });
  const { findings, summary } = await run({ cwd, to: "map", write: true });
  t.deepEqual([findings, summary.written], [[], 1]);
  t.true(read(cwd, "a.go").includes(`${ONLY} kept-array`));
});

testWith("go")("--fix leaves what is silenced", async (t) => {
  const kept = `const _ = n == 4 ${ONLY} never-fails\n`;
  const cwd = makeModule({ "a.go": `package demo\n\nconst n = 4\n\n${kept}\nconst _ = n > 1\n` });
  t.is((await run({ cwd, audit: true })).summary.stats.fixable, 1);
  t.like((await run({ cwd, audit: true, fix: true, disable: ["never-fails"] })).summary, {
    changed: 0,
    findings: 0,
    errors: 0,
  });
  const { files, summary } = await run({ cwd, audit: true, fix: true });
  t.like(summary, { findings: 0, stats: { fixed: 1 } });
  t.true(files[0].after.includes(kept));
});

test("ignore with a code for its reason silences every code, and a note points to ignore-only", async (t) => {
  const body = ["no-exit", "fragile here", "on purpose"].map(
    (reason) => `exit(1) // stringer-migrate:ignore ${reason}`,
  );
  const { findings, notes } = await run({
    cwd: makeModule({ "a.go": inFunction(body.join("\n")) }),
    transforms: RULES,
  });
  t.deepEqual(findings, []);
  t.deepEqual(
    notes.filter(({ line }) => line).map(({ line, message, isWarning }) => [line, message.split(ONLY)[1], isWarning]),
    [
      [4, " no-exit", undefined],
      [5, " fragile", undefined],
    ],
  );
});

test("each slip gets a warning, in any file of the run", async (t) => {
  const body = [`${ONLY} one-sdied`, `${ONLY} Fragile,of-another-run`, ONLY].join("\n");
  const cwd = makeModule({ "a.go": OLD, "b.go": inFunction(body) });
  const { status, stderr } = await cli(cwd, ["-q", "--strict", "--disable", "not_constnt", "--disable", "no-exit"]);
  t.is(status, 0);
  t.deepEqual(stderr.trimEnd().split("\n"), [
    "warning: --disable not_constnt names no known code; did you mean not-constant?",
    "warning: b.go:4: ignore-only one-sdied names no known code; did you mean one-sided?",
    "warning: b.go:5: ignore-only Fragile names no known code; did you mean fragile?",
    "warning: b.go:6: this ignore-only comment names no code, so it silences nothing; write ignore-only CODE and then the reason",
  ]);
  t.regex(
    (await run({ cwd, transforms: RULES, disable: ["noexit"] })).notes.find(({ isWarning }) => isWarning).message,
    /did you mean no-exit\?/,
  );
});

testWith("go")("the reason of an ignore-only says nothing of what an assertion claims", async (t) => {
  const lines = [
    "package demo\n\nconst n, m = 8, 8\n",
    `// n is exactly 8.\nconst _ = n - 8 ${ONLY} fragile it fits on 64-bit systems\n`,
    `${ONLY} fragile exactly the same on 386\nvar _ [n - 7]byte\n`,
    `${ONLY} fragile it fits\n// m is exactly 8.\nvar _ [8 - m]byte\n`,
  ];
  const cwd = makeModule({ "a.go": lines.join("\n") });
  t.deepEqual(places((await run({ cwd, audit: true })).findings), ["a.go:6 never-fails", "a.go:13 one-sided"]);
  await run({ cwd, audit: true, fix: true, write: true });
  t.deepEqual(read(cwd, "a.go").match(/^var .*?(?= \/\/|$)/gm), [
    "var _ [0]struct{} = [n - 8]struct{}{}",
    "var _ [n - 7]byte",
    "var _ [0]struct{} = [8 - m]struct{}{}",
  ]);
});

testWith("go")("ignore-only on a guard's line silences the guard, which --fix then leaves", async (t) => {
  const source = `package demo\n\nconst n = 4\n\nfunc _() {\n\tvar x [3]struct{}\n\t_ = x[n-4] ${ONLY} wide-guard\n}\n`;
  t.like(await run({ cwd: makeModule({ "a.go": source }), audit: true, fix: true }), {
    summary: { changed: 0, findings: 0, errors: 0 },
  });
});

test("a rule that removes a statement takes its ignore-only, which would silence the next", async (t) => {
  for (const above of [
    `\t${ONLY} match\n`,
    `\t${ONLY} match since\n\t// it is slow.\n`,
    `\t//nolint\n\t${ONLY} match\n`,
  ]) {
    const cwd = makeModule({ "a.go": inFunction(`\t// Begin.\n${above}\ttrace()\n\tpanic(1)`) });
    await run({ cwd, transforms: [{ rewrite: "trace() ->" }], write: true });
    t.is(read(cwd, "a.go"), inFunction("\t// Begin.\n\tpanic(1)"));
  }
});

test("ignore-only with a space or another dash is a plain ignore, and gets the note", async (t) => {
  for (const words of ["ignore only", "ignore -only", "ignore–only"]) {
    const cwd = makeModule({ "a.go": inFunction(`exit(1) // stringer-migrate:${words} no-exit`) });
    const { findings, notes } = await run({ cwd, transforms: RULES });
    t.deepEqual(findings, []);
    t.regex(notes.at(-1).message, /silences every code .* write \/\/ stringer-migrate:ignore-only no-exit$/);
  }
});

test("ignore-only pending-rewrite gets a warning", async (t) => {
  const { notes } = await run({ cwd: makeModule({ "a.go": inFunction(`g() ${ONLY} pending-rewrite`) }) });
  t.like(notes, [{ path: "a.go", line: 4, isWarning: true }]);
});

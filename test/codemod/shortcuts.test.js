// The engine's shortcuts may change the time of a run, and nothing else.
import fs from "node:fs";
import test from "ava";
import { WITHOUT_SHORTCUTS } from "../../src/base/shortcuts.ts";
import { run } from "../../src/index.ts";
import { ROOT, testWith } from "../helpers/process.js";
import { makeModule, makeTree, parseTxtar, read, subtree } from "../helpers/tree.js";

const OFF = { [WITHOUT_SHORTCUTS]: true };
const KEYS = {
  "--from": "from",
  "--import": "imports",
  "--where": "where",
  "--inside": "inside",
  "--not-inside": "notInside",
};

async function compare(t, options) {
  const essence = ({ files, findings, notes, errors }) => [files.map(({ diff }) => diff), findings, notes, errors];
  const quick = await run({ ...options, jobs: 1 });
  t.deepEqual(essence(await run({ ...options, jobs: 1, options: OFF })), essence(quick));
  t.true(quick.summary.scanned > 0);
}

/** The Node API's transforms for a case's arguments. The rules of a command line share their options. */
function transformsOf(args) {
  const valuesOf = (flag) => args.filter((_, index) => args[index - 1] === flag);
  const shared = Object.fromEntries(Object.entries(KEYS).map(([flag, key]) => [key, valuesOf(flag)]));
  const queries = valuesOf("--query").map((query) => ({ query, ...shared }));
  return [...valuesOf("-t"), ...queries, ...valuesOf("-r").map((rewrite) => ({ rewrite, ...shared }))];
}

for (const name of fs.readdirSync(`${ROOT}snapshots/rules`)) {
  const archive = parseTxtar(read(ROOT, `snapshots/rules/${name}`));
  const needsGo = /^\w+!?=|where: .*\w=/m.test(archive["in/rules.yml"] ?? "");
  (needsGo ? testWith("go") : test)(`the rule of ${name} does the same without shortcuts`, async (t) => {
    const transforms = transformsOf(archive.args.split("\n"));
    t.true(transforms.length > 0);
    await compare(t, { cwd: makeTree(subtree(archive, "in")), transforms });
  });
}

for (const name of fs.readdirSync(`${ROOT}snapshots/scripts`)) {
  test(`the script of ${name} does the same without shortcuts`, async (t) => {
    const archive = parseTxtar(read(ROOT, `snapshots/scripts/${name}`));
    const cwd = makeModule({ "in.go": archive["in.go"], "script.js": archive["script.js"] });
    await compare(t, { cwd, transforms: ["script.js"] });
  });
}

test("without shortcuts, a transform sees the files that its prefilter rules out", async (t) => {
  const transform = Object.assign((_, { report }) => report("seen"), { prefilter: () => false });
  const options = { cwd: makeModule({ "a.go": "package p\n" }), transforms: [transform] };
  t.is((await run(options)).findings.length, 0);
  t.is((await run({ ...options, options: OFF })).findings.length, 1);
});

test("the imports that a rule leaves unused are the same without shortcuts", async (t) => {
  const imports = ['"errors"', 'e "errors"', '. "errors"', '"x.org/errors"', '"x.org/go-named-otherwise"'];
  const others = [
    "",
    'var _ = errors.New("kept")',
    "func h(errors, e T) { errors.New(1); e.New(1) }",
    "var _ = unknown.Value",
    "func broken() { errors.New(drop( }",
  ];
  const files = imports.flatMap((spec) =>
    others.flatMap((other) =>
      ["errors.New(s)", "e.New(s)", "New(s)", "drop(unknown.Value)"].map(
        (call) => `package p\n\nimport (\n\t${spec}\n\t"os"\n)\n\nfunc f() { ${call}; os.Exit(1) }\n\n${other}\n`,
      ),
    ),
  );
  const cwd = makeModule(Object.fromEntries(files.map((text, at) => [`p${at}/a.go`, text])));
  const rules = [
    { rewrite: "errors.$F($S) -> fmt.Errorf($S)", from: ["errors", "x.org/errors"], imports: ["fmt"] },
    { rewrite: "errors.New($S) -> panic($S)" },
    { rewrite: "drop($X) -> drop()" },
    { rewrite: "func f() { $$$BODY } -> func unknown() { $$$BODY }" },
    { rewrite: "func f() { $$$BODY } -> func f(os T) { $$$BODY }" },
  ];
  for (const rule of rules) await compare(t, { cwd, transforms: [rule] });
});

test("a script's own text is judged the same without shortcuts", async (t) => {
  const source = 'package p\n\nimport "os"\n\nfunc f() { os.Exit(1) }\n\nvar a = 1\n\nconst b = 2\n';
  const cwd = makeModule({ "a.go": source });
  for (const added of ["/*", "`", "}", "(", ";", "x", "\0", 'import "fmt"\n', "package q\n", "var c int\n"]) {
    for (const { index } of source.matchAll(/^|$/gm)) {
      const transform = () => source.slice(0, index) + added + source.slice(index);
      await compare(t, { cwd, transforms: [transform] });
    }
  }
  for (const line of source.match(/.+/g)) await compare(t, { cwd, transforms: [() => source.replace(line, "")] });
  const { errors } = await run({ cwd, transforms: [() => source.replace("package p", "")] });
  t.regex(errors[0].message, /the package clause is gone/);
});

import test from "ava";
import { run } from "../../../dist/js/index.js";
import { cli, cliJson, places } from "../../helpers/process.js";
import { inFunction } from "../../helpers/script.js";
import { makeModule, read } from "../../helpers/tree.js";

/** These are stored by users, so each must go on meaning what it does here. */
const FILES = {
  "rules.yml": `\uFEFF# comment
- rewrite: |
    a($X)
    ->
    b($X)
  inside: &function func f() { $$$_ }
  where: X!~^2$
- rewrite: true
  inside: [*function]
  message: >
    not $1,
    please
  code: house/true
`,
  "rules.json": JSON.stringify(
    [
      { rewrite: "a($X) -> b($X)", where: ["X!~^2$"] },
      { rewrite: "true", message: "not $1, please", code: "house/true" },
    ],
    null,
    "\t",
  ),
};
for (const [name, text] of Object.entries(FILES)) {
  test(`${name} runs its rules in order`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("a(true)", "a(2)"), [name]: text });
    const { findings, errors, summary } = await cliJson(cwd, ["-w", "-t", name]);
    t.deepEqual([errors, places(findings), findings[0].message], [[], ["a.go:4 house/true"], "not $1, please"]);
    t.deepEqual([summary.stats, summary.matches], [{ rewrites: 1 }, 1]);
    t.is(read(cwd, "a.go"), inFunction("b(true)", "a(2)"));
  });

  test(`${name} runs from Node`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("a(true)"), [name]: text });
    const { errors, files } = await run({ cwd, transforms: [name] });
    t.deepEqual([errors, files[0].after], [[], inFunction("b(true)")]);
  });
}

const CLEAN = "- rewrite: a(null) -> é(nil)\r\n";
const AS_SAVED = [
  ["UTF-16", "r.yml", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["big-endian UTF-16", "r.yml", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
  ["UTF-16 with no mark", "r.yml", Buffer.from(CLEAN, "utf16le")],
  ["a name in capitals", "R.YML", CLEAN],
  ["no dash", "r.yml", CLEAN.slice(2)],
  ["rules:", "r.yml", `\uFEFFrules:\n  ${CLEAN}`],
  ["null", "r.JSON", '\uFEFF{"rules": [{"rewrite": "a(null) -> é(nil)", "message": null, "inside": null}]}'],
  ["null as a name", "r.yml", `- rewrite: null\n  where: null\n${CLEAN}`],
];
for (const [what, name, content] of AS_SAVED) {
  test(`a rule file with ${what} is read as a clean one`, async (t) => {
    const cwd = makeModule({ "a.go": inFunction("a(null)"), [name]: content });
    const { errors, files } = await run({ cwd, transforms: [name] });
    t.deepEqual([errors, files[0]?.after], [[], inFunction("é(nil)")]);
  });
}

test("a rule in a file is told why it matched nothing", async (t) => {
  const rules = "- rewrite: a($X)\n  where: X~b\n- rewrite: log.Print\n  from: log\n";
  const { stderr } = await cli(makeModule({ "a.go": inFunction("a(1)"), "r.yml": rules }), ["-t", "r.yml"]);
  t.regex(stderr, /r.yml:1: The rule matched nothing: its conditions/);
  t.regex(stderr, /r.yml:3: The rule matched nothing: no file imports log/);
});

const WRONG = [
  ["```yaml\n- rewrite: a\n```\n", /r.yml:1:1: this is Markdown's fence/],
  ["- rewrite:\u00a0a\n  code: b\n", /r.yml:1:11: this is a no-break space/],
  ['// ours\n[{"rewrite":"a"}]\n', /r.yml:1:1: a rule file cannot have a \/\/ comment/],
  ["- rewrite: a\n- rewrite: b\n  form: [x]\n", /r.yml:3:3: unknown key "form"; the keys are rewrite, /],
  ["- rewrite: a -> b\n  import: [x]\n", /r.yml:2:3: unknown key "import"; write imports/],
  ["- rewrite: a\n  rewrite: b\n", /r.yml:2:3: this cannot be read: .*unique/],
  ["- rewrite: Name: $V\n", /r.yml:1:\d+: this cannot be read: .*single quotes/],
  ["- rewrite: a\n---\n- rewrite: b\n", /r.yml:2:1: a rule file is one list of rules/],
  ["- rewrite: *p\n", /r.yml:1:12: \*p names no anchor/],
  ["- rewrite: f($X)\n  where:\n    - X=int\n    - Y=int\n", /r.yml:4:7: .*\$Y, which the pattern does not capture/],
  ["- message: a\n  rewrite: f(1 2)\n", /r.yml:2:12: the pattern .* unexpected 2 at column 5/],
  ["- rewrite: a -> b\n  message: c\n", /r.yml:2:12: message goes with a rule that only searches/],
  ["- query: (nothing) @match\n", /r.yml:1:10: the query is wrong/],
  ["- rewrite: [a]\n", /r.yml:1:12: rewrite must be text/],
  ["- rewrite:\n", /r.yml:1:\d+: rewrite is empty/],
  ["- from: fmt\n", /r.yml:1:3: a rule must have either rewrite or query/],
  ["- a -> b\n", /r.yml:1:3: a rule is a set of keys/],
  ["a -> b\n", /r.yml:1:1: a rule file is a list of rules/],
  ["- rewrite: a\n\tcode: b\n", /r.yml:2:1: YAML does not allow a tab/],
  ["id: a\nlanguage: go\nrule:\n  pattern: a\n", /r.yml:2:1: .*ast-grep or semgrep/],
  ["rules:\n  - id: a\n    pattern: a\n    languages: [go]\n", /r.yml:4:5: .*ast-grep or semgrep/],
  ["from: fmt\nrules:\n  - rewrite: a\n", /r.yml:1:1: from cannot stand beside rules/],
  ["- rewrite: f($X) => g($X)\n", /r.yml:1:12: .*a rule's arrow is ->/],
  ["", /r.yml:1:1: a rule file is a list of rules/],
  [undefined, /r.yml: cannot load the rules: no such file/],
];
for (const [text, message] of WRONG) {
  test(`the rule file ${JSON.stringify(text)} is an error with its place`, async (t) => {
    const cwd = makeModule({ "a.go": "package p\n", ...(text !== undefined && { "r.yml": text }) });
    const { status, stderr } = await cli(cwd, ["-t", "r.yml"]);
    t.is(status, 2);
    t.regex(stderr, message);
  });
}

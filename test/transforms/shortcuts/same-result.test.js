// Every shortcut may change the time of a run, and nothing else.
import fs from "node:fs";
import test from "ava";
import fc from "fast-check";
import { BUILT_INS } from "../../../src/built-ins.ts";
import { run } from "../../../src/index.ts";
import { WITHOUT_SHORTCUTS } from "../../../transforms/shortcuts/sites.ts";
import { sample } from "../../helpers/oracle.js";
import { ROOT } from "../../helpers/process.js";
import { constantFiles, FIXED, program, site, START } from "../../helpers/programs.js";
import { makeModule, makeTree, parseTxtar, subtree } from "../../helpers/tree.js";

const withoutPrefilter = (transform) =>
  Object.assign((...args) => transform(...args), { includeGenerated: transform.includeGenerated });
const AUDITS = [...BUILT_INS.audits.values()].filter(({ needsTypes }) => !needsTypes);
const NAMED = new Map([...BUILT_INS.defaults, ...BUILT_INS.extras]);
const QUICK = { audit: true, transforms: [...NAMED.keys()] };
const PLAIN = {
  transforms: [...AUDITS, ...NAMED.values()].map(withoutPrefilter),
  options: { [WITHOUT_SHORTCUTS]: true },
};

/** Returns how many assertions were rewritten. */
async function compare(t, cwd) {
  let count = 0;
  for (const to of ["array", "map"]) {
    const [quick, plain] = [await run({ cwd, to, ...QUICK }), await run({ cwd, to, ...PLAIN })];
    const essence = ({ files, findings, errors, summary }) => [
      files.map(({ diff }) => diff),
      findings,
      errors,
      summary,
    ];
    t.deepEqual(essence(quick), essence(plain));
    count = plain.summary.stats.assertions;
  }
  return count;
}

for (const file of fs.readdirSync(`${ROOT}snapshots`).filter((name) => name.endsWith(".txtar"))) {
  test(`${file} is the same without shortcuts`, async (t) => {
    await compare(t, makeTree(subtree(parseTxtar(fs.readFileSync(`${ROOT}snapshots/${file}`, "utf8")), "in")));
  });
}

test("generated sites, one to a file, are the same without shortcuts", async (t) => {
  const files = sample(site, 200).map((each, index) => [`s${index}.go`, program([each], false)]);
  t.true((await compare(t, makeModule({ ...FIXED, ...constantFiles(START), ...Object.fromEntries(files) }))) > 50);
});

/** Spaces part the tokens. A line may break at a `¶`. */
const SPELLINGS = [
  "_ = ¶ [ ¶ 1 ] struct { } { ¶ } [ ¶ n ]",
  "var ¶ _ = ¶ ( ¶ [ 1 ] int { 0 } ) [ n - 1 ]",
  "var x [ ¶ 1 ] byte ; ¶ _ = ¶ x [ n ]",
  "x := ¶ [ 1 ] any { } ; a , ¶ _ := ¶ f ( ) , ¶ x [ n ] ; a ( )",
  "var ( ¶ x , ¶ y [ 1 ] bool ; ¶ ) ; if ¶ _ , ¶ _ = x [ n ] , y [ n ] ; true { }",
  "a , ¶ _ , ¶ b := f ( ) , ¶ [ 1 ] string { } [ n ] , f ( ) ; a ( b )",
  "_ = [ ¶ ... ] struct { } { ¶ { } , ¶ } [ n ]",
  "x := [ ... ] interface { } { ¶ nil } ; _ = x [ É ]",
  "_ = map ¶ [ ¶ bool ] struct { } { v == 1 : { } , false : { } }",
];

test("sites with any space and comments between their tokens are the same without shortcuts", async (t) => {
  const gap = fc.constantFrom(" ", " ", " ", "", "", "", "\t", " ".repeat(120), " /* , [ */ ");
  const lineBreak = fc.constantFrom("", "", "\n", "\r\n\t", "// c\n", "// c:\n\t", "/*\n*/");
  const spelt = fc
    .constantFrom(...SPELLINGS)
    .chain((spelling) =>
      fc.tuple(
        ...spelling
          .split(" ")
          .map((token) =>
            token === "¶" ? lineBreak : gap.map((each) => token + (each || (/^(var|if)$/.test(token) ? " " : ""))),
          ),
      ),
    );
  const files = sample(spelt, 400).map((pieces, at) => [
    `s${at}.go`,
    `package p\n\nfunc _() {\n\t${pieces.join("")}\n}\n`,
  ]);
  const cwd = makeModule({ "n.go": "package p\n\nconst n, É = 0, 0\n\nvar v int\n", ...Object.fromEntries(files) });
  t.true((await compare(t, cwd)) > 300);
});

test("what only looks like a comment or a table hides no site", async (t) => {
  const bodies = [
    "func _() {\n\tprintln(`\n\t// `); _ = [1]struct{}{}[n]\n}",
    "func _() {\n\t/*\n\t// */ _ = [1]struct{}{}[n]\n}",
    "func _() {\n\t// [\n\t_ = [1]struct{}{}[n]\n}",
    "var table = []func(){func() { _ = [1]struct{}{}[n] }}",
    "var index = map[int]func(){0: func() { _ = [1]struct{}{}[n] }}",
    "var list, one = []int{}, [1]struct{}{}\n\nvar _ = one[n]",
  ];
  const files = bodies.map((body, at) => [`s${at}.go`, `package p\n\n${body}\n`]);
  const cwd = makeModule({ "n.go": "package p\n\nconst n = 0\n", ...Object.fromEntries(files) });
  t.is(await compare(t, cwd), 5);
  t.like((await run({ cwd })).findings, [{ path: "s5.go", code: "unproven" }]);
});

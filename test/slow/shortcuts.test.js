// Every shortcut may change the time of a run, and nothing else.
import fs from "node:fs";
import test from "ava";
import fc from "fast-check";
import { BUILT_INS } from "../../src/built-ins.ts";
import { run } from "../../src/index.ts";
import { WITHOUT_SHORTCUTS } from "../../src/base/shortcuts.ts";
import { sample } from "../helpers/oracle.js";
import { ROOT } from "../helpers/process.js";
import { constantFiles, FIXED, program, site, START } from "../helpers/programs.js";
import { makeModule, makeTree, parseTxtar, subtree } from "../helpers/tree.js";

const QUICK = { audit: true, transforms: [...BUILT_INS.defaults.keys(), "equality-idioms", "convert"] };
const PLAIN = { ...QUICK, options: { [WITHOUT_SHORTCUTS]: true } };

/** Returns how many assertions were rewritten. */
async function compare(t, cwd) {
  let count = 0;
  for (const to of ["array", "map"]) {
    const quick = await run({ cwd, to, ...QUICK });
    const plain = await run({ cwd, to, ...PLAIN });
    for (const part of ["errors", "findings", "notes", "summary", "files"]) t.deepEqual(quick[part], plain[part]);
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

/** Files that each hold one of the spellings in a function, with any space and comments between its tokens. */
function spacedFiles(spellings, count) {
  const gap = fc.constantFrom(" ", " ", " ", "", "", "", "\t", " ".repeat(120), " /* , [ */ ");
  const lineBreak = fc.constantFrom("", "", "\n", "\r\n\t", "// c\n", "// c:\n\t", "/*\n*/");
  const spelt = fc
    .constantFrom(...spellings)
    .chain((spelling) =>
      fc.tuple(
        ...spelling
          .split(" ")
          .map((token) =>
            token === "¶"
              ? lineBreak
              : gap.map((each) => token + (each || (/^(var|if|const|type|_)$/.test(token) ? " " : ""))),
          ),
      ),
    );
  const files = sample(spelt, count).map((pieces, at) => [
    `s${at}.go`,
    `package p\n\nfunc _() {\n\t${pieces.join("")}\n}\n`,
  ]);
  return { "n.go": "package p\n\nconst n, É = 0, 0\n\nconst u uint = 0\n\nvar v int\n", ...Object.fromEntries(files) };
}

test("sites with any space and comments between their tokens are the same without shortcuts", async (t) => {
  t.true((await compare(t, makeModule(spacedFiles(SPELLINGS, 400)))) > 300);
});

/** Each gets a finding from an audit, or is an equality. */
const AUDITED = [
  "_ = ¶ uint ( ¶ v - ¶ 1 )",
  "var ¶ _ uint8 = ¶ v - É",
  "const ¶ _ = ¶ n == ¶ É",
  "const ( ¶ _ = ¶ ( ¶ n - 8 ) )",
  "_ = ¶ ! ( ¶ n < ¶ É )",
  "a , ¶ _ := ¶ 1 , ¶ n >= É ; f ( a )",
  '_ = ¶ ( "x" [ ¶ v ] )',
  "var _ = ¶ [ ¶ n ^ 1 ] struct { } { ¶ }",
  "var _ [ ¶ 0 ] struct { } = ¶ [ n ] struct { } { }",
  "var _ [ ¶ 2 ] int = ¶ [ n ] int { }",
  "var _ * ¶ [ 2 ] int = new ( ¶ [ n ] int )",
  "_ , ¶ _ , ¶ _ = 1 , ¶ n == É , 2",
  "_ , _ = ¶ f ( v ) , ¶ ( ( ¶ & [ 1 ] int { } ) [ v ] )",
  'if ¶ ( _ ) = "x" [ v ] ; true { }',
  'for ; ; _ = "x" [ v ] { }',
  "var x [ 3 ] struct { } ; ¶ _ = ¶ x [ ¶ n - 0 ] ; _ = x [ É ]",
  "type ¶ _ [ ¶ n - É ] [ É - n ] int",
  "const _ = ¶ - ¶ ( u ^ ¶ 1 )",
  `_ = uint ( ${"( ".repeat(120)}v ${") ".repeat(120)}- 1 )`,
];

test("what the audits look for is found with any space and comments between its tokens", async (t) => {
  const cwd = makeModule(spacedFiles(AUDITED, 200));
  await compare(t, cwd);
  const { files, findings } = await run({ cwd, ...QUICK });
  t.is(new Set([...files, ...findings].map(({ path }) => path)).size, 200);
});

test("an index that is not constant is found in any variable, and in any function that never runs", async (t) => {
  const declarations = [
    'var a# = "x"[v]',
    'var a#, b# byte = (("x")[v]), 1',
    'var (\n\ta# = f(1, []int{1}[0])\n\tb#, c# = 1, ("x"[v]) // c\n)',
    'var /* ( */ (a# = "x"[v])',
    "var a# = 1; var b# = [1]int{0}[\nv]",
    '// var (\n// _ = {\nvar a# = "x"[v]',
    'func _unused#() { _ = "x"[v] }',
    'func (T) _m#(func(int)) {\n\tswitch {\n\tcase true:\n\t\t_ = "x"[v]\n\t}\n}',
    'func /* c */ _f#() { go func() { a, _ := 1, "x"[v]; f(a) }() }',
    `func _long#() {\n\t${"_, ".repeat(300)}_ = ${"v, ".repeat(300)}"x"[v]\n}`,
    `func _mixed#() {\n\t${"_, v, ".repeat(300)}_ = ${"v, ".repeat(600)}1\n\t_ = "x"[v]\n}`,
  ];
  const files = declarations.map((each, at) => [`s${at}.go`, `package p\n\n${each.replaceAll("#", at)}`]);
  const cwd = makeModule({ "n.go": "package p\n\ntype T int\n\nvar v int\n", ...Object.fromEntries(files) });
  await compare(t, cwd);
  t.is((await run({ cwd, audit: true })).findings.length, declarations.length);
});

test("a bound's other direction is the same without shortcuts", async (t) => {
  const others = ["const c = uint(8 - n)", "type t [8 - n]int", "var v [8 - n]int", "func f(s []int) { s[8-n]++ }"];
  const bound = "package p\n\nconst n = 8\n\nvar _ [n - 8]int // exactly\n\n";
  const cwd = makeModule(Object.fromEntries(others.map((other, at) => [`p${at}/a.go`, `${bound}${other}\n`])));
  await compare(t, cwd);
  t.is((await run({ cwd, audit: true })).findings.length, 2);
});

test("a blank in a comment or a string hides no assertion from the audits", async (t) => {
  const decoys = ["// _ = `", 'var s# = "_ = /*"', "var r# = `\n_ = (`", "/* a, _ */", "var é#_ = '_'"];
  const files = decoys.map((decoy, at) => [
    `s${at}.go`,
    `package p\n\n${decoy.replace("#", at)}\nvar _ = uint(v - 1)\n`,
  ]);
  const cwd = makeModule({ "n.go": "package p\n\nvar v int\n", ...Object.fromEntries(files) });
  await compare(t, cwd);
  t.is((await run({ cwd, audit: true })).findings.length, decoys.length);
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

test("guards in stringer's shape are the same without shortcuts, whoever wrote them", async (t) => {
  const guard = fc.record({
    header: fc.constantFrom("", "// Code generated by hand. DO NOT EDIT.\n\n"),
    above: fc.constantFrom(
      "",
      "",
      "// An invalid array index error.\n",
      "// x and same.\n",
      "// stringer-migrate:ignore\n",
    ),
    inside: fc.constantFrom("", "", "\t// See same.\n", "\t// stringer-migrate:ignore\n"),
    variable: fc.constantFrom("x", "same", "n", "bool"),
    index: fc.constantFrom("n-0", "n - 0", "n - -1", "n-(-1)", "n--1", "v-0", "same-0"),
    after: fc.constantFrom("", "", " // stringer-migrate:ignore"),
    ending: fc.constantFrom("\n", "\r\n"),
  });
  const files = sample(guard, 300).map(({ header, above, inside, variable, index, after, ending }, at) => {
    const body = `${inside}\tvar ${variable} [1]struct{}\n\t_ = ${variable}[m-0]\n\t_ = ${variable}[${index}]\n`;
    return [`s${at}.go`, `${header}package p\n\n${above}func _() {\n${body}}${after}\n`.replaceAll("\n", ending)];
  });
  const cwd = makeModule({ "n.go": "package p\n\nconst m, n = 0, 0\n\nvar v int\n", ...Object.fromEntries(files) });
  t.true((await compare(t, cwd)) > 60);
});

test("sites among other names and values are the same without shortcuts", async (t) => {
  const statements = [
    "(_) = x[n]",
    "(_), (_) = ((x))[n], 1",
    "_, a := (x)[n], f(1, 2)",
    "a, _ := []int{1, 2}, x[0+n]",
    "var _ interface{ m() } = x[n]",
    "var _, _ any = 1, x[n]",
    "for _ = x[n]; ; {\n\t}",
    "switch _, a := x[n], 1; a {\n\t}",
    `_, ${"a, ".repeat(60)}b := x[n], ${"1, ".repeat(60)}2`,
  ];
  const files = statements.map((each, at) => [`s${at}.go`, `package p\n\nfunc _() {\n\tvar x [1]byte\n\t${each}\n}\n`]);
  const cwd = makeModule({ "n.go": "package p\n\nconst n = 0\n", ...Object.fromEntries(files) });
  t.is(await compare(t, cwd), 7);
});

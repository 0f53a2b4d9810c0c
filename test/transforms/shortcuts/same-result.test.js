// Every shortcut may change the time of a run, and nothing else.
import fs from "node:fs";
import test from "ava";
import fc from "fast-check";
import { BUILT_INS } from "../../../src/built-ins.ts";
import { run } from "../../../src/index.ts";
import { WITHOUT_SHORTCUTS } from "../../../transforms/shortcuts/sites.ts";
import { sample } from "../../helpers/oracle.js";
import { mustRun, ROOT, testWith } from "../../helpers/process.js";
import { constantFiles, FIXED, program, site, START } from "../../helpers/programs.js";
import { makeModule, makeTree, parseTxtar, subtree } from "../../helpers/tree.js";

const withoutPrefilter = (transform) =>
  Object.assign((...args) => transform(...args), { includeGenerated: transform.includeGenerated });
const AUDITS = [...BUILT_INS.audits.values()];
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
  "var _ = ¶ [ ¶ n ^ 1 ] struct { } { ¶ }",
  "var _ [ ¶ 0 ] struct { } = ¶ [ n ] struct { } { }",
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

test("a blank in a comment or a string hides no assertion from the audits", async (t) => {
  const decoys = ["// _ = `", 'var s# = "_ = /*"', "var r# = `\n_ = (`", "/* a, _ */", "var é#_ = '_'"];
  const files = decoys.map((decoy, at) => [`s${at}.go`, `package p\n\n${decoy.replace("#", at)}\nvar _ = uint(v)\n`]);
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

test("hand-written guards with a line to each site are the same without shortcuts", async (t) => {
  const mostly = (usual, ...rare) => fc.oneof({ arbitrary: fc.constant(usual), weight: 3 }, fc.constantFrom(...rare));
  const operand = mostly(
    "n",
    ...["0", "0X0", "-1", "(-1)", "(n)", "((n))", "É", "v", "n*2", "^n", "len(a)", 'len("")', "int(m+n)"],
    ...["T{}", "T{ }", "T{}.f", "func(){}", "chan(int)(nil)", "struct{T}{}"].map((each) => `unsafe.Sizeof(${each})`),
  );
  const index = fc.oneof(operand, fc.tuple(operand, mostly("-", " - ", " -", "+", "- /* c */", "-\n\t\t"), operand));
  const between = mostly(
    "",
    "\t/* c */    // c\n",
    ...["\n", "\n\n", " \n", "\t// c\n", "\t// See x.\n", "\t/* c */\n", "\tv++ // c\n", "\t_ = [1]int{}[v]\n"],
    ...["\t// An invalid array index error.\n", "\t// c\n\n", "\n\t// c\n", "\t//go:noinline\n", "//line a.go:1\n"],
  );
  const guard = fc.record({
    opening: mostly("func _() {", "func f#() {", "func _() { // c", "var _ = func() {", "func _(bool int) {"),
    variable: mostly("var x [1]struct{}", "x := [1]int{}", "var x, y [1]int", "var (x [1]int)", "var x /**/ [1]int"),
    gaps: fc.tuple(between, between, between, between),
    statement: mostly("_ = x[@]", "_=x[@]", "var _ = x[@]", "_ = x[@] // c", "_ = x[@];", "{\n\t\t_ = x[@]\n\t}"),
    comments: mostly(false, true, true),
    index: index.map((parts) => [parts].flat().join("")),
    indentation: mostly("\t", "", "  ", "\t\t"),
    ending: mostly("\n", "\r\n"),
  });
  const files = sample(guard, 600).map((each, at) => {
    const { opening, variable, gaps, statement, comments, index, indentation, ending } = each;
    const sites = ["_ = x[m-0]", statement.replace("@", index)];
    const width = Math.max(...sites.map(({ length }) => length));
    const lines = [variable, ...sites.map((site) => (comments ? `${site.padEnd(width)} // c` : site))];
    const body = lines.map((line, position) => `${gaps[position]}${indentation}${line}\n`).join("") + gaps[3];
    const imports = index.includes("unsafe") ? 'import "unsafe"\n\n' : "";
    return [`s${at}.go`, `package p\n\n${imports}${opening.replace("#", at)}\n${body}}\n`.replaceAll("\n", ending)];
  });
  const names = "package p\n\nconst m, n, É = 0, 0, 0\n\nvar v int\n\nvar a [0]int\n\ntype T struct{ f int }\n";
  t.true((await compare(t, makeModule({ "n.go": names, ...Object.fromEntries(files) }))) > 800);
});

testWith("gofmt")("guards with arithmetic in an index are the same without shortcuts", async (t) => {
  const operator = fc.constantFrom(..."- - - + + * / % | ^ & &^ << >>".split(" "));
  const { operation } = fc.letrec((tie) => ({
    operation: fc.tuple(tie("term"), operator, tie("term")).map((parts) => parts.join(" ")),
    term: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: fc.constantFrom("n", "n", "m", "1", "0x1", "-1", "(-1)", "^n", "'é'", 'len("a b")'), weight: 3 },
      tie("operation"),
      tie("operation").map((inner) => `(${inner})`),
      fc.tuple(fc.constantFrom("int(@)", "min(@, 1)"), tie("operation")).map(([call, to]) => call.replace("@", to)),
    ),
  }));
  const indexes = sample(operation, 400).filter((index) => /[mn]\b/.test(index));
  const guardOf = (index) => `package p\n\nfunc _() {\n\tvar x [1]struct{}\n\t_ = x[${index}]\n}\n`;
  const files = indexes.map((index, at) => [`s${at}.go`, guardOf(index)]);
  const cwd = makeModule({ "n.go": "package p\n\nconst m, n = 1, 1\n", ...Object.fromEntries(files) });
  t.is(await compare(t, cwd), indexes.length);
  await mustRun("gofmt", ["-w", "."], { cwd });
  t.is(await compare(t, cwd), indexes.length);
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

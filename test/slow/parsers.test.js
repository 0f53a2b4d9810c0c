// The parsers that this project wrote itself, fuzzed and held against Go's own.
import fs from "node:fs";
import test from "ava";
import fc from "fast-check";
import { transformSource } from "../../dist/js/index.js";
import { constraintOf, holds } from "../../src/go/packages/constraints.ts";
import { asDirectiveWord, readDirectives } from "../../src/pin/directives/directives.ts";
import { Generators } from "../../src/pin/directives/generators.ts";
import { compareVersions, parseModFile } from "../../src/go/packages/go-mod.ts";
import { generatedBy } from "../../src/go/syntax/outline.ts";
import { tokenize } from "../../src/go/syntax/scanner.ts";
import { unquote } from "../../src/go/syntax/literals.ts";
import { SourceFile } from "../../src/go/syntax/source-file.ts";
import { unifiedDiff } from "../../src/base/text/unified-diff.ts";
import { goSource, mustRun, ROOT, testWith } from "../helpers/process.js";
import { makeModule, makeTree, parseTxtar, readTree, subtree } from "../helpers/tree.js";

const goTest = testWith("go");
const seed = Number(process.env.SEED ?? 20261220);
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns });
const soup = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((each) => each.join(""));

/** Asserts that `ours` agrees with Go on each text that Go accepts, and throws on none. */
async function agree(t, question, texts, ours) {
  const answers = JSON.parse(
    await mustRun("go", ["run", "./oracle", question], { cwd: `${ROOT}test/tools`, input: JSON.stringify(texts) }),
  );
  for (const [index, text] of texts.entries()) {
    const answer = ours(text);
    if (answers[index] !== null && JSON.stringify(answer) !== JSON.stringify(answers[index]))
      t.deepEqual(answer, answers[index], JSON.stringify(text));
  }
  t.true(
    answers.filter((answer) => answer !== null).length > texts.length / 50,
    "Go accepted too few texts to show anything",
  );
  return answers;
}

const GO_PIECES = [
  ..."(){}[],.;\"'`\\/*+-<>=&^|!:~ \n\n\t",
  ..."a é _ 0x1p-2 1e+3 1_0 .5i 'x' '\\'' \"s\\\"\" `r\n` // /* */ /**/ \r\n return func var const type struct ...".split(
    " ",
  ),
];

goTest("the scanner gives go/scanner's tokens", async (t) => {
  const ours = (text) =>
    tokenize(text).flatMap((token) => (token.kind === "comment" ? [] : token.text.replaceAll("\r", "")));
  // The scanner reads `1a` or `1..` as one token. No valid program has them.
  const texts = sample(
    soup(
      GO_PIECES.map((piece) => (/^\.?\d/.test(piece) ? ` ${piece} ` : piece)),
      12,
    ),
    20000,
  );
  await agree(t, "tokens", texts, ours);
});

goTest("string literals have strconv's values", async (t) => {
  const texts = sample(
    soup(["a", "é", " ", "\\n", "\\\\", '\\"', "\\xc3\\xa9", "\\101", "\\u4e16", "\\U0001F600", "\\q", "\\", '"'], 5),
    3000,
  ).map((text) => `"${text}"`);
  const answers = await agree(t, "unquote", texts, unquote);
  t.deepEqual(
    texts.filter((text, index) => answers[index] === null && unquote(text) !== undefined),
    [],
  );
});

function outlineOf(path) {
  const file = new SourceFile(fs.readFileSync(path, "utf8"));
  let [offset, bytes] = [0, 0];
  const inBytes = (at) => (bytes += Buffer.byteLength(file.source.slice(offset, (offset = at))));
  const declarations = file.declarations
    .slice(1)
    .map(({ keyword, start, end, names }) => [keyword, inBytes(start), inBytes(end), names]);
  return [
    file.header.packageName,
    generatedBy(file.header) !== undefined,
    file.imports.map((each) => each.path),
    declarations,
  ];
}

goTest("the outline is that of go/parser on every file of Go's own source", async (t) => {
  const root = await goSource();
  const files = fs.readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`);
  await agree(
    t,
    "outline",
    files.filter((file) => file.endsWith(".go") && fs.statSync(file).isFile()),
    outlineOf,
  );
});

goTest("the outline is that of go/parser on oddly laid out declarations", async (t) => {
  const templates = [
    "const A , B = 1 , 2",
    "const ( A = iota ; B )",
    "var ( a , b int ; c = `)` ; )",
    "type ( T [ P any ] struct { x , y int } ; U = T [ int ] )",
    "func F ( ) func ( ) { return nil }",
    "func ( r T ) M ( )",
    "var f = func ( ) { var inner = '}' }",
    "var ( )",
    "type C chan <- map [ int ] int",
  ];
  const gap = fc.constantFrom(" ", " ", " ", " ", " ", " ", " ", " ", "\n", "/* ( */", "// {\n", "/*\n*/");
  const declaration = fc
    .tuple(fc.constantFrom(...templates), fc.infiniteStream(gap))
    .map(([text, gaps]) => text.replace(/ /g, () => gaps.next().value));
  const sources = sample(fc.tuple(declaration, fc.constantFrom("\n", ";", " // c\r\n"), declaration), 3000).map(
    (parts) => `package p\n${parts.join("")}`,
  );
  const root = makeTree(Object.fromEntries(sources.entries()));
  await agree(
    t,
    "outline",
    sources.map((_, index) => `${root}/${index}`),
    outlineOf,
  );
});

test("the outline of any text is ordered, and covers all its code", (t) => {
  for (const text of sample(soup([...GO_PIECES, "\nfunc ", "\nvar ("], 40), 5000)) {
    const { declarations, comments } = new SourceFile(text).outline;
    const spans = [...declarations, ...comments].sort((a, b) => a.start - b.start);
    const gaps = [...spans, { start: text.length }].map(({ start }, index) => [spans[index - 1]?.end ?? 0, start]);
    t.true(
      gaps.every(([from, to]) => from <= to && /^[\s;]*$/.test(text.slice(from, to))),
      JSON.stringify(text),
    );
  }
});

goTest("build constraints have go/build/constraint's truth tables", async (t) => {
  const ours = (line) => {
    const constraint = constraintOf("a.go", { comments: [line] });
    return (
      constraint &&
      ["", "a", "b", "c", "ab", "ac", "bc", "abc"].map((set) =>
        holds(constraint, (tag) => tag.length === 1 && set.includes(tag)),
      )
    );
  };
  const modern = sample(
    soup(["a ", "b ", "c", "!", "!a ", "&& ", "|| b ", "&& c ", "(", ")", "(a || c)", "&", "go1.2"], 7),
    20000,
  ).map((text) => `//go:build ${text}`);
  const answers = await agree(t, "constraint", modern, ours);
  t.deepEqual(
    modern.filter((line, index) => answers[index] === null && ours(line)),
    [],
  );
  await agree(
    t,
    "constraint",
    sample(soup([" a", " !b", " c", ",a", ",!c", ",b"], 5), 2000).map((text) => `// +build b${text}`),
    ours,
  );
  t.is(ours(`//go:build ${"(".repeat(1e5)}a`), undefined);
});

goTest("go.mod files have x/mod's directives", async (t) => {
  const lines = [
    "module m.test/a\n",
    'module "m.test/q" // c\n',
    "module (\n\tm.test/b\n)\n",
    "go 1.21\n",
    "require a.test/x v1.2.3\n",
    "require (\n",
    "require(\r\n",
    "replace (\n",
    "exclude (\n",
    ")\n",
    "require ()\n",
    '\t"b.test/y" v0.1.0 // indirect\n',
    "\ta.test/x => ../x\n",
    '\ta.test/x v1.2.3 => "../my x"\n',
    "replace b.test/y => c.test/z v1.0.0//c\n",
    "retract [v1.0.0, v1.1.0]\n",
    "// require no.test/n v1.0.0\n",
    "\n",
    '"',
    "=>",
  ];
  const ours = (text) => {
    const { module, requires, replaces } = parseModFile(text);
    const replaced = replaces.map((each) => [each.module, each.version ?? "", each.target, each.targetVersion ?? ""]);
    return [
      ...(module === undefined ? [] : [[module]]),
      ...requires.map((each) => [each.module, each.version]),
      ...replaced,
    ];
  };
  await agree(t, "modfile", sample(soup(lines, 6), 20000), ours);
  const ordered = ["v0.0.0-20200101-abc", "v0.9.0", "v0.10.0-rc.2", "v0.10.0-rc.10", "v0.10.0", "v2.0.0+incompatible"];
  t.deepEqual(ordered.toReversed().sort(compareVersions), ordered);
});

goTest("any text spelt into a directive reaches the command unchanged, and is read back so", async (t) => {
  const words = sample(soup([..."a é$\"\\'`;*{}\t\n\x01", "$HOME", "${GOFILE}", "$DOLLAR"], 6), 400).filter(Boolean);
  const lines = Array.from({ length: 10 }, (_, line) => words.filter((_, index) => index % 10 === line));
  const source = `package p\n${lines.map((each) => `//go:generate printf %s\\0 ${each.map(asDirectiveWord).join(" ")}\n`).join("")}`;
  t.is(
    await mustRun("go", ["generate"], { cwd: makeModule({ "a.go": source }) }),
    lines
      .flat()
      .map((word) => `${word}\0`)
      .join(""),
  );
  t.deepEqual(
    readDirectives(new SourceFile(source)).map((each) => each.words.slice(2)),
    lines,
  );
});

goTest("the variables that Go sets are expanded as it does, in an alias too", async (t) => {
  const variables = "$PWD/a ${PWD} $GOLINE x${GOLINE}y $GOFILE $GOPACKAGE ${DOLLAR}GOLINE";
  const lines = [`echo ${variables}`, `-command say echo ${variables}`, "say $GOLINE"];
  const source = `package p\n${lines.map((line) => `//go:generate ${line}\n`).join("")}`;
  const cwd = makeModule({ "p/a.go": source });
  const directives = readDirectives(new SourceFile(source, `${cwd}/p/a.go`));
  const ours = directives.map(({ words }) => `${words.slice(1).join(" ")}\n`);
  t.is(ours.join(""), await mustRun("go", ["generate", "./p"], { cwd }));
});

test("any directive can be read", (t) => {
  const pieces = [
    "\n//go:generate ",
    "-command ",
    "stringer ",
    "-type",
    "-output",
    "-c ",
    "=",
    " ",
    '"',
    "\\",
    "$",
    "${",
    "`",
    "/*",
    "\r",
    "--",
  ];
  for (const text of sample(soup(pieces, 15), 5000)) {
    for (const { start, words } of readDirectives(new SourceFile(text))) {
      t.true(text.startsWith("//go:generate ", start));
      const generators = new Generators();
      generators.add(words, "/p", start);
      t.is(generators.of({ path: "/p/other.go", header: "by hand" }).size, 0);
    }
  }
});

testWith("git")("git applies the diff of any two texts", async (t) => {
  const text = fc
    .tuple(soup(["a\n", "b\n", "c\r\n", "\n", "-- d\n"], 30), fc.constantFrom("", "e"))
    .map((parts) => parts.join(""));
  const pairs = sample(fc.tuple(text, text), 300).filter(([before, after]) => before && after && before !== after);
  // Small edits in the middle of repetitive text, where a change could be placed in many ways.
  const repetitive = soup(["a\n", "a\n", "a\n", "\n", "ab\n"], 25);
  for (const [above, gone, added, below] of sample(
    fc.tuple(repetitive, soup(["a", "\n", "b"], 4), soup(["a", "\n"], 4), repetitive),
    1000,
  )) {
    if (gone !== added && above + below) pairs.push([above + gone + below, above + added + below]);
  }
  const side = (index) => Object.fromEntries(pairs.map((pair, name) => [`f${name}`, pair[index]]));
  const cwd = makeTree(side(0));
  await mustRun("git", ["apply"], { cwd, input: pairs.map((pair, name) => unifiedDiff(`f${name}`, ...pair)).join("") });
  t.deepEqual(readTree(cwd), side(1));
});

test("a diff stays minimal when thousands of a common line are added", (t) => {
  const calls = (extra) => Array.from({ length: 3000 }, (_, at) => `f${at}()\n${extra}}\n`).join("");
  const diff = unifiedDiff("a.go", calls(""), calls("}\n"));
  t.deepEqual([diff.match(/^\+\}/gm).length, diff.match(/^-[^-]/gm)], [3000, null]);
});

test("a damaged file is migrated or left, and never makes the tool fail", async (t) => {
  const archives = fs
    .readdirSync(`${ROOT}snapshots`)
    .filter((name) => name.endsWith(".txtar"))
    .map((name) => subtree(parseTxtar(fs.readFileSync(`${ROOT}snapshots/${name}`, "utf8")), "in"));
  const sources = archives.flatMap(Object.values).filter((text) => text.includes("[1]"));
  const damage = fc.tuple(
    fc.constantFrom(...sources),
    fc.nat(),
    fc.nat(6),
    soup(GO_PIECES, 2),
    fc.constantFrom("array", "map"),
  );
  for (const [source, place, length, junk, to] of sample(damage, Number(process.env.RUNS ?? 4) * 250)) {
    const at = place % source.length;
    const damaged = source.slice(0, at) + junk + source.slice(at + length);
    await t.notThrowsAsync(
      transformSource(damaged, { to }),
      JSON.stringify(damaged.slice(Math.max(0, at - 60), at + 60)),
    );
  }
});

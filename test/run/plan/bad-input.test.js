import fs from "node:fs";
import test from "ava";
import { cli, cliJson, mustRun, testWith } from "../../helpers/process.js";
import { NEW, OLD } from "../../helpers/samples.js";
import { makeModule, read } from "../../helpers/tree.js";

const CAPPED = { env: { NODE_OPTIONS: "--max-old-space-size=512" } };
const site = (index, declarations = "const n = 2") => `package demo\n\n${declarations}\n\nvar _ = [1]int{}[${index}]\n`;
const nested = (depth, open = "(") => `${open.repeat(depth)}n-2${")".repeat(depth)}`;
const chain = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

const REJECTED = {
  "UTF-16 with a mark": [Buffer.from(`\uFEFF${OLD}`, "utf16le"), /UTF-16/],
  "UTF-16 without one, big-endian": [Buffer.from(OLD, "utf16le").swap16(), /UTF-16/],
  "invalid UTF-8 in a file with a site": [Buffer.from(`${OLD}// café\n`, "latin1"), /not valid UTF-8 \(line 6\)/],
  "a file over 64 MiB": [Buffer.alloc((64 << 20) + 1, "/"), /over 64 MiB/],
  "a declaration of 15.5 MiB": [
    site(`len([...]int{${"1,".repeat(8e6)}})-2`),
    /syntax nodes and edits, which is the limit for this heap/,
  ],
  "millions of declarations": [OLD + "var a int;".repeat(5e6) + "\nvar _ = [1]int{}[n-2]\n", /limit for this heap/],
  "millions of comments": [OLD + "/**/".repeat(15e6), /limit for this heap/],
  "62 MiB of line comments between two sites": [
    `${OLD}${`// ${"word ".repeat(13)}\n`.repeat(94e4)}var _ = [1]int{}[n-2]\n`,
    /limit for this heap/,
  ],
  "62 MiB of line comments above the package clause": [
    `${`// ${"word ".repeat(13)}\n`.repeat(94e4)}${OLD}`,
    /limit for this heap/,
  ],
  "a guard of 62 MiB": [
    `${OLD}func _() {\n\tvar x [1]struct{}\n${"\t_ = x[n-2222222222222222222222]\n".repeat(19e5)}}\n`,
    /is over 16 MiB/,
  ],
  "millions of lines between two sites": [
    `${OLD}${"\n".repeat(6e7)}var _ = [1]int{}[n-2]\n`,
    /lines, which is the limit/,
  ],
  "a site nested 1,001 deep": [site(nested(1001)), /line 5 is nested over 1,000 deep/],
  "a site nested a million deep": [site(nested(1e6)), /nested over 1,000 deep/],
};
for (const [title, [content, cause]] of Object.entries(REJECTED)) {
  test(`${title} is an error, and nothing is written`, async (t) => {
    const cwd = makeModule({ "a/good.go": OLD, "b/bad.go": content });
    const { status, stderr } = await cli(cwd, ["-w"], CAPPED);
    t.regex(stderr, /^error: b\/bad\.go: .*\n1 error\. Nothing was written\.\n$/);
    t.regex(stderr, cause);
    t.deepEqual([status, read(cwd, "a/good.go")], [2, OLD]);
  });
}

test("a missing path is an error, and nothing is written", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const { status, stderr } = await cli(cwd, ["-w", "a.go", "gone/..."]);
  t.regex(stderr, /^error: gone\/\.\.\.: no such file or folder$/m);
  t.deepEqual([status, read(cwd, "a.go")], [2, OLD]);
});

test("invalid UTF-8 in a file with no site, and an empty file, do no harm", async (t) => {
  const cwd = makeModule({
    "a.go": OLD,
    "b.go": Buffer.from("package demo\n\nvar café [1]byte\n", "latin1"),
    "c.go": "",
  });
  t.deepEqual([(await cli(cwd, ["-w"])).status, read(cwd, "a.go")], [0, NEW]);
});

test("a neighbour that cannot be read leaves a site unproven", async (t) => {
  const cwd = makeModule({ "a.go": site("m-2", ""), "b_linux.go": "package demo\n\nconst m = 2\n" });
  fs.symlinkSync("nowhere", `${cwd}/c.go`);
  t.like(await cliJson(cwd), { files: [], findings: [{ code: "unproven" }] });
});

const REWRITTEN = {
  "1,000 parentheses": site(nested(1000)),
  "a declaration just under the limit on nodes": site(`len([...]int{${"1, ".repeat(6e5)}})-2`),
  "declarations just under the limit": `${OLD}${chain(24e4, (at) => `var a${at} int`)}\nvar _ = [1]int{}[n-2]\n`,
  "lines just under the limit": `${OLD}var t = \`${chain(22e5, String)}\`\nvar _ = [1]int{}[n-2]\n`,
  "1,000 conversions": site(nested(1000, "int(")),
  "a sum of 20,000 terms": site(`${"n+".repeat(20000)}n-40002`),
  "5,000 unary operators": site(`${"^".repeat(5000)}n-2`),
  "a chain of 20,000 constants": site("c0-2", `${chain(20000, (at) => `const c${at} = c${at + 1}`)}\nconst c20000 = 2`),
  "a file just under 64 MiB": `${OLD}\nvar table = []int{\n${"\t1, 2, 3, 4, 5, 6, 7, 8, 9, 10,\n".repeat(2_090_000)}}\n`,
};
for (const [title, source] of Object.entries(REWRITTEN)) {
  test(`${title} is migrated`, async (t) => {
    const cwd = makeModule({ "a.go": source });
    const { status, stderr } = await cli(cwd, ["-w"], CAPPED);
    t.is(status, 0, stderr);
    t.true(read(cwd, "a.go").includes("\nvar _ [0]struct{} = ["));
  });
}

test("a guard of 50,000 constants is migrated, and audited, within a capped heap", async (t) => {
  const guard = (name, operand) =>
    `func _() {\n\tvar ${name} [1]struct{}\n${chain(50000, (at) => `\t_ = ${operand}[c${at}-${at}]`)}\n}\n`;
  const constants = `package demo\n\n${chain(50000, (at) => `const c${at} = ${at}`)}\n`;
  const cwd = makeModule({
    "c.go": constants,
    "generated.go": `// Code generated by stringer; DO NOT EDIT.\n\npackage demo\n\n${guard("x", "x")}`,
    // The parentheses make it take the parser.
    "written.go": `package demo\n\n${guard("same", "(same)")}`,
  });
  t.like(await cli(cwd, ["-wq", "--to", "map"], CAPPED), { status: 0, stderr: "" });
  t.true(read(cwd, "generated.go").endsWith(read(cwd, "written.go")));
  t.like(await cli(cwd, ["--check", "--strict", "-q"], CAPPED), { status: 0, stderr: "" });
});

test("more edits than the heap holds are an error", async (t) => {
  const cwd = makeModule({ "a.go": `package demo\n\nfunc f() {\n${chain(40000, () => "\tg(a)")}\n}\n` });
  const env = { NODE_OPTIONS: "--max-old-space-size=128" };
  const { status, stderr } = await cli(cwd, ["-r", "g($X) -> h($X)"], { env });
  t.is(status, 2);
  t.regex(stderr, /a\.go: .*edits, which is the limit for this heap/);
});

const RULES = ["-r", "g($X) -> h($X)", "-r", "h($X) -> i($X)", "-r", "i($X) -> k($X)"];
const TOO_MUCH_TEXT = {
  "in declarations that a rule edits": () => `// 世\n${`var _ = g("${"ab ".repeat(3000)}")\n`.repeat(7200)}`,
  "that rules edit one after another": () => `var _ = g(1)\n\n/*世${"word ".repeat(13e6)}*/\n\nvar _ = g(2)\n`,
};
for (const [title, text] of Object.entries(TOO_MUCH_TEXT)) {
  test(`more text than the heap holds, ${title}, is an error`, async (t) => {
    const { status, stderr } = await cli(makeModule({ "a.go": `package demo\n\n${text()}` }), RULES, CAPPED);
    t.is(status, 2);
    t.regex(stderr, /a\.go: .*limit for this heap/);
  });
}

test("a sum too long for the bundled gofmt is still spaced as gofmt would", async (t) => {
  const cwd = makeModule({ "a.go": site(`${"n*n+".repeat(3000)}n-2`) });
  await cli(cwd, ["-w"]);
  t.true(read(cwd, "a.go").endsWith(`[${"n*n + ".repeat(3000)}n - 2]struct{}{}\n`));
});

testWith("gofmt")(
  "parentheses in a sum too long for the bundled gofmt are spaced as gofmt would, in both forms",
  async (t) => {
    for (const to of ["array", "map"]) {
      const cwd = makeModule({ "a.go": site(`(${"n+".repeat(2000)}n)-(n*2000+(n|0))`) });
      await cli(cwd, ["-w", "--to", to]);
      const migrated = read(cwd, "a.go");
      await mustRun("gofmt", ["-w", "a.go"], { cwd });
      t.true(migrated.includes(" (n*2000 + (n | 0))"));
      t.is(read(cwd, "a.go"), migrated);
    }
  },
);

const UNPROVEN = {
  "a cycle of variables": { "a.go": site("len(a)-2", "var a = b\nvar b = a") },
  "a cycle of types": { "a.go": site("A(1)-1", "type A B\ntype B A") },
  "a cycle of embedded fields": { "a.go": site("len(a.x)-1", "type A struct{ *A }\nvar a A") },
  "a type that grows without end": { "a.go": site("len(a.x)-1", "type A[T any] struct{ *A[[]T] }\nvar a A[int]") },
  "a chain of 20,000 types": {
    "a.go": site("T0(1)-1", `${chain(20000, (at) => `type T${at} T${at + 1}`)}\ntype T20000 int`),
  },
  "a chain of doubling sums": {
    "a.go": site(
      "len(v0)-1",
      chain(100, (at) => `var v${at} = v${at + 1} + v${at + 1}`),
    ),
  },
  "a cycle of imports": {
    "a.go": site("len(p.V)-1", 'import "example.test/demo/p"'),
    "p/p.go": 'package p\n\nimport "example.test/demo/q"\n\nvar V = q.V\n',
    "q/q.go": 'package q\n\nimport "example.test/demo/p"\n\nvar V = p.V\n',
  },
};
for (const [title, files] of Object.entries(UNPROVEN)) {
  test(`${title} ends as unproven`, async (t) => {
    t.like(await cliJson(makeModule(files), [], CAPPED), { status: 0, files: [], findings: [{ code: "unproven" }] });
  });
}

test("a bracket that never closes costs only its own declaration", async (t) => {
  const broken = (text) => text.replace("var _", "func broken( {\n\tconst m = 1\n\nvar _");
  const cwd = makeModule({ "a.go": broken(OLD) });
  await cli(cwd, ["-w"]);
  t.is(read(cwd, "a.go"), broken(NEW));
});

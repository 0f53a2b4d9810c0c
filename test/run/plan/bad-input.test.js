import fs from "node:fs";
import test from "ava";
import { CAPPED, chain, nested, site, testMigrated, testRejected } from "../../helpers/limits.js";
import { cli, cliJson, mustRun, testWith } from "../../helpers/process.js";
import { NEW, OLD } from "../../helpers/samples.js";
import { makeModule, read } from "../../helpers/tree.js";

const REJECTED = {
  "UTF-16 with a mark": [Buffer.from(`\uFEFF${OLD}`, "utf16le"), /UTF-16/],
  "UTF-16 without one, big-endian": [Buffer.from(OLD, "utf16le").swap16(), /UTF-16/],
  "invalid UTF-8 in a file with a site": [Buffer.from(`${OLD}// café\n`, "latin1"), /not valid UTF-8 \(line 6\)/],
  "a file over 64 MiB": [Buffer.alloc((64 << 20) + 1, "/"), /over 64 MiB/],
  "a site nested 1,001 deep": [site(nested(1001)), /line 5 is nested over 1,000 deep/],
  "a site nested a million deep": [site(nested(1e6)), /nested over 1,000 deep/],
};
testRejected(REJECTED);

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
  "1,000 conversions": site(nested(1000, "int(")),
  "a sum of 20,000 terms": site(`${"n+".repeat(20000)}n-40002`),
  "5,000 unary operators": site(`${"^".repeat(5000)}n-2`),
  "a chain of 20,000 constants": site("c0-2", `${chain(20000, (at) => `const c${at} = c${at + 1}`)}\nconst c20000 = 2`),
};
testMigrated(REWRITTEN);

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

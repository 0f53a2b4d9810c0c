// The audits, with the real generators and the compiler as judges.
import { run } from "../../../dist/js/index.js";
import test from "ava";
import { generators } from "../../helpers/generators.js";
import { cli, cliJson, exec, mustRun, places, testWith } from "../../helpers/process.js";
import { makeModule, read, writeFiles } from "../../helpers/tree.js";

const goTest = testWith("go");
const tagged = (constraint, code) => `//go:build ${constraint}\n\npackage demo\n\n${code}\n`;
const ENUM = (more) => `package demo\n\ntype T int\n\nconst (\n\tA T = iota\n\tB\n${more})\n`;
/** Constants that are added after generating. Each has a name that starts with New. */
const ADDED = {
  "t.go": ENUM(
    "\tNewNext\n\t_\n\tNewAlias T = A\n\tNewDerived = B + 20\n\tNewRepeat\n\tNewConverted = T(30)\n\tNewOther int = 1\n\tNewX, NewY T = 40, 1 << 6\n",
  ),
  "more.go": "package demo\n\nconst NewElsewhere T = 50\n",
  "spelt.go": "package demo\n\nconst NewTight T=60\n\nconst NewAside T /* c */ = 61\n\nconst NewApart = T\t(62)\n",
  "more_test.go": "package demo\n\nconst NewInTest T = 51\n",
  "more_plan9.go": "package demo\n\nconst NewOnPlan9 T = 52\n",
  "tagged.go": tagged("extra", "const NewTagged T = 53"),
  "untagged.go": tagged("!extra", "const NewUntagged T = 54"),
  "gen.go": tagged("ignore", "const NewIgnored T = 55"),
};

for (const [tool, ...args] of [
  ["stringer"],
  ["stringer", "-tags", "extra"],
  ["stringer", "t.go"],
  ["enumer"],
  ["enumer", "t.go"],
]) {
  goTest(`stale-guard names just what ${[tool, ...args].join(" ")} adds when it is run again`, async (t) => {
    const generate = async (cwd) =>
      mustRun(`${await generators()}/${tool}`, ["-type=T", "-output", "out.go", ...args], { cwd });
    const stale = async (cwd) =>
      (await run({ cwd, audit: true })).findings.map(({ message }) => message.split(" ")[0]).sort();
    const cwd = makeModule({ "t.go": ENUM("") });
    await generate(cwd);
    t.deepEqual(await stale(cwd), []);
    writeFiles(cwd, ADDED);
    const reported = await stale(cwd);
    await run({ cwd, to: "map", write: true });
    t.deepEqual(await stale(cwd), reported);

    await generate(cwd);
    t.deepEqual(
      reported,
      read(cwd, "out.go")
        .match(/(?<=_ = x\[)New\w+/g)
        .sort(),
    );
    t.deepEqual(await stale(cwd), []);
  });
}

const SIZE = "unsafe.Sizeof(cell{})";
const ASSERTIONS = [
  `var _ = [1]struct{}{}[${SIZE}-16]`,
  `var _ [0]struct{} = [${SIZE} - 16]struct{}{}`,
  `var _ = map[bool]struct{}{${SIZE} == 16: {}, false: {}}`,
  `var _ = map[bool]struct{}{${SIZE} > 12: {}, false: {}}`,
  `func _() { _ = [0]struct{}{} == [16 - ${SIZE}]struct{}{} }`,
  `func _() { _ = [0]struct{}([${SIZE} ^ 16]struct{}{}) }`,
  `func _() { var x [1]int; _ = x[${SIZE}-16] }`,
  `const _ = uint(${SIZE} - 16)`,
  `const _ = uint(16 - ${SIZE})`,
  `var _ [${SIZE} - 16][16 - ${SIZE}]int`,
  `const _ = -uint(${SIZE} ^ 16)`,
  `type _ [${SIZE} - 16]byte`,
  `var _ [${SIZE} - 8]byte`,
];
const CELLS = `package demo\n\nimport "unsafe"\n\ntype cell struct{ a int64; b int }\n\n${ASSERTIONS.join("\n")}\n`;

goTest("fails-on-target names just the lines that a cross-build rejects, with both values", async (t) => {
  const only64 = 'import "unsafe"\n\nvar _ [0]struct{} = [unsafe.Sizeof(0) - 8]struct{}{}';
  const cwd = makeModule({ "a.go": CELLS, "b.go": tagged("amd64 || mine", only64) });
  const { findings } = await cliJson(cwd, ["--audit", "--target", "linux/386", "--target", "linux/amd64"]);
  const { stderr } = await exec("go", ["build", "-gcflags=-e"], { cwd, env: { GOOS: "linux", GOARCH: "386" } });
  t.deepEqual(
    places(findings),
    [...new Set(stderr.match(/a\.go:\d+/g))].map((place) => `${place} fails-on-target`),
  );
  t.is(findings.length, 11);
  t.regex(findings[0].message, /on linux\/386, unsafe\.Sizeof\(cell\{\}\) is 12, and must be 16/);
  t.regex(
    (await cliJson(cwd, ["--audit", "--target", "first-class"])).findings[0].message,
    /on linux\/386, linux\/arm, windows\/386, /,
  );
});

goTest("a size that an error could have changed is not judged", async (t) => {
  const cwd = makeModule({ "a.go": CELLS.replace("b int", "b missing") });
  t.like(await cliJson(cwd, ["--audit", "--target", "linux/386"]), { findings: [], notes: [{ isWarning: true }] });
});

goTest("--target lets a 32-bit-only repository be verified here, on each target named", async (t) => {
  const cwd = makeModule({ "a.go": 'package demo\n\nimport "unsafe"\n\nvar _ = [1]int{}[unsafe.Sizeof(0)-4]\n' });
  t.like(await cliJson(cwd, ["--verify", "--target", "linux/386"]), { status: 0, findings: [] });
  const { errors } = await cliJson(cwd, ["--verify", "--target", "linux/386", "--target", "linux/amd64"]);
  t.regex(errors[0].message, /does not build for linux\/amd64/);
  t.regex((await cli(cwd, ["--verify", "--target", "linux/z80"])).stderr, /linux\/z80 is not a target/);
  t.regex((await cli(cwd, ["--target", "linux/386"])).stderr, /goes with --audit or --verify/);
});

test("audits need no Go, are off by default, count under --strict, and give a line to write", async (t) => {
  const cwd = makeModule({
    "a.go": "package demo\n\nconst n = 4\n\n// n is exactly 8.\nvar _ [8 - n]byte\n\nconst _ = n == 8\n",
  });
  const env = { PATH: "" };
  t.like(await cliJson(cwd, ["--strict"], { env }), { status: 0 });
  const { status, findings } = await cliJson(cwd, ["--audit", "--strict"], { env });
  t.deepEqual(
    [status, ...findings.map(({ message }) => message.split("write: ")[1])],
    [1, "var _ [0]struct{} = [8 - n]struct{}{}", "var _ = map[bool]struct{}{n == 8: {}, false: {}}"],
  );
});

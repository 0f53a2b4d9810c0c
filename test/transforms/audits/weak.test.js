// The audits of assertions that check less than they seem to, with the compiler as the judge of each verdict and advice.
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { cliJson, goBuild, places, testWith } from "../../helpers/process.js";
import { makeModule } from "../../helpers/tree.js";

const goTest = testWith("go");
const FIRST_LINE = 9;

/** A module with some lines about a type T of a size, and a constant n of that value. */
function moduleWith(size, lines) {
  const head = `package demo\n\nimport "unsafe"\n\ntype T [${size}]byte\n\nconst n, u, _ = ${size}, uint(${size}), unsafe.Sizeof(0)\n\n`;
  return makeModule({ "a.go": `${head}${lines.join("\n")}\n` });
}

/** Whether the compiler accepts each line. */
async function accepts(size, lines) {
  const { stderr } = await goBuild(moduleWith(size, lines));
  return lines.map((_, at) => !stderr.includes(`a.go:${FIRST_LINE + at}:`));
}

/** The line that each finding advises, in the order of the lines. It demands one finding of the code on each. */
async function adviceOn(t, code, lines) {
  const { findings } = await run({ cwd: moduleWith(8, lines), audit: true });
  t.deepEqual(
    places(findings),
    lines.map((_, at) => `a.go:${FIRST_LINE + at} ${code}`),
  );
  return findings.map(({ message }) => message.split("write: ")[1]);
}

const all = (value, lines) => lines.map(() => value);

goTest("one-sided: an unsigned difference holds one way with no conversion, and its advice holds both", async (t) => {
  const values = ["unsafe.Sizeof(T{}) - 8", "uint(n) - 8", "u - 8", "(u + 1) - 9", "min(u, 99) - 8", "uint(n - 8)"];
  const lines = values.map((each) => `const _ = ${each} // exactly`);
  const advice = await adviceOn(t, "one-sided", lines);
  t.deepEqual([await accepts(7, lines), await accepts(9, lines)], [all(false, lines), all(true, lines)]);
  for (const size of [7, 8, 9]) t.deepEqual(await accepts(size, advice), all(size === 8, lines));
});

goTest("never-fails: a signed difference compiles at any value, and its advice does not", async (t) => {
  const lines = [
    "const _ = int(unsafe.Sizeof(T{})) - 8",
    "const _ = n - 8",
    "const _ = len(T{}) - 8",
    "const _ int = n - 8",
    "var _ = int64(n - 8)",
    "func _() { var _ = n - 8 }",
    "const _ = n - 7.5",
    "const _ int64 = n*0x10000000000 - 0x80000000000",
  ];
  const advice = await adviceOn(t, "never-fails", lines);
  t.deepEqual(await accepts(7, lines), all(true, lines));
  for (const size of [7, 8]) t.deepEqual(await accepts(size, advice), all(size === 8, lines));
});

goTest("never-fails: a difference of unsigned variables compiles at any value", async (t) => {
  const lines = [
    "var v = uint(n); var _ = v - 9",
    "var s []int; var _ = uint(len(s)) - 9",
    "var _ = uint(len(s)-1) + uint(1-len(s))",
  ];
  t.deepEqual(await accepts(8, lines), all(true, lines));
  t.deepEqual(await adviceOn(t, "never-fails", lines), [
    "const _ = v - 9",
    "const _ = uint(len(s)) - 9",
    "const _ = uint(len(s)-1) + uint(1-len(s))",
  ]);
});

goTest("never-fails: any comparison of constants compiles at any value, and its advice does not", async (t) => {
  const lines = [
    "var _ = n == 8",
    "const _ = n >= 8",
    "var _ bool = 7 < n",
    "const _ = !(n != 8) && u > 0",
    "type flag bool; const on flag = true; const _ = on && n == 8",
    "var _, _ = 1, len(T{}) == 8",
    "func F() { _ = n == 8 }",
    "const ( _ = n+iota == 8 )",
  ];
  const advice = await adviceOn(t, "never-fails", lines);
  const pasted = advice.map((line, at) =>
    line.startsWith("var") ? lines[at].replace(/[^;]*$/, () => line) : lines[at].replace(/_ = .*8/, () => line),
  );
  t.deepEqual(await accepts(7, lines), all(true, lines));
  for (const size of [7, 8]) t.deepEqual(await accepts(size, pasted), all(size === 8, lines));
});

test("advice that relies on a predeclared name says so where that is hidden", async (t) => {
  const { findings } = await run({ cwd: moduleWith(8, ["const false = true; const _ = n == 8"]), audit: true });
  t.regex(findings[0].message, /give the false that hides Go's own another name, and write: /);
});

test("never-fails is silent on a comparison of variables, and on a conversion that claims nothing", async (t) => {
  const lines = [
    "var v = 1; var _ = v == 8",
    "var _ = T{} == T{}",
    "var _ = uint(v)",
    "func F(i int) { _ = uint64(v - i); var _ uint = uint(i) - 1 }",
    "var _ = func() { _ = uint(v - 1) }",
  ];
  t.deepEqual((await run({ cwd: moduleWith(8, lines), audit: true })).findings, []);
});

goTest("advice keeps the spaces in a string, and no comment or line end breaks it", async (t) => {
  const operands = [
    'len("a  b") + 4',
    "len(`a\n\tb`) + 4",
    "4 + // four\n\t4",
    "4 + /* a\nb */ 4",
    "int(unsafe.Sizeof(struct {\n\ta int32 // a\n\tb int32\n}{}))",
    "max(\n\t8,\n\t1,\n)",
  ];
  const spellings = ["// Exactly.\nconst _ = uint(n - (@))", "const _ = n == @", "const _ = n - (@)"];
  const lines = spellings.flatMap((spelling) => operands.map((operand) => spelling.replace("@", () => operand)));
  const advice = [];
  for (const line of lines) {
    const { findings } = await run({ cwd: moduleWith(8, [line]), audit: true });
    t.is(findings.length, 1, line);
    t.notRegex(findings[0].message, /\n/);
    advice.push(findings[0].message.split("write: ")[1]);
  }
  for (const size of [7, 8]) t.deepEqual(await accepts(size, advice), all(size === 8, advice));
});

goTest("not-constant: any index into one element that is not constant compiles at any value", async (t) => {
  const lines = [
    'var s = make([]int, n); var _ = [1]string{"message"}[len(s)-8]',
    'var named = "x"[len(s)-8]',
    "type one [n/n]int; var _, b = 1, (one{}[len(s)-8])",
    "var table = [...]bool{true}; var _ = (&table)[len(s)-8]",
    'const x = "x"; func _() { _ = x[len(s)-8] }',
    "func (T) _() { var x [1]struct{}; _ = x; _ = x[len(s)-8] }",
    "func _unused() { _ = new([1]error)[len(s)-8] }",
    "var _ = [1]struct{}{}[len(s)-8]",
  ];
  await adviceOn(t, "not-constant", lines);
  t.deepEqual(await accepts(9, lines), all(true, lines));
  const quiet = [
    'var s []int; var _ = [2]int{}[len(s)]; var _ = "é"[len(s)]; var _ = s[len(s)]',
    'var _ = [1]string{"message"}[n-8]; var _ = 1 + [1]int{1}[len(s)]',
    "func F(i int) { _ = [1]int{1}[i] }",
    "func _() {\n\tvar x [1]struct{} // stringer-migrate:ignore\n\t_ = x[len(s)]\n}",
  ];
  t.deepEqual((await run({ cwd: moduleWith(8, quiet), audit: true })).findings, []);
});

goTest("never-fails is silent on a difference that can fail, or is no assertion", async (t) => {
  const failing = [
    "const _ = int(u - 8)",
    "const _ = 1/(n-7) - 1",
    "const _ = int(uint(n-8)) - 1",
    "const _ int8 = n - 136",
    "const minInt64 = -1 << 63; const _ int64 = minInt64 - 1",
  ];
  t.deepEqual(await accepts(7, failing), all(false, failing));
  const others = ["const ( _ = iota - 1; zero )", "func F(a, b int, c uint) { _ = a - b; _ = c - 1 }"];
  t.deepEqual((await run({ cwd: moduleWith(8, [...failing, ...others]), audit: true })).findings, []);
});

test("a difference that is unsigned in some builds only gets neither finding", async (t) => {
  const cwd = makeModule({
    "a.go": "package demo\n\nconst _ = page - 8 // exactly\n",
    "p_linux.go": "package demo\n\nconst page uint = 8\n",
    "p_darwin.go": "package demo\n\nconst page = 8\n",
  });
  t.deepEqual((await run({ cwd, audit: true })).findings, []);
});

goTest("wide-guard: a bare name is a line for the value 0, and the advice makes the guard hold", async (t) => {
  const guard = (variable) => [`func _() { const zero = 0; ${variable}; _ = x[zero]; _ = x[n-8] }`];
  const [advice] = await adviceOn(t, "wide-guard", guard("var x [3]struct{}"));
  t.deepEqual([await accepts(9, guard("var x [3]struct{}")), await accepts(9, guard(advice))], [[true], [false]]);
  const rangeCheck = moduleWith(8, ["func _() { var x [16]struct{}; _ = x[n]; _ = x[u] }"]);
  t.deepEqual((await run({ cwd: rangeCheck, audit: true })).findings, []);
});

goTest("one-sided: a bound with room to spare is sound, unless it plainly claims equality", async (t) => {
  const lines = [
    "var _ = [64 - unsafe.Sizeof(T{})]struct{}{}",
    "func _() { var _ = [32 - unsafe.Sizeof(T{})]struct{}{} }",
    "var _ [128 - unsafe.Sizeof(T{})]byte // A cache line is 128 bytes.",
    "func _() { var _ = [8 - unsafe.Sizeof(T{})]struct{}{} }",
    "var _ [16 - unsafe.Sizeof(T{})]byte // T must be 16 bytes.",
  ];
  const cwd = moduleWith(8, lines);
  t.deepEqual(await accepts(8, lines), all(true, lines));
  const reported = async (options) =>
    (await run({ cwd, audit: true, ...options })).findings.map(({ line }) => line - FIRST_LINE);
  t.deepEqual(await reported({}), [1, 2, 3, 4]);
  t.deepEqual(await reported({ targets: ["linux/amd64"] }), [3, 4]);
});

goTest("one-sided is silent where the other direction is spelt another way", async (t) => {
  const others = [
    "const _ = uint(7 + 1 - n)",
    "const _ = uint(9 - n - 1)",
    "const named = uint(8 - n)",
    "const named uint8 = 8 - n",
    "type named [8 - n]byte",
    "var _ *[8 - n]byte",
    "var _ struct{ _ [8 - n]byte }",
    "const _ = 1 << (8 - n)",
    'var _ = "abc"[8-n]',
    "var _ [2 * (8 - n)]T",
    "var _ [-n<<1 + 17]byte",
    "var _ [8]byte = [n]byte{}",
    "var _ = map[bool]struct{}{n < 9: {}, false: {}}",
    "var _ = [1]int{}[n-8]",
    "var _ = map[bool]struct{}{n == 8: {}, false: {}}",
  ];
  const bounds = ["const _ = uint(n - 8) // exactly", "const _ = uint(n - 7 - 1) // exactly"];
  t.deepEqual(await accepts(9, others), all(false, others));
  for (const other of others)
    t.deepEqual((await run({ cwd: moduleWith(8, [...bounds, "", "", other]), audit: true })).findings, [], other);
  await adviceOn(t, "one-sided", bounds);
});

goTest("advice that cannot stand in a group says that it goes after it", async (t) => {
  const groups = [
    "const ( _ = uint(n - 8) /* exactly */ )",
    "type ( _ [u - 8]int /* exactly */ )",
    "const ( _ = n == 8 )",
    "var ( _ = len(T{}) - 8 )",
  ];
  const { findings } = await run({ cwd: moduleWith(8, groups), audit: true });
  const lines = findings.map(({ message }, at) => `${groups[at]}; ${message.split("after its group, write: ")[1]}`);
  t.deepEqual(await accepts(8, lines), all(true, groups));
});

test("one-sided finds the other direction in any file of the package, and not in another package's", async (t) => {
  const bound = (name, difference) => `package ${name}\n\nvar _ [${difference}]byte // exactly\n`;
  const cwd = makeModule({
    "a.go": bound("demo", "a - 8"),
    "b.go": bound("demo", "b - 8"),
    "c.go": bound("demo", "8 - a"),
    "d_test.go": bound("demo_test", "8 - b"),
  });
  t.deepEqual(places((await run({ cwd, audit: true })).findings), ["b.go:3 one-sided", "d_test.go:3 one-sided"]);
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

goTest("one-sided: a linear bound is found in any spelling, and its advice holds both ways", async (t) => {
  const lines = [
    "var _ [-8 + n]byte",
    "var _ [2 * (n - 8)]byte",
    "var _ [n - 9 + 1]T",
    "var _ [-(8 - n)]*T",
    "var _ [n<<3 - 1<<6]byte",
    "var _ [int(unsafe.Sizeof(T{}) - 8)]byte",
    "const _ = 4 * (u - 8)",
    "const _ uint = 1 - 9 + n",
  ].map((line) => `${line} // exactly`);
  const advice = await adviceOn(t, "one-sided", lines);
  t.deepEqual([await accepts(7, lines), await accepts(9, lines)], [all(false, lines), all(true, lines)]);
  for (const size of [7, 8, 9]) t.deepEqual(await accepts(size, advice), all(size === 8, lines));
});

goTest("one-sided is silent on a bound that is not linear, which may hold both ways", async (t) => {
  const lines = [
    "var _ [1 - 2*(n-8)*(n-8)]struct{}",
    "var _ [1 - 2*(n^8)]byte",
    "const _ uint8 = 256 * (n - 8)",
    "var _ [n - 8]struct{ _ [8 - n]int }",
    "var _ [min(n, 8) - max(n, 8)]byte",
    "var _ [1 - 2*max(n-8, 8-n)]byte",
    "var _ [uint(n-8) + 2*uint(8-n)]byte",
    "var _ [1 - 2*(n%8)]byte",
    "const square = (n - 8) * (n - 8); var _ [1 - 2*square]byte",
    "func _() { var _ = [16*n - n*n - 64]struct{}{} }",
  ].map((line) => `${line} // exactly`);
  for (const size of [7, 8, 9]) t.deepEqual(await accepts(size, lines), all(size === 8, lines));
  for (const line of lines) t.deepEqual((await run({ cwd: moduleWith(8, [line]), audit: true })).findings, [], line);
});

goTest("fragile: any two lengths that only a declared type compares are found, and the advice holds", async (t) => {
  const specs = [
    "[8]byte = [unsafe.Sizeof(T{})]byte{}",
    "[n]T = ([8]T{})",
    "[0]int = [n - 8]int{}",
    "[n - 8]any = [0]any{}",
    "*[8]byte = (*[n]byte)(nil)",
    "*[8]byte = &[n]byte{}",
    "([8]byte) = *new([u]byte)",
  ];
  const inFunctions = (statements) => statements.map((each) => `func _() { ${each} }`);
  const lines = inFunctions(specs.map((spec) => `var _ ${spec}`));
  const advice = inFunctions(await adviceOn(t, "fragile", lines));
  for (const size of [7, 8, 9])
    t.deepEqual(await accepts(size, [...lines, ...advice]), all(size === 8, [...lines, ...advice]));
  const quiet = ["var _ [8]byte = [n]byte{}", "func _() { var _ [n]int = [n]int{}; var _ [8]byte = T{} }"];
  t.deepEqual((await run({ cwd: moduleWith(8, quiet), audit: true })).findings, []);
});

import test from "ava";
import { cli, cliJson, testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { inFunction } from "../../helpers/script.js";
import { makeModule } from "../../helpers/tree.js";

test("a capture's text is tested by a regular expression, in Go's spelling too", async (t) => {
  const source = inFunction("use(Ab)", "use(ab1)", "use(é)", "use(`a\r\nb`)");
  const passing = async (...where) => (await applied(source, { rewrite: "use($X)", where, message: "$X" })).messages;
  t.is(await passing("X~^ab"), "ab1");
  t.is(await passing("$X ~ (?i)^ab", "X!~\\d"), "Ab");
  t.is(await passing("X~\\A[[:alpha:]]+\\z"), "Ab");
  t.is(await passing("X~^\\pL$"), "é");
  t.is(await passing("X~a\\nb"), "`a b`");
  await t.throwsAsync(passing("X~("), { message: /\( is not a regular expression/ });
});

const LOCKS = goFile(
  'import "sync"',
  "func f(a sync.Mutex, b *sync.Mutex, c sync.Locker) {\n\ta.Lock()\n\tb.Lock()\n\tc.Lock()\n}",
);
testWith("go")("a type may be denied, or be one of several, and a pointer passed over is pointed out", async (t) => {
  const where = (...conditions) => applied(LOCKS, { rewrite: "$M.Lock()", where: conditions, message: "$M" });
  const value = await where("M=sync.Mutex");
  t.is(value.messages, "a");
  t.regex(value.notes, /passed over 1 match of type \*sync.Mutex; for both, write 'M=sync.Mutex\|\*sync.Mutex'/);
  t.like(await where("M=sync.Mutex|*sync.Mutex"), { messages: "a\nb", notes: "" });
  t.like(await where("M!=sync.Mutex | *sync.Mutex"), { messages: "c" });
  t.regex((await where("M=int", "M=string")).notes, /nothing meets both M=int and M=string.*'M=int\|string'/);
});

test("--inside takes the nearest match whose captures agree, and --not-inside rules out any", async (t) => {
  const source = inFunction("use(a)", "for a := range x {", "\tfor b := range y {", "\t\tuse(a)", "\t}", "}");
  const loop = "for $K := range $X { $$$_ }";
  const found = async (rule) => (await applied(source, { message: "$X", ...rule })).messages;
  t.is(await found({ rewrite: "use($_)", inside: loop }), "y");
  t.is(await found({ rewrite: "use($K)", inside: loop }), "x");
  t.is(await found({ rewrite: "use($_)", inside: loop, where: ["X~x"] }), "");
  t.is(await found({ rewrite: "for $$$_ { $$$_ }", inside: loop }), "x");
  t.like(await applied(source, { rewrite: "use($_)", notInside: loop }), { places: ["a.go:4 match"] });
});

test("a sequence encloses the statements of its run", async (t) => {
  const source = inFunction("sleep()", "mu.Lock()", "sleep()", "mu.Unlock()", "sleep()");
  t.like(await applied(source, { rewrite: "sleep()", inside: "$M.Lock(); $$$_; $M.Unlock()" }), {
    places: ["a.go:6 match"],
  });
});

test("a query takes conditions, a message and a code", async (t) => {
  const query = "(call_expression function: (identifier) @name) @match";
  const rule = { query, where: ["name~^a"], message: "no $name", code: "no-a" };
  t.like(await applied(inFunction("ab()", "b()", "a() // stringer-migrate:ignore"), rule), {
    places: ["a.go:4 no-a"],
    messages: "no ab",
  });
});

test("a bare name takes a field's place only if its replacement is a name", async (t) => {
  const source = inFunction("use(limit, x.limit)", "limit:", "for {", "\tbreak limit", "}").replace(
    "\tlimit:",
    "limit:",
  );
  t.like(await applied(source, "limit -> most"), { source: source.replaceAll("limit", "most") });
  t.like(await applied(source, "limit -> cfg.Limit"), { source: source.replace("(limit", "(cfg.Limit") });
});

const GO_REGEXPS = [
  ["^[[:^alpha:]]+$", "1 é α"],
  ["^[^[:^alpha:]]$", "A"],
  ["^\\x{41}$", "A"],
  ["^[\\x{e0}-\\x{1F600}]$", "é α"],
  ["^\\p{Greek}$", "α"],
  ["^\\p{^L}$", "1"],
  ["[]x]$", "a[0]"],
  ["^[^]]+$", "A 1 é α"],
  ["^a[^]*]", "a[0]"],
];
test("the rest of Go's syntax means what it does to Go", async (t) => {
  const source = inFunction("use(A)", "use(1)", "use(é)", "use(α)", "use(a[0])");
  for (const [regExp, expected] of GO_REGEXPS) {
    const { messages } = await applied(source, { rewrite: "use($X)", where: [`X~${regExp}`], message: "$X" });
    t.is(messages.replaceAll("\n", " "), expected, regExp);
  }
});

test("a query's own match can be tested", async (t) => {
  const rule = { query: "(argument_list (identifier) @match)", where: ["match~^b"] };
  t.like(await applied(inFunction("use(a, b)"), rule), { messages: "b" });
});

test("what is not known to be constant or pure passes neither way", async (t) => {
  const uses = ["c + 1", "v", "len(v)", "g()", "<-ch", "absent.X", "absent.T(1)"].map((each) => `use(${each})`);
  const source = `${inFunction(...uses)}\nconst c = 1\n\nvar v []int\nvar ch chan int\n\nfunc g() int\n`;
  const passing = async (where) =>
    (await applied(source, { rewrite: "use($X)", where: [where], message: "$X" })).messages.split("\n");
  t.deepEqual(await passing("X is constant"), ["c + 1"]);
  t.deepEqual(await passing("X is not constant"), ["v", "len(v)", "g()", "<-ch"]);
  t.deepEqual(await passing("X is pure"), ["c + 1", "v", "len(v)", "absent.X"]);
  t.deepEqual(await passing("X is not pure"), ["g()", "<-ch"]);
});

testWith("go")("a type parameter is of no other kind for certain", async (t) => {
  const source = goFile("func f[T ~[]int](a []int, b map[int]int, c T) {\n\tprint(a)\n\tprint(b)\n\tprint(c)\n}");
  const passing = async (where) =>
    (await applied(source, { rewrite: "print($X)", where: [where], message: "$X" })).messages;
  t.is(await passing("X is slice"), "a");
  t.is(await passing("X is not slice"), "b");
  t.is(await passing("X is type-parameter"), "c");
});

/** The type of x, some code, whether that uses x and changes it, and what comes before. */
const USAGES = [
  ["int", "use(x)", true, false],
  ["int", "x := 1; x++", false, false],
  ["int", "use(S{x: 1}, s.x, func(x int) {}); var _ func(x int)", false, false],
  ["int", "use(map[int]int{x: 1})", true, false],
  ["int", "use(absent.T{x: 1})", undefined, false],
  ["int", "_, (x) = 1, 2", true, true],
  ["int", "x--", true, true],
  ["int", "for x = range 2 {}", true, true],
  ["int", "select { case x = <-ch: }", true, true],
  ["int", "use(&x)", true, true],
  ["int", "use(func() { x++ })", true, true],
  ["int", "*p = 1", false, undefined, "p := &x"],
  ["int", "step()", false, undefined, "step := func() { x++ }"],
  ["int", "use(x)", true, false, "x++; defer func() { x++ }()"],
  ["S", "x.x = 1", true, true],
  ["S", "use(x.x)", true, false],
  ["S", "x.Step()", true, undefined],
  ["*S", "x.x = 1; x.Step()", true, false],
  ["[2]int", "x[0] = 1", true, true],
  ["[2]int", "use(x[:])", true, true],
  ["[]int", "x[0] = 1; use(x[1:], &x[0])", true, false],
  ["absent.T", "x[0] = 1", true, undefined],
];
for (const [type, code, uses, changes, before = ""] of USAGES) {
  test(`what "${code}" does with an x of type ${type} after "${before}"`, async (t) => {
    const source = goFile(
      "type S struct{ x int }",
      "func (*S) Step() {}",
      `func f(x ${type}) {\n\t${before}\n\tif x { ${code} }\n}`,
    );
    const verbs = ["uses", "does not use", "changes", "does not change"];
    const rules = verbs.map((verb) => ({ rewrite: "if $X { $$$B }", where: [`B ${verb} X`], message: verb }));
    const expected = [uses === true, uses === false, changes === true, changes === false];
    t.is((await applied(source, rules)).messages, verbs.filter((_, at) => expected[at]).join("\n"));
  });
}

test("since passes over older files, and the summary counts them", async (t) => {
  const cwd = makeModule({ "a.go": inFunction("use(a)"), "b.go": `//go:build go1.22\n\n${inFunction("use(b)")}` });
  const args = ["-r", "use($X)", "--since", "1.22"];
  t.like((await cliJson(cwd, args)).summary, { matches: 1, skippedOlder: 1 });
  t.regex((await cli(cwd, args)).stderr, /Skipped 1 file whose Go is older/);
});

test("a match that fails a condition on two captures is not counted", async (t) => {
  const cwd = makeModule({ "a.go": inFunction("use(a, a)", "use(a, b)") });
  t.like((await cliJson(cwd, ["-r", "use($X, $Y)", "--where", "X uses Y"])).summary, { matches: 1 });
});

test("a bare return uses a named result, and any other return changes it", async (t) => {
  const source = goFile(
    "func f() (n int) {\n\tif n > 0 {\n\t\treturn\n\t}\n\tif n > 1 {\n\t\treturn 1\n\t}\n\tif n > 2 {\n\t\tpanic(0)\n\t}\n\treturn\n}",
  );
  const placesWith = async (where) => (await applied(source, { rewrite: "if $I > $_ { $$$B }", where })).places;
  t.deepEqual(await placesWith("B uses I"), ["a.go:4 match", "a.go:7 match"]);
  t.deepEqual(await placesWith("B changes I"), ["a.go:7 match"]);
});

import test from "ava";
import { testWith } from "../../helpers/process.js";
import { applied, goFile } from "../../helpers/rules.js";
import { inFunction } from "../../helpers/script.js";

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

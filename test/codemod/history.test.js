// A finding's line and column are those of the file before the run, whatever earlier transforms did to it.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { testWith } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

const rule = (rewrite, more) => ({ rewrite, ...more });
const file = (text) => `package p\n\n${text}\n`;

/** Where each `mark` is in a text, in the form of `placesFound`. */
function placesOf(source, mark) {
  const lines = source.replace("\uFEFF", "").split("\n");
  return lines.flatMap((line, index) => [...line.matchAll(mark)].map((match) => `${index + 1}:${match.index + 1}`));
}

async function placesFound(t, source, transforms) {
  const { findings, errors, files } = await run({ cwd: makeModule({ "a.go": source }), transforms });
  t.deepEqual(errors, []);
  t.is(files.length, 1);
  return findings.filter(({ code }) => code === "match").map(({ line, column }) => `${line}:${column}`);
}

const CASES = {
  "a longer name": [file("var v = old(1) + bad()"), rule("old($X) -> muchLongerName($X)")],
  "a capture": [file("var v = old(bad())"), rule("old($X) -> a.b(1, $X)")],
  "captures that change places": [file("var v = old(bad(), x+bad(), y)"), rule("old($A, $B, $C) -> g($C, $B, $A)")],
  "nested swaps": [file("var v = old(old(x, bad()), old(y, z)+bad())"), rule("old($A, $B) -> g($B, 1, $A)")],
  "added parentheses": [file("var v = 2 * old(a+bad()) * bad()"), rule("old($X) -> -$X + 1")],
  "a moved comment": [file("var v = old(1) + bad()\nvar w = bad()"), rule("old($X) -> g($X) // why")],
  "realigned lines": [
    file("var (\n\ta  = bad()\n\tbb = bad()\n)"),
    ({ source }, { j }) => j(source).find("identifier", { text: "a" }).replaceWith("longer").toSource(),
  ],
  "new indentation": [
    file("func f() {\n\tlock()\n\tg(bad())\n\tg(bad())\n}"),
    rule("func f() { $$$B } -> func f() {\nif ok {\n$$$B\n}\n}"),
  ],
  imports: [
    file('import "os"\n\nvar v = old(os.Args) + bad()'),
    rule("old($X) -> fmt.Sprint($X)", { imports: ["fmt"] }),
  ],
  "removed lines": [file("func f() {\n\told()\n\told()\n\tg(bad())\n}"), rule("old() -> ")],
  "a script's own text": [
    file("var v = old(1) + bad()\n\nvar w = bad()"),
    ({ source }) => `// One.\n// Two.\n${source.replace("\uFEFF", "").replace("old", "muchLongerName")}`,
  ],
  "a script's own text, made of an edit's": [
    file("var v = old(bad(), 1) + bad()"),
    ({ source }, { j }) => j(source).match("old($A, $B)").replaceWith("g($B, $A)").toSource().replace("v =", "value ="),
  ],
};

for (const [title, [source, transform]] of Object.entries(CASES)) {
  test(`after ${title}`, async (t) => {
    const odd = `\uFEFF// é😀\u2028\n${source}`.replaceAll("\n", "\r\n");
    for (const text of [source, odd])
      t.deepEqual(await placesFound(t, text, [transform, rule("bad()")]), placesOf(text, /bad\(/g));
  });
}

test("new code is where the code that it replaced was", async (t) => {
  const source = file("var gone = 1\nfunc old() {}\n\nvar v = 1 + old(2)");
  const edit = ({ source }, { j }) => {
    const root = j(source);
    root.match("var gone = 1").remove();
    root.find("function_declaration").replaceWith("var w = bad()");
    return root.match("old($X)").replaceWith("g(bad(), $X)").toSource();
  };
  const [first, second] = await placesFound(t, source, [edit, rule("bad()")]);
  t.is(first, "4:1");
  t.regex(second, /^6:1[3-7]$/);
});

testWith("go")("after an earlier round, in one that asks about types", async (t) => {
  const source = file("func g(a, b int) int { return a }\n\nvar n int\n\nvar v = g(-n, 1) + -n");
  const transforms = [rule("g($A, $B) -> g(1000+$B, $A)"), rule("-$X", { where: ["X=int"] })];
  t.deepEqual(await placesFound(t, source, transforms), placesOf(source, /-n/g));
});

import test from "ava";
import { applied, goFile } from "../../helpers/rules.js";

const inFunction = (body) => goFile(`func f() {\n${body.replace(/^(?=.)/gm, "\t")}\n}`);

const rule = "println($$$_) ->";

for (const [body, want] of [
  ["println(1) //nolint:forbidigo\nnext()", "next()"],
  ["first()\n\nprintln(\n\t1,\n) /* a */ // b\n\nnext()", "first()\n\nnext()"],
  ["// Steps.\n//nolint:forbidigo\nprintln(1)\nnext()", "// Steps.\nnext()"],
  ["println(1); println(2) //nolint\nprintln(3) // three\nnext()", "next()"],
  ["//nolint\nprintln(1); next() // next", "//nolint\nnext() // next"],
  ["next(); println(1) // next", "next() // next"],
  ["next(); println(1); println(2) // next", "next() // next"],
  ["if ok { // why\n\tprintln(1) // one\n}", "if ok { // why\n}"],
]) {
  test(`${rule} on ${JSON.stringify(body)}`, async (t) => {
    for (const ending of ["\n", "\r\n"]) {
      const { source } = await applied(inFunction(body).replaceAll("\n", ending), rule);
      t.is(source, inFunction(want).replaceAll("\n", ending));
    }
  });
}

test("a script's empty replacement leaves the line's comment", async (t) => {
  const script = ({ source }, { j }) => j(source).match("println($$$_)").replaceWith("").toSource();
  t.like(await applied(inFunction("println(1) // one\nnext()"), script), { source: inFunction("// one\nnext()") });
});

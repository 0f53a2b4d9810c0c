// A script that misuses the API is told what is wrong.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { makeModule } from "../helpers/tree.js";

const SOURCE = "package p\n\nvar a = 1\n";
const BROKEN = `${SOURCE}\nfunc f() { + }\n`;

const MISUSES = [
  ["it returned an object, not a string; call toSource()", ({ source }, { j }) => j(source)],
  ["it returned a number, not a string", () => 1],
  ["j takes source text, or nodes of one text", (_, { j }) => j(1)],
  ["report takes a message, and then a node", (_, { report }) => report("a", "b")],
  ['stats("a") needs a number', (_, { stats }) => stats("a", "b")],
  ["survey takes a function", ({ source }, { j }) => j(source).survey()],
  ["resolve takes a node", ({ source }, { j }) => j(source).resolve("a")],
  ["the node is from another text", ({ source }, { j }) => j(source).resolve(j("package q\n").nodes()[0])],
  ['"a b" cannot name an import', ({ source }, { j }) => j(source).addImport("os", "a b")],
  ["the package clause is gone", () => "var a = 1\n"],
  ["3:11: the declaration does not parse", ({ source }) => source.replace("= 1", "= 1 2"), BROKEN],
  ["7:1: this import is out of place", ({ source }) => `${source}\nimport "os"\n`, BROKEN],
];

for (const [message, transform, source = SOURCE] of MISUSES) {
  test(message, async (t) => {
    const cwd = makeModule({ "p.go": source });
    const { errors } = await run({ cwd, paths: ["."], transforms: [transform] });
    t.is(errors.length, 1);
    t.true(errors[0].message.includes(message), errors[0].message);
  });
}

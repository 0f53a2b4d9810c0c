// Answers that the tool works out from source alone, in cases that generated expressions do not reach.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { queried } from "../helpers/script.js";
import { makeModule } from "../helpers/tree.js";

function answer(expression, question, declarations = "") {
  const source = `package p\n\n${declarations}\n\nvar _ = probe(${expression})\n`;
  return queried(source, (root) => {
    const [probed] = root
      .match("probe($E)")
      .map((_, { E }) => E)
      .nodes();
    return question(root, probed);
  });
}

test("a built-in's result is integral if it is a size, or if its arguments are", async (t) => {
  const isIntegral = (expression) => answer(expression, (root, node) => root.isIntegral(node), "const F float64 = 2");
  t.true(await isIntegral("len([2]float64{F})"));
  t.true(await isIntegral("min(1, 2)"));
  t.false(await isIntegral("min(1, F)"));
});

test("a cycle of types gives no sign, and is not known to be integral", async (t) => {
  const ask = (root, node) => [root.isIntegral(node), root.isUnsigned(node)];
  t.deepEqual(await answer("A(1)", ask, "type A B\ntype B A"), [false, undefined]);
});

test("the result of a function literal has the type that its signature gives", async (t) => {
  const ask = (root, node) => root.constness(node).kind;
  t.is(await answer("len(a)", ask, "var a = func() (r [2]int) { return }()"), "constant");
  t.is(await answer("len(a)", ask, "var a = func() (r []int) { return }()"), "not-constant");
});

test("a name whose declaration is past a limit is unknown", async (t) => {
  const cwd = makeModule({
    "a.go": "package demo\n\nvar _ = len(deep)\n",
    "b.go": `package demo\n\nvar deep = ${"(".repeat(1100)}[1]int{}${")".repeat(1100)}\n`,
  });
  let verdict;
  const look = ({ source }, { j }) => {
    const root = j(source);
    verdict = root.constness(root.find("call_expression").nodes()[0]);
  };
  await run({ cwd, paths: ["a.go"], transforms: [look] });
  t.deepEqual(verdict, { kind: "unknown", reason: "a declaration in b.go does not parse" });
});

test("a constant is untyped unless an operand, a conversion or a built-in gives it a type", async (t) => {
  const declarations = "const (\n\tfree = 1 << 40\n\tsmall int8 = 1\n\ton = small == 1\n)";
  const isUntyped = (expression) => answer(expression, (root, node) => root.isUntyped(node), declarations);
  for (const each of ["free - 1", "free << small", "!on", "min(free, 0.5)", '"a"']) t.true(await isUntyped(each), each);
  for (const each of ["small - 1", "int(free)", 'len("a")', "bool(on)"]) t.false(await isUntyped(each), each);
  t.is(await isUntyped("missing - 1"), undefined);
});

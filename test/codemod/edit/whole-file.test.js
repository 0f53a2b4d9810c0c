// Edits and questions that are about a file as a whole.
import test from "ava";
import { run, transformSource } from "../../../dist/js/index.js";
import { edited, inFunction } from "../../helpers/script.js";
import { makeModule } from "../../helpers/tree.js";

test("text goes before and after the root, and a byte-order mark stays first", async (t) => {
  const result = await edited("\uFEFFpackage p\n", (root) => root.insertBefore("// Top.").insertAfter("var a int"));
  t.is(result, "\uFEFF// Top.\npackage p\n\nvar a int\n");
});

test("an insertion may have more tokens than a call can have arguments", async (t) => {
  const call = `b(${"1, ".repeat(70_000)}1)`;
  const result = await edited(inFunction("a()"), (root) => root.match("a()").insertAfter(call));
  t.true(result === inFunction("a()", call));
});

test("siblings are the package's other files that hold a text", async (t) => {
  const cwd = makeModule({
    "a.go": "package p\n\nvar A = 1\n",
    "b.go": "package p\n\nvar B = A\n",
    "c.go": "package p\n\nvar c = 1\n",
    "d_test.go": "package p_test\n\nvar A = 1\n",
  });
  const seen = [];
  const transform = ({ source }, { j }) => {
    const root = j(source);
    for (const siblings of [root.siblings(), root.siblings("A")]) seen.push(siblings.map((each) => each.fileName()));
  };
  await run({ cwd, paths: ["a.go"], transforms: [transform] });
  t.deepEqual(seen, [["b.go", "c.go"], ["b.go"]]);
});

test("a rule leaves a dot import that is not on disk while a name may come from it", async (t) => {
  const header = 'package p\n\nimport . "example.org/far"\n';
  const rewritten = async (code) =>
    (await transformSource(header + code, { transforms: [{ rewrite: "Far() -> 1" }] })).source;
  t.is(await rewritten("\nvar a = Far() + Other\n"), `${header}\nvar a = 1 + Other\n`);
  t.is(await rewritten("\nvar A = 2\nvar b = Far() + A\n"), "package p\n\nvar A = 2\nvar b = 1 + A\n");
});

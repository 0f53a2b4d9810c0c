// What integerOf and lengthOf say, held against a program that prints the same expressions.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { mustRun, testWith } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

const DECLARATIONS = `package main

type kind uint8
type row [width]int

const (
	base = 10
	width = base/3 - 2
	word = "é"
	alias = word
	half float64 = 1
)

const (
	a kind = base + iota*2
	b
	_
	c
)

var table = [...]string{3: "d", "e", 1: "b"}
var slice = []int{1}
`;
const KNOWN = [
  ...["0x_F", "017", "0b11", "1_0", "-7 / 2", "-7 % 2", "1<<40 >> 38", "7 &^ 2 | 8 ^ 1 & 3", "+(base)", "c", "b - a"],
  ...["'é'", "'\\''", `'"'`, "'\\xff'", "'\\n'", "'\\u00e9'", "int(kind(width))", "len(row{})", "len(&row{})"],
  ...["len(table)", "len(alias)", 'len("\\xff\\n")', "len(`a b`)", "len([...]int{})"],
];
const UNKNOWN = ["^a", "half / 2", "float64(1) / 2", "1.0", "len(slice)", "min(1, 2)", "slice[0]", "word", "tagged"];

async function valuesOf(expressions, more = "") {
  const cwd = makeModule({
    "a.go": DECLARATIONS + more,
    "t_a.go": "//go:build a\n\npackage main\n\nconst tagged = 1\n",
    "t_b.go": "//go:build !a\n\npackage main\n\nconst tagged = 2\n",
    "main.go": `package main\n\nimport "fmt"\n\nfunc main() {\n${expressions.map((each) => `\tfmt.Println(${each})\n`).join("")}}\n`,
  });
  const values = [];
  const transform = ({ source }, { j }) => {
    const root = j(source);
    root.match("fmt.Println($X)").forEach((_, { X }) => values.push(root.integerOf(X)));
  };
  const { errors } = await run({ cwd, transforms: [transform] });
  return { cwd, errors, values };
}

testWith("go")("plain integer constants have the values that Go gives them", async (t) => {
  const { cwd, errors, values } = await valuesOf(KNOWN);
  t.deepEqual(errors, []);
  t.is(`${values.join("\n")}\n`, await mustRun("go", ["run", "."], { cwd }));
});

test("what depends on a width or a tag, or is no integer constant, has no value", async (t) => {
  const { errors, values } = await valuesOf(UNKNOWN);
  t.deepEqual([errors, values], [[], UNKNOWN.map(() => undefined)]);
});

test("a long chain of constants has a value, and a cycle has none", async (t) => {
  const chain = Array.from({ length: 3000 }, (_, at) => `const c${at + 1} = c${at} + 1\n`).join("");
  const { errors, values } = await valuesOf(["c3000", "x"], `const c0 = 0\n${chain}const x, y = y, x\n`);
  t.deepEqual([errors, values], [[], [3000n, undefined]]);
});

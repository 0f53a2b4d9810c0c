// For every node type: edits that put text before a node, after it and in its place.
import test from "ava";
import { FIELDS } from "../../src/go/syntax/node-types.ts";
import { checkout, releases } from "./builds.js";
import { account, differencesIn, outcomeOf, sampleFiles } from "./compare.js";

const NODES_OF_EACH_TYPE = Number(process.env.NODES ?? 5);

/** Go's source has few of these, and this has them whatever the sample is. */
const RARE = `package p

import . "fmt"

type N interface{ ~int | ~uint }

type A[T any] = (map[string]T)

var c, d = 2i, [...]int{1}

func f(in <-chan int, out chan int) {
again:
	select {
	case v := <-in:
		out <- v
		goto again
	default:
		;
	}
	switch g := h[int, string]; any(g).(type) {
	case int:
	}
	switch {
	case c == 0:
		fallthrough
	default:
		go Println(d[0:1:1])
	}
}
`;

const BEFORE = ["pkg.", "*", "!", "[]", "x, ", "/* c */ ", "g()\n", "defer "];
const AFTER = [", nil", " + 1", ".F", "()", " error", " `t`", " else {\n\tg()\n}", " // c", "\ng()"];
const IN_PLACE = ["x", "a + b", "g()", "*T", ":=", "() error", "g()\nh()", "var z int", ""];
const BESIDE = ["x", "g()", "var z int", "z int", "// c"];
const EDITS = [
  ...BEFORE.map((text) => ["before", text, (nodes) => nodes.replaceWith((node) => [text, node])]),
  ...AFTER.map((text) => ["after", text, (nodes) => nodes.replaceWith((node) => [node, text])]),
  ...IN_PLACE.map((text) => ["replaceWith", text, (nodes) => nodes.replaceWith(text)]),
  ...BESIDE.map((text) => ["insertBefore", text, (nodes) => nodes.insertBefore(text)]),
  ...BESIDE.map((text) => ["insertAfter", text, (nodes) => nodes.insertAfter(text)]),
  ["remove", "", (nodes) => nodes.remove()],
];

/** Some nodes of a type, from different files and under different parents. */
async function nodesOf(type, files) {
  const picked = [];
  const places = new Set();
  for (const file of files) {
    if (picked.length === NODES_OF_EACH_TYPE) break;
    await outcomeOf(checkout, file.source, (root) => {
      const nodes = root.find(type).nodes();
      const node = nodes.find(({ parent }) => !places.has(parent.type)) ?? (picked.length < 2 ? nodes[0] : undefined);
      if (!node) return;
      places.add(node.parent.type);
      picked.push({ ...file, node });
    });
  }
  return picked;
}

const select = (root, { type, start, end }) => root.find(type, (node) => node.start === start && node.end === end);

/** The releases that have the node too. The trees have a test of their own. */
async function releasesWith(node, source) {
  const found = [];
  for (const release of releases)
    await outcomeOf(release, source, (root) => select(root, node).size() > 0 && found.push(release));
  return found;
}

test("an edit of any node gives what the releases gave, or a listed correction", async (t) => {
  const sample = await sampleFiles();
  const files = [...sample.sort((a, b) => a.source.length - b.source.length), { name: "rare.go", source: RARE }];
  const types = Object.keys(FIELDS).filter((type) => !["source_file", "run", "ERROR"].includes(type));
  const differences = [];
  let count = 0;
  for (const type of types) {
    const picked = await nodesOf(type, files);
    t.true(picked.length > 0, `no ${type} is in the sample`);
    for (const { name, source, node } of picked) {
      const common = { name: `${name}:${node.line}`, source, node, releases: await releasesWith(node, source) };
      for (const [kind, text, edit] of EDITS) {
        const title = `${kind} ${JSON.stringify(text)} on ${type} of ${node.parent.type}`;
        const script = (root) => edit(select(root, node));
        differences.push(...(await differencesIn({ ...common, title, kind, text, script })));
        count++;
      }
    }
  }
  t.log(`${count} edits on ${types.length} node types`);
  await account(t, differences);
});

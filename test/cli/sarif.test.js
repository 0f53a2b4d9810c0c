import test from "ava";
import { EXPLANATIONS } from "../../src/explanations.ts";
import { cli } from "../helpers/process.js";
import { DYNAMIC, OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

test("brackets are escaped in a message that would read as holding a link", async (t) => {
  const message = String.raw`handlers[i](x), "\n" and a\[0]`;
  const script = `export default (file, { report }) => report(${JSON.stringify(message)});\n`;
  const cwd = makeModule({ "a.go": "package demo\n", "t.mjs": script });
  const [{ results }] = JSON.parse((await cli(cwd, ["-t", "t.mjs", "--format", "sarif"])).stdout).runs;
  t.is(results[0].message.text, String.raw`handlers\[i\](x), "\n" and a\\\[0\]`);
});

async function sarifOf(files, ...args) {
  return JSON.parse((await cli(makeModule(files), ["--format", "sarif", ...args])).stdout).runs[0];
}

const regionsOf = ({ results }) => results.map(({ locations }) => Object.values(locations[0].physicalLocation.region));

test("results have their ends, and rules their explanations", async (t) => {
  const sarif = await sarifOf({ "a.go": OLD, "b.go": DYNAMIC });
  t.deepEqual(regionsOf(sarif), [
    [5, 1, 5, 27],
    [5, 9, 5, 36],
  ]);
  const { summary, reason, help } = EXPLANATIONS.get("not-constant");
  t.like(sarif.tool.driver.rules[1], { fullDescription: { text: `${summary} ${reason}` }, help: { text: help } });
});

test("an end is traced back through an earlier rule's edit", async (t) => {
  const source = "package demo\n\nvar _ = a + g(\n\ta)\n";
  const sarif = await sarifOf({ "a.go": source }, "-r", "a -> longer", "-r", "g($_)");
  t.deepEqual(regionsOf(sarif)[1], [3, 13, 4, 4]);
});

test("a user's code is described by its own message", async (t) => {
  const files = {
    "a.go": "package demo\n\nvar _ = exit(1)\n",
    "r.yml": "- rewrite: exit($N)\n  code: no-exit\n  message: return an error, not $N\n",
    "t.mjs": 'export default (file, { report }) => report("say why", undefined, "own");\n',
  };
  const { rules } = (await sarifOf(files, "-t", "r.yml", "-t", "t.mjs")).tool.driver;
  t.deepEqual(
    rules.map(({ id, shortDescription }) => [id, shortDescription.text]),
    [
      ["own", "say why"],
      ["no-exit", "return an error, not $N"],
    ],
  );
});

test("fingerprints differ for equal lines, and stay when lines move or the file is written", async (t) => {
  const printsOf = async (above, ...args) => {
    const source = `package demo\n${above}\n${"var _ = exit(1)\n".repeat(20)}`;
    const { results } = await sarifOf({ "a.go": source }, "-r", "exit($_)", ...args);
    return results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
  };
  const prints = await printsOf("");
  t.is(new Set(prints).size, 20);
  t.deepEqual(await printsOf("\n// More.\n"), prints);
  t.deepEqual(await printsOf("", "-r", "exit -> quit", "--write"), prints);
});

test("more results than code scanning takes get a warning", async (t) => {
  const script = 'export default (file, { report }, { n }) => { for (let i = 0; i < n; i++) report("x"); };\n';
  const cwd = makeModule({ "a.go": "package demo\n", "t.mjs": script });
  const warningFor = async (n) => {
    const { stderr } = await cli(cwd, ["-t", "t.mjs", "--format", "sarif", "--option", `n=${n}`]);
    return /^warning: the report has .* code scanning (.*);/m.exec(stderr)?.[1];
  };
  t.deepEqual(await Promise.all([5000, 5001, 25000, 25001].map(warningFor)), [
    undefined,
    "shows only 5000",
    "shows only 5000",
    "refuses more than 25000",
  ]);
});

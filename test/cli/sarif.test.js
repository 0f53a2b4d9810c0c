import test from "ava";
import { cli } from "../helpers/process.js";
import { makeModule } from "../helpers/tree.js";

test("brackets are escaped in a message that would read as holding a link", async (t) => {
  const message = String.raw`handlers[i](x), "\n" and a\[0]`;
  const script = `export default (file, { report }) => report(${JSON.stringify(message)});\n`;
  const cwd = makeModule({ "a.go": "package demo\n", "t.mjs": script });
  const [{ results }] = JSON.parse((await cli(cwd, ["-t", "t.mjs", "--format", "sarif"])).stdout).runs;
  t.is(results[0].message.text, String.raw`handlers\[i\](x), "\n" and a\\\[0\]`);
});

// Monitoring agents and package managers load modules of their own into Node before the command starts.
import test from "ava";
import { BIN, cli, exec } from "../helpers/process.js";
import { OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

test("the result is the same after a preloaded module has used a regular expression", async (t) => {
  const cwd = makeModule({
    "a.go": `${OLD}\nconst A = 0\n`,
    // Node 20 crashes in the second use if V8's flags for regular expressions have changed since the first.
    "preload.cjs": `const word = /(\\w+)-\\d/g;
word.exec("a-1");
process.on("exit", () => "b-2 c-3".replace(word, () => "x"));`,
  });
  const want = await cli(cwd, ["."]);
  t.regex(want.stdout, /^--- a\//);
  t.deepEqual(await exec(process.execPath, ["--require", "./preload.cjs", BIN, "."], { cwd }), want);
});

// Monitoring agents and package managers load modules of their own into Node before the command starts.
import test from "ava";
import { BIN, cli, exec } from "../helpers/process.js";
import { OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

test("the result is the same after a preloaded module has used a regular expression", async (t) => {
  const cwd = makeModule({
    "a.go": `${OLD}\nconst A = 0\n`,
    // V8 compiles an expression on its second use, which here comes after the command has run.
    "preload.cjs": 'const word = /(\\w+)-\\d/;\nword.exec("a-1");\nprocess.on("exit", () => word.exec("b-2"));\n',
  });
  const want = await cli(cwd, ["."]);
  t.regex(want.stdout, /^--- a\//);
  t.deepEqual(await exec(process.execPath, ["--require", "./preload.cjs", BIN, "."], { cwd }), want);
});

import test from "ava";
import { cli } from "../helpers/process.js";
import { OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

for (const [args, env, isColored] of [
  [[], {}, false],
  [["--color", "always"], { NO_COLOR: "1" }, true],
  [[], { FORCE_COLOR: "1" }, false],
  [[], { FORCE_COLOR: "0" }, false],
  [[], { FORCE_COLOR: "1", NO_COLOR: "1" }, false],
  [["--color", "never"], { FORCE_COLOR: "1" }, false],
]) {
  test(`a pipe with ${JSON.stringify([...args, env])} has ${isColored ? "colour and no other control" : "the exact diff"}`, async (t) => {
    const cwd = makeModule({ "a.go": `${OLD}\n// \x1b[2J\n` });
    const { stdout } = await cli(cwd, args, { env: { NO_COLOR: undefined, FORCE_COLOR: undefined, ...env } });
    t.deepEqual([stdout.includes("\x1b[32m+var"), stdout.includes("\x1b[2J")], [isColored, !isColored]);
  });
}

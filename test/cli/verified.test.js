import { cli, cliJson, testWith } from "../helpers/process.js";
import { NEW, OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

const test = testWith("go");
const LINUX = ["--verify", "--target", "linux/amd64"];

test("--verify says what it compiled", async (t) => {
  const cwd = makeModule({ "a/a.go": OLD, "b/b.go": OLD, "c/c.go": NEW });
  const args = [...LINUX, "--target", "windows/amd64"];
  t.regex((await cli(cwd, args)).stderr, /^Compiled 2 packages for linux\/amd64 and windows\/amd64\.$/m);
  t.deepEqual((await cliJson(cwd, args)).summary.verified, { packages: 2, targets: ["linux/amd64", "windows/amd64"] });
});

test("--verify says so when it compiled nothing, and claims nothing when it fails", async (t) => {
  t.regex((await cli(makeModule({ "a.go": NEW }), LINUX)).stderr, /^Compiled nothing, since no file changes\.$/m);
  t.regex((await cli(makeModule({ "a_windows.go": OLD }), LINUX)).stderr, /^Compiled nothing, since no build/m);
  t.like(await cliJson(makeModule({ "a.go": `${OLD}\nvar _ = missing\n` }), LINUX), {
    status: 2,
    summary: { verified: undefined },
  });
});

// The command starts from V8's saved bytecode where it can, and gives the same result where it cannot.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { cli, exec, ROOT } from "../helpers/process.js";
import { DYNAMIC, generated, OLD } from "../helpers/samples.js";
import { makeModule, makeTree } from "../helpers/tree.js";

const CACHE = `dist/js/cli-${process.version}-${process.platform}-${process.arch}.cache`;
const saved = fs.readFileSync(path.join(ROOT, CACHE));

const cwd = makeModule({
  "a.go": `${OLD}\nconst A = 0\n`,
  "b.go": DYNAMIC,
  "kind_string.go": generated(),
  "script.mjs": 'export default ({ source }) => source.replace("names", "words");',
});
const RUNS = [[], ["--exclude", "b.go"], ["-r", "len($X) -> cap($X)"], ["-t", "script.mjs"]];

/** The command of a copy of the package, which has these bytes for a cache, or none. */
function installedWith(cache) {
  const copy = makeTree();
  for (const entry of ["bin", "dist", "package.json"])
    fs.cpSync(path.join(ROOT, entry), path.join(copy, entry), { recursive: true });
  fs.rmSync(path.join(copy, CACHE));
  if (cache) fs.writeFileSync(path.join(copy, CACHE), cache);
  return path.join(copy, "bin/stringer-migrate.js");
}

test("V8 takes the cache that the build saved, which names no folder of this machine", async (t) => {
  const ask = 'const { CACHE, compile } = require("./dist/js/code-cache.cjs"); compile(fs.readFileSync(CACHE))';
  const { stdout } = await exec(process.execPath, ["-p", `${ask}.cachedDataRejected`], { cwd: ROOT });
  t.is(stdout, "false\n");
  t.false(saved.includes(path.resolve(ROOT)));
});

const CACHES = {
  missing: undefined,
  empty: Buffer.alloc(0),
  "cut short": saved.subarray(0, saved.length >> 1),
  "something else": Buffer.alloc(saved.length, "text"),
};
for (const [title, cache] of Object.entries(CACHES)) {
  test(`the result is the same if the cache is ${title}`, async (t) => {
    const command = installedWith(cache);
    for (const args of RUNS) {
      const want = await cli(cwd, args);
      t.regex(want.stdout, /^--- a\//);
      t.deepEqual(await exec(process.execPath, [command, ...args], { cwd }), want);
    }
  });
}

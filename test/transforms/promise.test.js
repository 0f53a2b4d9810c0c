// The promise, with the Go compiler as the judge.
import fc from "fast-check";
import { run } from "../../dist/js/index.js";
import { goBuild, testWith } from "../helpers/process.js";
import { constantFiles, FIXED, program, site, START } from "../helpers/programs.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

const SEED = Number(process.env.SEED ?? 20261220);
const RUNS = Number(process.env.RUNS ?? 4);

const idOn = (line) => Number(/\/\/ site (\d+)/.exec(line)?.[1] ?? NaN);

/** The compiler's first message for each site that it rejects. */
async function rejections(t, cwd) {
  const lines = read(cwd, "sites.go").split("\n");
  const { stderr } = await goBuild(cwd);
  const rejected = new Map();
  // The compiler leaves out a column past 255.
  for (const [, file, line, message] of stderr.matchAll(/^(\S+\.go):(\d+)(?::\d+)?: (.*)/gm)) {
    const id = file.endsWith("sites.go") ? idOn(lines[line - 1]) : NaN;
    if (Number.isNaN(id)) t.fail(`an error outside every site: ${file}:${line}: ${message}`);
    else if (!rejected.has(id)) rejected.set(id, message);
  }
  return rejected;
}

testWith("go")("a rewritten assertion compiles exactly when the old one did", async (t) => {
  const value = fc.integer({ min: 1, max: 7 });
  const changes = fc.array(fc.tuple(value, value, value, value), { minLength: 2, maxLength: 2 });
  const seen = { rewritten: 0, left: 0, accepted: 0, newlyRejected: 0 };

  for (const [sites, changed] of fc.sample(fc.tuple(fc.array(site, { minLength: 150, maxLength: 150 }), changes), {
    seed: SEED,
    numRuns: RUNS,
  })) {
    const tree = (asProbes) => makeModule({ ...FIXED, ...constantFiles(START), "sites.go": program(sites, asProbes) });
    const probes = await rejections(t, tree(true));
    const isVariable = (id) => probes.get(id)?.endsWith("is not constant") === true;
    const [old, array, map] = [tree(false), tree(false), tree(false)];
    const oldLines = read(old, "sites.go").split("\n");

    for (const [to, cwd] of Object.entries({ array, map })) {
      const { errors, findings } = await run({ cwd, to, write: true });
      t.deepEqual(errors, []);
      const rewritten = read(cwd, "sites.go")
        .split("\n")
        .filter((line) => /\[0\]struct|map\[bool\]/.test(line))
        .map(idOn);
      const left = findings
        .filter(({ code }) => code !== "kept-array")
        .map(({ line, code }) => [idOn(oldLines[line - 1]), code]);
      t.deepEqual(
        rewritten.filter(isVariable).map((id) => sites[id]),
        [],
        "rewritten, but not constant",
      );
      // A probe that fails on its values, by overflow for one, says nothing about constness.
      t.deepEqual(
        left.filter(([id, code]) => code !== "not-constant" || !probes.has(id)).map(([id]) => sites[id]),
        [],
        "left, but constant",
      );
      t.is(rewritten.length + left.length, sites.length);
      seen.rewritten += rewritten.length;
      seen.left += left.length;
    }

    let atStart;
    for (const values of [START, ...changed]) {
      for (const cwd of [old, array, map]) writeFiles(cwd, constantFiles(values));
      const verdicts = await Promise.all([old, array, map].map((cwd) => rejections(t, cwd)));
      const [before, ...after] = verdicts.map((rejected) => [...rejected.keys()].sort((a, b) => a - b));
      t.deepEqual(after, [before, before], `with the constants ${values}`);
      atStart ??= before;
      seen.accepted += sites.length - before.length;
      seen.newlyRejected += before.filter((id) => !atStart.includes(id)).length;
    }
  }
  t.log(seen);
  for (const [what, count] of Object.entries(seen))
    t.true(count > 20 * RUNS, `too few sites were ${what} to show anything`);
});

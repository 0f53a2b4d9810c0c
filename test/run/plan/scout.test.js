// The thread that reads ahead may change the time of a run, and nothing else.
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { Scout } from "../../../src/run/plan/threads/scout.ts";
import { until } from "../../helpers/process.js";
import { makeModule } from "../../helpers/tree.js";

const PLAIN = "package p\n";
const SITE = "package p\n\nvar _ = [1]int{}[n]\n";
const UTF16 = Buffer.from("\uFEFFpackage p\n", "utf16le");

test("it marks a file with no site, and neither one with a site nor one that cannot be read", async (t) => {
  const cwd = makeModule({ "plain.go": PLAIN, "site.go": SITE, "wide.go": UTF16 });
  const names = [...Array(100).fill("plain.go"), "site.go", "wide.go", "missing.go", "plain.go"];
  const scout = new Scout(names.map((name) => `${cwd}/${name}`));
  // Asking would tell it that the planner has got that far.
  const { marks } = scout.errand;
  await until(() => Atomics.load(marks, 103) === 1);
  t.deepEqual(
    [99, 100, 101, 102, 103].map((index) => scout.rulesOut(index)),
    [true, false, false, false, true],
  );
});

test("a large tree gives the same result with it and without", async (t) => {
  const contentOf = (index) => (index === 2400 ? UTF16 : index % 10 === 0 ? SITE : PLAIN);
  const files = Array.from({ length: 2500 }, (_, index) => [`f${1000 + index}.go`, contentOf(index)]);
  const cwd = makeModule({ "a.go": "package p\n\nconst n = 0\n", ...Object.fromEntries(files) });
  const results = [];
  for (const jobs of [1, 2]) results.push(JSON.stringify(await run({ cwd, jobs })));
  t.is(results[1], results[0]);
  t.like(JSON.parse(results[0]).summary, { scanned: 2501, findings: 249, errors: 1 });
});

// The proof, with go/types as the judge in both directions. EXPRESSIONS sets how many it is asked about.
import { expressionFile } from "../helpers/expressions.js";
import { ask, seed } from "../helpers/oracle.js";
import { testWith } from "../helpers/process.js";
import { queried } from "../helpers/script.js";

const WANTED = Number(process.env.EXPRESSIONS ?? 8000);

testWith("go")("the proof never contradicts go/types on expressions from the grammar", async (t) => {
  const [counts, wrong] = [{}, []];
  let judged = 0;
  for (let round = 0; judged < WANTED; round++) {
    const sources = Array.from({ length: 8 }, (_, index) => expressionFile(`${seed} ${round} ${index}`, 2000));
    for (const [index, truth] of (await ask("judge", sources)).entries()) {
      const lines = sources[index].split("\n");
      await queried(sources[index], (root) => {
        root.match("probe($E)").forEach(({ line }, { E }) => {
          if (!(line in truth)) return;
          const [expected, { kind }] = [truth[line] ? "constant" : "not-constant", root.constness(E)];
          counts[`${expected}, judged ${kind}`] = (counts[`${expected}, judged ${kind}`] ?? 0) + 1;
          judged++;
          if (kind !== expected && kind !== "unknown") wrong.push(`${kind}: ${lines[line - 1]}`);
        });
      });
    }
  }
  t.log(counts);
  t.deepEqual(wrong.sort((a, b) => a.length - b.length).slice(0, 12), []);
  for (const kind of ["constant", "not-constant"]) t.true(counts[`${kind}, judged ${kind}`] > judged / 5);
});

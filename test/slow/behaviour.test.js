// Runs the programs in snapshots/meaning before and after their edits.
import { behaviourOf } from "../helpers/behaviour.js";
import { testWith } from "../helpers/process.js";
import { archivesIn, subtree } from "../helpers/tree.js";

/** The rules that are written to change what a program does, each with just that change to its output. */
const INTENDED = {
  // The rule removes the call that prints "x".
  "removed-line.txtar": (output) => output.replaceAll(/^x\n/gm, ""),
  // The rule moves a value from the first field to the second.
  "type-left-out.txtar": (output) => output.replaceAll(/\[(\d) 0\]/g, "[0 $1]"),
};

testWith("go")("the old and the new program of each case without a finding behave alike", async (t) => {
  const cases = archivesIn("meaning").filter(([, archive]) => !archive.findings);
  const programs = cases.flatMap(([, archive]) => {
    const before = subtree(archive, "in");
    return [before, { ...before, ...subtree(archive, "want") }];
  });
  const sum = (operator) => ({
    "go.mod": "module example.test/sum\n",
    "a.go": `package sum\nfunc f(a, b int) int { return a ${operator} b }\n`,
  });
  const [plus, minus, ...outputs] = await behaviourOf([sum("+"), sum("-"), ...programs]);
  t.not(plus, minus);
  for (const [index, [name]] of cases.entries()) {
    const [before, after] = outputs.slice(2 * index);
    t.not(before, "", name);
    t.is(after, INTENDED[name]?.(before) ?? before, name);
  }
});

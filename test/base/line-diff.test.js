import test from "ava";
import { lineChanges } from "../../src/base/text/line-diff.ts";

test("a line that the search passed over is no part of the change before it", (t) => {
  const names = Array.from({ length: 700 }, (_, index) => `f${index}`);
  const before = names.flatMap((name) => [name, "}"]);
  const after = names.flatMap((name) => [name, "if x {", "}", "}"]);
  const sizes = lineChanges(before, after).map((each) => [each.oldEnd - each.oldStart, each.newEnd - each.newStart]);
  t.deepEqual(sizes, Array(700).fill([0, 2]));
});

// Inputs at and beyond the limits, and the tests that each of them gets.
import test from "ava";
import { cli } from "./process.js";
import { OLD } from "./samples.js";
import { makeModule, read } from "./tree.js";

export const CAPPED = { env: { NODE_OPTIONS: "--max-old-space-size=512" } };
export const site = (index, declarations = "const n = 2") =>
  `package demo\n\n${declarations}\n\nvar _ = [1]int{}[${index}]\n`;
export const nested = (depth, open = "(") => `${open.repeat(depth)}n-2${")".repeat(depth)}`;
export const chain = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

export function testRejected(cases) {
  for (const [title, [content, cause]] of Object.entries(cases)) {
    test(`${title} is an error, and nothing is written`, async (t) => {
      const cwd = makeModule({ "a/good.go": OLD, "b/bad.go": content });
      const { status, stderr } = await cli(cwd, ["-w"], CAPPED);
      t.regex(stderr, /^error: b\/bad\.go: .*\n1 error\. Nothing was written\.\n$/);
      t.regex(stderr, cause);
      t.deepEqual([status, read(cwd, "a/good.go")], [2, OLD]);
    });
  }
}

export function testMigrated(cases) {
  for (const [title, source] of Object.entries(cases)) {
    test(`${title} is migrated`, async (t) => {
      const cwd = makeModule({ "a.go": source });
      const { status, stderr } = await cli(cwd, ["-w"], CAPPED);
      t.is(status, 0, stderr);
      t.true(read(cwd, "a.go").includes("\nvar _ [0]struct{} = ["));
    });
  }
}

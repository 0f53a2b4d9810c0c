// Helpers for testing transforms. They throw on failure, so they work in any test runner.
import { AssertionError } from "node:assert";
import { readFileSync } from "node:fs";
import { unifiedDiff } from "./base/text/unified-diff.js";
import type { Transform } from "./codemod/transform-api.js";
import { transformSource } from "./index.js";
import type { SourceOptions, SourceResult } from "./run/run-api.js";

export type TestOptions = Omit<SourceOptions, "transforms">;

/** Runs a transform on a text, with every check of a real run. `transform` may also be a built-in name or a file. */
export function applyTransform(
  transform: Transform | string,
  input: string,
  options: TestOptions = {},
): Promise<SourceResult> {
  return transformSource(input, { ...options, transforms: [transform] });
}

/** Rejects unless the transform turns `input` into exactly `expected`. Nothing is trimmed, and line ends count. */
export async function assertTransform(
  transform: Transform | string,
  input: string,
  expected: string,
  options?: TestOptions,
): Promise<SourceResult> {
  const result = await applyTransform(transform, input, options);
  if (result.source === expected) return result;
  const diff = unifiedDiff("output.go", expected, result.source).replaceAll("\r", "␍").replaceAll("\uFEFF", "<BOM>");
  throw new AssertionError({
    message: `the output (+) is not what was expected (-):\n${diff}`,
    actual: result.source,
    expected,
    operator: "strictEqual",
  });
}

/** Rejects unless the transform turns the text of the file `input` into exactly that of the file `expected`. */
export async function assertFixture(
  transform: Transform | string,
  input: string | URL,
  expected: string | URL,
  options?: TestOptions,
): Promise<SourceResult> {
  return assertTransform(transform, readFileSync(input, "utf8"), readFileSync(expected, "utf8"), options);
}

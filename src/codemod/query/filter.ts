import { MigrateError } from "../../base/errors.js";
import { checkField, checkType, type SyntaxNode } from "../../go/syntax/syntax-node.js";

export type Test = (node: SyntaxNode) => boolean;

/** Compiles a filter such as `{ name: "f" }` to a predicate. A misspelt field or node type throws at once. */
export function compileShape(shape: unknown, type?: string): Test {
  if (typeof shape !== "object" || shape === null) {
    throw new MigrateError(`a filter must be a function or an object such as { text: "name" }, not ${String(shape)}`);
  }
  const tests = Object.entries(shape).map(([key, expected]): Test => {
    if (expected === undefined) return () => true;
    if (key === "text") return compileMatcher(expected);
    if (key === "type" && typeof expected === "string") {
      checkType(expected);
      return (node) => node.type === expected;
    }
    checkField(key, type);
    const test = compileMatcher(expected);
    return (node) => node.fields(key).some(test);
  });
  return (node) => tests.every((test) => test(node));
}

function compileMatcher(expected: unknown): Test {
  if (typeof expected === "string")
    return (node) => node.end - node.start === expected.length && node.text === expected;
  if (expected instanceof RegExp) return (node) => node.text.search(expected) >= 0;
  if (typeof expected === "function") return (node) => Boolean(expected(node));
  return compileShape(expected);
}

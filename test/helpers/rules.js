import { run } from "../../dist/js/index.js";
import { places } from "./process.js";
import { makeModule } from "./tree.js";

/** A file of package p with these declarations. */
export function goFile(...declarations) {
  return `package p\n${declarations.map((each) => `\n${each}\n`).join("")}`;
}

export function importGroup(...lines) {
  return `import (\n${lines.map((line) => (line ? `\t${line}\n` : "\n")).join("")})`;
}

/** Runs one rule or several on a module, or on a text as its a.go. `source` is what becomes of that file. */
export async function applied(files, rules) {
  const tree = typeof files === "string" ? { "a.go": files } : files;
  const transforms = [rules].flat().map((rule) => (typeof rule === "string" ? { rewrite: rule } : rule));
  const result = await run({ cwd: makeModule(tree), transforms });
  if (result.errors.length > 0) throw new Error(result.errors.map(({ message }) => message).join("\n"));
  return {
    source: result.files.find(({ path }) => path === "a.go")?.after ?? tree["a.go"],
    places: places(result.findings),
    messages: result.findings.map(({ message }) => message).join("\n"),
    notes: (result.notes ?? []).map(({ message }) => message).join("\n"),
  };
}

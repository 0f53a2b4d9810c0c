// Go's own parsers and type checker, through test/tools/oracle.
import fs from "node:fs";
import fc from "fast-check";
import { run } from "../../dist/js/index.js";
import { walk } from "../../src/go/syntax/syntax-node.ts";
import { SourceFile } from "../../src/go/syntax/source-file.ts";
import { goSource, mustRun, ROOT } from "./process.js";

export const seed = Number(process.env.SEED ?? 20261220);

export function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed, numRuns });
}

/** Go's answer for each text, or null for one that it rejects. */
export async function ask(question, texts, env) {
  const options = { cwd: `${ROOT}test/tools`, input: JSON.stringify(texts), env };
  return JSON.parse(await mustRun("go", ["run", "./oracle", question], options));
}

/** Every Go file of Go's own source, test data included. */
export async function goFiles() {
  const root = await goSource();
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".go"));
  return names
    .sort()
    .map((name) => `${root}/${name}`)
    .filter((file) => fs.statSync(file).isFile());
}

/** Runs a comparison as a transform, generated files included. It fails if that adds anything to `wrong`. */
export async function assertAgreement(t, paths, compare, wrong) {
  const { errors, summary } = await run({
    cwd: await goSource(),
    paths,
    transforms: [compare],
    includeGenerated: true,
  });
  t.log(summary.stats);
  t.deepEqual([errors, wrong], [[], []]);
}

const KINDS = {
  call_expression: "call",
  type_conversion_expression: "call",
  unary_expression: "unary",
  pointer_type: "unary",
  negated_type: "unary",
  binary_expression: "binary",
  index_expression: "index",
  type_instantiation_expression: "index",
  generic_type: "index",
  selector_expression: "selector",
  qualified_type: "selector",
};

/** What the oracle's `expressions` gives, from the tool's own tree. An error is a line number. */
export function expressionsOf(source) {
  const file = new SourceFile(source);
  const bytesBefore = [0];
  // Go counts bytes. Each half of a surrogate pair is two of them.
  for (let at = 0; at < source.length; at++) {
    const code = source.charCodeAt(at);
    bytesBefore.push(bytesBefore[at] + (code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3));
  }
  const found = [];
  walk(file.root, ({ type, start, end }) => {
    if (type in KINDS) found.push([KINDS[type], bytesBefore[start], bytesBefore[end]]);
    return true;
  });
  const [error] = file.errors.values();
  return error === undefined ? found : file.position(error).line;
}

/** The files that go/parser accepts and the tool reads differently, each with its first difference. */
export async function misreadFiles(files) {
  const [misread, counts] = [[], { files: 0, expressions: 0 }];
  for (let from = 0; from < files.length; from += 500) {
    const batch = files.slice(from, from + 500);
    for (const [index, expected] of (await ask("expressions", batch)).entries()) {
      if (!expected) continue;
      const found = expressionsOf(fs.readFileSync(batch[index], "utf8"));
      const at = expected.findIndex((each, at) => String(each) !== String(found[at]));
      if (typeof found === "number") misread.push(`${batch[index]}:${found} does not parse`);
      else if (at >= 0 || found.length !== expected.length)
        misread.push(`${batch[index]}: ${expected[at]} is ${found[at]}`);
      counts.files++;
      counts.expressions += expected.length;
    }
  }
  return { misread, counts };
}

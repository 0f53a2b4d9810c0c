// Go's own parsers and type checker, through test/tools/oracle.
import fs from "node:fs";
import fc from "fast-check";
import { run } from "../../dist/js/index.js";
import { buildTools } from "./go-tools.js";
import { goSource, mustRun, ROOT } from "./process.js";

export const seed = Number(process.env.SEED ?? 20261220);

export function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed, numRuns });
}

/** Go's answer for each text, or null for one that it rejects. */
export async function ask(question, texts, env) {
  const options = { cwd: `${ROOT}test/tools`, input: JSON.stringify(texts), env };
  return JSON.parse(await mustRun(`${buildTools()}/oracle`, [question], options));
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

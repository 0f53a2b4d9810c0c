// Runs a script under each release and under the checkout, and accounts for every difference.
import fs from "node:fs";
import { ask, goFiles } from "../helpers/oracle.js";
import { goSource } from "../helpers/process.js";
import { checkout, isExact, releases } from "./builds.js";
import { CORRECTED, DECIDED } from "./corrections.js";

/** A few hundred files from all over Go's source, each as `{ name, source }`. */
export async function sampleFiles(count = Number(process.env.FILES ?? 300)) {
  const root = await goSource();
  const isPlain = (file) => !/\/(?:testdata|vendor|_\w+)\//.test(file) && fs.statSync(file).size < 12_000;
  const files = (await goFiles()).filter(isPlain);
  const picked = Array.from({ length: count }, (_, index) => files[Math.floor((index * files.length) / count)]);
  return picked.map((file) => ({ name: file.slice(root.length + 1), source: fs.readFileSync(file, "utf8") }));
}

/** `{ text }` for a script that ends well, and otherwise `{ error }`. */
export async function outcomeOf(build, source, script) {
  const transform = (file, api) => {
    const root = api.j(file.source);
    script(root, api);
    return root.toSource();
  };
  try {
    const { source: text } = await build.testing.applyTransform(transform, source, { includeGenerated: true });
    return { text };
  } catch (error) {
    return { error: error.message };
  }
}

/** What a release made, and the checkout does not. What an early release refused may now be made. */
export async function differencesIn(trial) {
  const now = await outcomeOf(checkout, trial.source, trial.script);
  const differences = [];
  for (const release of trial.releases ?? releases) {
    const old = await outcomeOf(release, trial.source, trial.script);
    if ((old.text !== undefined || isExact(release.name)) && old.text !== now.text)
      differences.push({ ...trial, release: release.name, old, now });
  }
  return differences;
}

/** Asserts that each difference is one of the listed corrections, and logs how many there are of each. */
export async function account(t, differences) {
  const corrections = { ...CORRECTED, ...DECIDED };
  const texts = differences.flatMap(({ source, old, now }) => [source, old.text ?? "", now.text ?? ""]);
  const shapes = await ask("shape", texts);
  const counts = {};
  const unexplained = [];
  for (const [index, difference] of differences.entries()) {
    const [original, old, now] = shapes.slice(3 * index, 3 * index + 3);
    const judged = { ...difference, original, old: { ...difference.old, ...old }, now: { ...difference.now, ...now } };
    const allowed = isExact(difference.release) ? [] : Object.entries(corrections);
    const [title] = allowed.find(([, applies]) => applies(judged)) ?? [];
    if (title === undefined) unexplained.push(describe(difference));
    else counts[title] = (counts[title] ?? 0) + 1;
  }
  t.log(counts);
  if (process.env.REPORT) fs.appendFileSync(process.env.REPORT, unexplained.map((each) => `${each}\n`).join(""));
  t.deepEqual(unexplained.slice(0, 20), [], `${unexplained.length} differences are not accounted for`);
}

function describe({ title, name, release, source, old, now }) {
  const result = now.text === undefined ? now.error.split("\n")[0] : changedLines(old.text ?? source, now.text);
  const made = old.error?.split("\n")[0] ?? changedLines(now.text ?? source, old.text);
  return `${title} in ${name}: ${release} gave ${JSON.stringify(made)}, and the checkout ${JSON.stringify(result)}`;
}

/** The first lines of a text that another does not have in their place. */
function changedLines(other, text) {
  const others = other.split("\n");
  const lines = text.split("\n");
  const first = lines.findIndex((line, index) => line !== others[index]);
  return lines.slice(first, first + 3).join("\n");
}

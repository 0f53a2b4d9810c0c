// Command lines, on a tree of the sample and of Go's files with guards. Programs read their output and their status.
import fs from "node:fs";
import test from "ava";
import { exec, goSource, mustRun, ROOT } from "../helpers/process.js";
import { makeTree } from "../helpers/tree.js";
import { withoutAdditions } from "./additions.js";
import { checkout, FIRST, LATEST, releases, THIRD } from "./builds.js";
import { sampleFiles } from "./compare.js";

const root = await goSource();
const guarded = await mustRun("sh", ["-c", 'grep -rl --include="*_string.go" "var x .1.struct" go net regexp'], {
  cwd: root,
});
const tree = { "go.mod": "module example.test/sample\n\ngo 1.26\n" };
for (const { name, source } of await sampleFiles()) tree[name] = source;
for (const folder of guarded
  .trim()
  .split("\n")
  .map((name) => name.replace(/[^/]*$/, "")))
  for (const name of fs.readdirSync(`${root}/${folder}`).filter((each) => each.endsWith(".go")))
    tree[folder + name] = fs.readFileSync(`${root}/${folder}${name}`, "utf8");
const cwd = makeTree(tree);

const COMMANDS = [
  [],
  ["--to", "map"],
  ["--check"],
  ["--strict", "--quiet"],
  ["--format", "json"],
  ["--format", "json", "--to", "map", "-t", "stringer-guard", "--exclude", "net"],
  ["--format", "sarif"],
  ["regexp/...", "go"],
  ["no-such-folder"],
  ["--no-such-flag"],
  ["--pin", "--format", "json"],
  ["-t", `${ROOT}examples/defer-in-loop.ts`, "--format", "json"],
];
/** The first release had none of these. */
const LATER_COMMANDS = [
  ["--list"],
  ["--audit", "--to", "map", "--format", "sarif"],
  ["--audit", "--format", "json"],
  ["-t", "equality-idioms", "--check"],
  ["--list", "--pin-with", "go"],
  ...[
    ["len($X) == 0 -> empty($X)"],
    ["fmt.Errorf($S) -> errors.New($S)", "--import", "errors"],
    ["$A != nil && $B -> both($A, $B)"],
    ["for $I := 0; $I < $N; $I++ { $$$B } -> for $I := range $N { $$$B }"],
    ["t.Fatal($$$A) -> t.Error($$$A); return"],
    ["defer $X.Close() -> "],
    ["panic($_)"],
  ].map((rule) => ["--format", "json", "-r", ...rule]),
];

/** A later release may add fields to JSON, and may word a message differently. */
function inShapeOf(old, now) {
  if (Array.isArray(old) && Array.isArray(now)) return now.map((each, index) => inShapeOf(old[index], each));
  if (typeof old !== "object" || typeof now !== "object" || !old || !now) return now;
  const isWording = (key) => /^(?:message|driver|notes)$/.test(key);
  return Object.fromEntries(
    Object.keys(old).map((key) => [key, isWording(key) ? old[key] : inShapeOf(old[key], now[key])]),
  );
}

/** A newer caution is a new finding about the same edit. */
function withoutNewFindings(report) {
  if (!report.findings) return report;
  const findings = report.findings.filter(({ code }) => code !== "check-edit");
  return { ...report, findings, summary: { ...report.summary, findings: findings.length } };
}

/** SARIF names the tool's version. */
function withoutVersion(result) {
  return { ...result, stdout: result.stdout.replace(/(?<="name": "stringer-migrate",\s+"version": )"[^"]+"/, '""') };
}

for (const args of [...COMMANDS, ...LATER_COMMANDS]) {
  test.serial(`stringer-migrate ${args.join(" ").replace(ROOT, "")}`, async (t) => {
    const now = await exec(process.execPath, [checkout.bin, ...args], { cwd });
    for (const release of releases.filter(({ name }) => name !== FIRST || COMMANDS.includes(args))) {
      const old = await exec(process.execPath, [release.bin, ...args], { cwd });
      t.is(now.status, old.status, now.stderr);
      if (release.name === LATEST) t.deepEqual(withoutVersion(now), withoutVersion(old));
      else if (release.name === THIRD) t.deepEqual(args.includes("--format") ? withoutAdditions(now, old) : now, old);
      else if (!args.includes("--format")) t.is(now.stdout, old.stdout, release.name);
      else {
        const report = JSON.parse(old.stdout);
        t.deepEqual(inShapeOf(report, withoutNewFindings(JSON.parse(now.stdout))), report, release.name);
      }
    }
  });
}

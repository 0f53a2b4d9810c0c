// The promise of --fix, with the compiler as the judge: what failed to compile still fails, and today's builds still work.
import { run } from "../../../dist/js/index.js";
import { goBuild, testWith } from "../../helpers/process.js";
import { randomFrom } from "../../helpers/random.js";
import { makeModule, read, writeFiles } from "../../helpers/tree.js";

const SEED = Number(process.env.SEED ?? 20261220);
const RUNS = Number(process.env.RUNS ?? 4);
const ARCHITECTURES = ["amd64", "386"];

/** Each is a weak assertion on the constants a and b. */
const WEAK = [
  "const _ = a - b",
  "const _ = a - 1",
  "const _ = a - b - 0",
  "const _ = int(a) - 1",
  "const _ = int(a) - int(b)",
  "const _ int = a - b",
  "const _ int64 = a - 1",
  "const _ = int(a - b)",
  "var _ = a - b",
  "var _ = a - 1",
  "var _ = int64(a - b)",
  "const _ = a == b",
  "var _ = a >= b",
  "const _ = a+1 == b+1 && a > 0",
  "var _ = map[bool]struct{}{a-b == 0: {}}",
  "const _ = uint8(a - b)",
  "const _ uint = a - b",
  "var _ [b - a]byte",
  "var _ [2 * (-a + b)]byte",
  "var _ = [a - b]struct{}{}",
  "var _ [0]struct{} = [a - b]struct{}{}",
  "var _ [0]int = [b - a]int{}",
  "var _ [8]byte = [a]byte{}",
  "var _ [a]struct{} = [b]struct{}{}",
];
const PLACES = ["@", "@", "func _() {\n@\n}", "func runs#() {\n@\n}"];
const GUARD = "func _() {\nvar x [3]struct{}\n_ = x[a-8]\n}";
const WIDE = ["0", "8", "9", "-1", "1<<31 - 1", "-1 << 31"];
const HUGE = [...WIDE, "1 << 40", "1<<63 - 1", "-1 << 63"];
const VALUES = {
  "": [...HUGE, "1 << 70"],
  int8: ["0", "8", "9", "-1", "127", "-128"],
  int: WIDE,
  int64: HUGE,
  uintptr: ["0", "8", "9", "1<<32 - 1"],
};
/** The value 8, as it is on every target and as it is on 64-bit ones. */
const STARTS = ["8", "8", "8", "4 << (^uint(0) >> 63)"];

/** Returns the ids of the cases that the compiler rejects, for each architecture. */
async function rejected(cwd) {
  const lines = read(cwd, "sites.go").split("\n");
  const builds = await Promise.all(ARCHITECTURES.map((GOARCH) => goBuild(cwd, { GOOS: "linux", GOARCH })));
  const idAt = ([, line]) => Number(/\b[ab](\d+)/.exec(lines[line - 1])[1]);
  return builds.map(({ stderr }) => new Set([...stderr.matchAll(/sites\.go:(\d+)/g)].map(idAt)));
}

function constantsFile(cases, valuesOf) {
  const lines = cases.flatMap((each) =>
    valuesOf(each).map((value, at) => `const ${"ab"[at]}${each.id} ${each.types[at]} = ${value}\n`),
  );
  return { "constants.go": `package demo\n\n${lines.join("")}` };
}

function moduleOf(cases) {
  const sites = `package demo\n\n${cases.map(({ code }) => code).join("\n\n")}\n`;
  return makeModule({ ...constantsFile(cases, ({ start }) => [start, "8"]), "sites.go": sites });
}

testWith("go")("whatever failed to compile before a fix still fails, on amd64 and on 386", async (t) => {
  const pick = randomFrom(SEED);
  const all = Array.from({ length: 150 * RUNS }, (_, id) => {
    const type = pick(["", ...Object.keys(VALUES)]);
    const line = pick(WEAK) + pick(["", " // exactly"]);
    const code = pick([...PLACES, ...PLACES, GUARD]).replace("@", line);
    const named = code.replace(/\b[ab]\b|#/g, (name) => (name === "#" ? id : name + id));
    return { id, types: [type, pick([type, ""])], start: pick(STARTS), code: named };
  });
  const brokenToday = await rejected(moduleOf(all));
  const cases = all.filter(({ id }) => !brokenToday.some((ids) => ids.has(id)));

  const old = moduleOf(cases);
  const fixed = { array: moduleOf(cases), map: moduleOf(cases) };
  for (const [to, cwd] of Object.entries(fixed)) {
    const { errors, findings, summary } = await run({ cwd, to, audit: true, fix: true, migrate: false, write: true });
    t.deepEqual([errors, await rejected(cwd)], [[], [new Set(), new Set()]]);
    t.true(summary.stats.fixed > cases.length / 3);
    t.true(findings.filter(({ message }) => message.includes("linux/386")).length > RUNS);
  }

  let failures = 0;
  for (let round = 0; round < 4; round++) {
    const constants = constantsFile(cases, ({ types }) => types.map((type) => pick(VALUES[type])));
    for (const cwd of [old, ...Object.values(fixed)]) writeFiles(cwd, constants);
    const before = await rejected(old);
    for (const [to, cwd] of Object.entries(fixed)) {
      for (const [at, after] of (await rejected(cwd)).entries()) {
        const weaker = cases.filter(({ id }) => before[at].has(id) && !after.has(id));
        t.deepEqual(weaker, [], `--to ${to} on ${ARCHITECTURES[at]}, in round ${round}`);
        failures += before[at].size;
      }
    }
  }
  t.true(failures > cases.length);
});

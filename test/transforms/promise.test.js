// The promise, with the Go compiler as the judge.
import { randomFrom } from "../helpers/random.js";
import fc from "fast-check";
import { run } from "../../dist/js/index.js";
import { goBuild, testWith } from "../helpers/process.js";
import { constantFiles, FIXED, program, site, START } from "../helpers/programs.js";
import { makeModule, read, readTree, writeFiles } from "../helpers/tree.js";

const SEED = Number(process.env.SEED ?? 20261220);
const RUNS = Number(process.env.RUNS ?? 4);

const idOn = (line) => Number(/\/\/ site (\d+)/.exec(line)?.[1] ?? NaN);

/** The compiler's first message for each site that it rejects. */
async function rejections(t, cwd) {
  const lines = read(cwd, "sites.go").split("\n");
  const { stderr } = await goBuild(cwd);
  const rejected = new Map();
  // The compiler leaves out a column past 255.
  for (const [, file, line, message] of stderr.matchAll(/^(\S+\.go):(\d+)(?::\d+)?: (.*)/gm)) {
    const id = file.endsWith("sites.go") ? idOn(lines[line - 1]) : NaN;
    if (Number.isNaN(id)) t.fail(`an error outside every site: ${file}:${line}: ${message}`);
    else if (!rejected.has(id)) rejected.set(id, message);
  }
  return rejected;
}

testWith("go")("a rewritten assertion compiles exactly when the old one did", async (t) => {
  const value = fc.integer({ min: 1, max: 7 });
  const changes = fc.array(fc.tuple(value, value, value, value), { minLength: 2, maxLength: 2 });
  const seen = { rewritten: 0, converted: 0, left: 0, accepted: 0, newlyRejected: 0 };

  for (const [sites, changed] of fc.sample(fc.tuple(fc.array(site, { minLength: 150, maxLength: 150 }), changes), {
    seed: SEED,
    numRuns: RUNS,
  })) {
    const tree = (asProbes) => makeModule({ ...FIXED, ...constantFiles(START), "sites.go": program(sites, asProbes) });
    const probes = await rejections(t, tree(true));
    const isVariable = (id) => probes.get(id)?.endsWith("is not constant") === true;
    const [old, array, map] = [tree(false), tree(false), tree(false)];
    const oldLines = read(old, "sites.go").split("\n");

    for (const [to, cwd] of Object.entries({ array, map })) {
      const { errors, findings } = await run({ cwd, to, write: true });
      t.deepEqual(errors, []);
      const rewritten = read(cwd, "sites.go")
        .split("\n")
        .filter((line) => /\[0\]struct|map\[bool\]/.test(line))
        .map(idOn);
      const left = findings
        .filter(({ code }) => code !== "kept-array")
        .map(({ line, code }) => [idOn(oldLines[line - 1]), code]);
      t.deepEqual(
        rewritten.filter(isVariable).map((id) => sites[id]),
        [],
        "rewritten, but not constant",
      );
      // A probe that fails on its values, by overflow for one, says nothing about constness.
      t.deepEqual(
        left.filter(([id, code]) => code !== "not-constant" || !probes.has(id)).map(([id]) => sites[id]),
        [],
        "left, but constant",
      );
      t.is(rewritten.length + left.length, sites.length);
      seen.rewritten += rewritten.length;
      seen.left += left.length;
    }

    // Converting gives what migrating straight to that form gave.
    const converted = [];
    for (const [to, other] of Object.entries({ array: map, map: array })) {
      const cwd = makeModule(readTree(other));
      const { errors, summary } = await run({ cwd, to, transforms: ["convert"], write: true });
      t.deepEqual(errors, []);
      seen.converted += summary.stats.assertions;
      converted.push(cwd);
    }
    t.is(read(converted[1], "sites.go"), read(map, "sites.go"));
    const trees = [old, array, map, converted[0]];

    let atStart;
    for (const values of [START, ...changed]) {
      for (const cwd of trees) writeFiles(cwd, constantFiles(values));
      const verdicts = await Promise.all(trees.map((cwd) => rejections(t, cwd)));
      const [before, ...after] = verdicts.map((rejected) => [...rejected.keys()].sort((a, b) => a - b));
      t.deepEqual(after, [before, before, before], `with the constants ${values}`);
      atStart ??= before;
      seen.accepted += sites.length - before.length;
      seen.newlyRejected += before.filter((id) => !atStart.includes(id)).length;
    }
  }
  t.log(seen);
  for (const [what, count] of Object.entries(seen))
    t.true(count > 20 * RUNS, `too few sites were ${what} to show anything`);
});

/** Each is some lines about the constants a and b. */
const IDIOMS = [
  "const _ = uint(a - b)\nconst _ = uint(b - a)",
  "var _ = uint8(a - b)\nconst _ = uint64((b) - a)",
  "const (\n_ = uint(a - b)\n_ = uint(b - a)\n)",
  "const (\nk# = 1\n_ = uint(a - b)\n_ = uint(b - a)\n)",
  "const _ = -uint(a - b)",
  "const _ = uint(a - b)",
];
const INTEGER_IDIOMS = [
  "var _ [a - b]byte\nvar _ [b - a]struct{}",
  "type _ [a - b]int\ntype _ [b - a]int",
  "var _ [a - b][b - a]int",
];
const KINDS = [
  {
    types: ["", ""],
    values: ["0", "3", "-3", "1 << 70"],
    idioms: [...IDIOMS, ...INTEGER_IDIOMS, "const _ uint = a - b\nconst _ uint = b - a", "const _ = -uint(a ^ b)"],
  },
  {
    types: ["int8", ""],
    values: ["0", "3", "-100", "100"],
    idioms: [...IDIOMS, ...INTEGER_IDIOMS, "const _ = -uint(a ^ b)"],
  },
  { types: ["uintptr", "uintptr"], values: ["0", "3", "8"], idioms: [...IDIOMS, ...INTEGER_IDIOMS] },
  { types: ["", ""], values: ["0.5", "1.5", "2.0", "2", "0.25"], idioms: [...IDIOMS, ...INTEGER_IDIOMS] },
  { types: ["float64", ""], values: ["0.5", "1.5", "2", "0.1"], idioms: IDIOMS },
  { types: ["ratio", "ratio"], values: ["0.5", "1.5", "2", "0.1", "0.100000001"], idioms: IDIOMS },
];

testWith("go")("a rewritten equality idiom compiles exactly when the old one did", async (t) => {
  const pick = randomFrom(SEED);
  const cases = Array.from({ length: 100 * RUNS }, (_, id) => {
    const { types, values, idioms } = pick(KINDS);
    const first = pick(values);
    const code = pick(idioms).replace(/\b[ab]\b|#/g, (name) => (name === "#" ? id : name + id));
    return {
      constants: `const a${id} ${types[0]} = ${first}\nconst b${id} ${types[1]} = ${pick([first, pick(values)])}\n`,
      code: pick([code, `func _() {\n${code}\n}`, `func runs${id}() {\n${code}\n}`]),
    };
  });
  const files = {
    "constants.go": `package demo\n\ntype ratio float32\n\n${cases.map(({ constants }) => constants).join("")}`,
    "sites.go": `package demo\n\n${cases.map(({ code }) => code).join("\n\n")}\n`,
  };
  const rejected = async (cwd) => {
    const lines = read(cwd, "sites.go").split("\n");
    const failing = [...(await goBuild(cwd)).stderr.matchAll(/sites\.go:(\d+)/g)].map(
      ([, line]) => /\b[ab](\d+)/.exec(lines[line - 1])[1],
    );
    return [...new Set(failing)].sort();
  };
  const before = await rejected(makeModule(files));
  t.true(before.length > cases.length / 10 && before.length < cases.length / 2);
  for (const to of ["array", "map"]) {
    const cwd = makeModule(files);
    const { errors, summary } = await run({ cwd, to, transforms: ["equality-idioms"], write: true });
    t.deepEqual([errors, await rejected(cwd)], [[], before]);
    t.true(summary.stats.assertions > cases.length * 0.75);
  }
});

const OPERANDS = [
  { types: ["", "int8", "uint8", "uintptr", "int64", "kind"], values: ["0", "3", "100", "'a'", "2.0", "1 << 6"] },
  { types: ["", "int8", "int64"], values: ["-3", "3", "-100", "100"] },
  { types: ["", "float64"], values: ["0.5", "2", "2.0", "1e2"] },
  { types: ["", "string"], values: ['"a"', '"b"'] },
  { types: ["", "bool"], values: ["true", "1 > 2"] },
];
const NUMERIC_SIDES = ["@", "(@)", "@ + 1", "@ - 1", "1 + @", "@ / 2", "-@", "@ * 2", "max(@, 1)", "0"];
const MAPS = ["a == b: {}, false: {}", "false: {}, (a == b): {}", "a != b: {}, false: {}"];

testWith("go")("a converted map compiles exactly when it did, and so does its way back", async (t) => {
  const pick = randomFrom(SEED);
  const cases = Array.from({ length: 150 * RUNS }, (_, id) => {
    const { types, values } = pick(OPERANDS);
    const type = pick(types);
    const first = pick(values);
    const sides = /["t]/.test(values[0]) ? ["@"] : NUMERIC_SIDES;
    const side = pick(sides);
    const spelt = { a: side.replace("@", `a${id}`), b: pick([side, pick(sides)]).replace("@", `b${id}`) };
    const keys = pick(MAPS).replace(/\b[ab]\b/g, (name) => spelt[name]);
    const keyword = pick(["const", "const", "const", "const", "var"]);
    const line = `_ = map[bool]struct{}{${keys}} // site ${id}`;
    return {
      names: `const a${id} ${type} = ${first}\n${keyword} b${id} ${pick([type, ""])} = ${pick([first, pick(values)])}\n`,
      code: pick([`var ${line}`, `func _() {\n${line}\n}`, `func runs${id}() {\n${line}\n}`]),
    };
  });
  const cwd = makeModule({
    "constants.go": `package demo\n\ntype kind uint16\n\n${cases.map(({ names }) => names).join("")}`,
    "sites.go": `package demo\n\n${cases.map(({ code }) => code).join("\n\n")}\n`,
  });
  const rejected = async () => [...(await rejections(t, cwd)).keys()].sort((a, b) => a - b);
  const before = await rejected();
  t.true(before.length > cases.length / 10 && before.length < cases.length * 0.7);
  for (const to of ["array", "map"]) {
    const { errors, summary } = await run({ cwd, to, transforms: ["convert"], write: true });
    t.deepEqual([errors, await rejected()], [[], before]);
    t.true(summary.stats.assertions > cases.length / 10);
  }
});

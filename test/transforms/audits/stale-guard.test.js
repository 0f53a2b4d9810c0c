// stale-guard, with the real generators as judges.
import fs from "node:fs";
import path from "node:path";
import { run } from "../../../dist/js/index.js";
import { generators, withTool } from "../../helpers/generators.js";
import { cliJson, exec, goSource, mustRun, places, testWith } from "../../helpers/process.js";
import { GO_MOD, makeModule, makeTree, read, writeFiles } from "../../helpers/tree.js";

const goTest = testWith("go");
const tagged = (constraint, code) => `//go:build ${constraint}\n\npackage demo\n\n${code}\n`;
const ENUM = (more) => `package demo\n\ntype T int\n\nconst (\n\tA T = iota\n\tB\n${more})\n`;
/** Constants that are added after generating. Each has a name that starts with New. */
const ADDED = {
  "t.go": ENUM(
    "\tNewNext\n\t_\n\tNewAlias T = A\n\tNewDerived = B + 20\n\tNewRepeat\n\tNewConverted = T(30)\n\tNewOther int = 1\n\tNewX, NewY T = 40, 1 << 6\n",
  ),
  "more.go": "package demo\n\nconst NewElsewhere T = 50\n",
  "spelt.go": "package demo\n\nconst NewTight T=60\n\nconst NewAside T /* c */ = 61\n\nconst NewApart = T\t(62)\n",
  "more_test.go": "package demo\n\nconst NewInTest T = 51\n",
  "more_plan9.go": "package demo\n\nconst NewOnPlan9 T = 52\n",
  "tagged.go": tagged("extra", "const NewTagged T = 53"),
  "untagged.go": tagged("!extra", "const NewUntagged T = 54"),
  "newer.go": tagged("go1.22", "const NewSinceGo22 T = 56"),
  "older.go": tagged("!go1.22", "const NewBeforeGo22 T = 57"),
  "later.go": tagged("go1.99", "const NewInLaterGo T = 58"),
  "sooner.go": tagged("!go1.99", "const NewUntilLaterGo T = 59"),
  "plus.go": "// +build plan9\npackage demo\n\nconst NewUnderComment T = 63\n",
  "gen.go": tagged("ignore", "const NewIgnored T = 55"),
};

for (const [tool, ...args] of [
  ["stringer"],
  ["stringer", "-tags", "extra"],
  ["stringer", "t.go"],
  ["enumer"],
  ["enumer", "t.go"],
]) {
  goTest(`stale-guard names just what ${[tool, ...args].join(" ")} adds when it is run again`, async (t) => {
    const generate = async (cwd) =>
      mustRun(`${await generators()}/${tool}`, ["-type=T", "-output", "out.go", ...args], { cwd });
    const stale = async (cwd) =>
      (await run({ cwd, audit: true })).findings.map(({ message }) => message.split(" ")[0]).sort();
    const cwd = makeModule({ "t.go": ENUM("") });
    await generate(cwd);
    t.deepEqual(await stale(cwd), []);
    writeFiles(cwd, ADDED);
    const reported = await stale(cwd);
    await run({ cwd, to: "map", write: true });
    t.deepEqual(await stale(cwd), reported);

    await generate(cwd);
    t.deepEqual(
      reported,
      read(cwd, "out.go")
        .match(/(?<=_ = x\[)New\w+/g)
        .sort(),
    );
    t.deepEqual(await stale(cwd), []);
  });
}

const stale = async (cwd) =>
  (await run({ cwd, audit: true })).findings.map(({ path, message }) => `${path} ${message.split(" ")[0]}`);
const stringer = async (cwd, output, env) =>
  mustRun(`${await generators()}/stringer`, ["-type=T", "-output", output], { cwd, env });
const constants = (...names) =>
  `package demo\n\nconst (\n\tFirst T = iota\n${names.map((each) => `\t${each}\n`).join("")})\n`;
const TYPE = "package demo\n\ntype T int\n";

goTest("an enum with a file and a guard for each system is stale only where a constant is added", async (t) => {
  const cwd = makeModule({ "t.go": TYPE, "t_linux.go": constants("Hup"), "t_windows.go": constants("Break") });
  for (const GOOS of ["linux", "windows"]) await stringer(cwd, `out_${GOOS}.go`, { GOOS });
  t.deepEqual(await stale(cwd), []);
  writeFiles(cwd, { "t_windows.go": constants("Break", "Close"), "u_linux.go": "package demo\n\nconst Usr T = 9\n" });
  t.deepEqual(await stale(cwd), ["t_windows.go Close", "u_linux.go Usr"]);
});

goTest("one guard for several systems is stale only if it is fresh on none", async (t) => {
  const cwd = makeModule({ "t.go": TYPE, "t_linux.go": constants(), "t_windows.go": constants("Break") });
  await stringer(cwd, "out.go", { GOOS: "linux" });
  t.deepEqual(await stale(cwd), []);
  writeFiles(cwd, { "t_linux.go": constants("Hup") });
  t.deepEqual(await stale(cwd), ["t_linux.go Hup", "t_windows.go Break"]);
});

goTest("a guard that was made with tags from GOFLAGS is held against the files that it shows were read", async (t) => {
  const behind = (constraint, ...names) => `//go:build ${constraint}\n\n${constants(...names)}`;
  const cwd = makeModule({ "t.go": TYPE, "on.go": behind("mine", "On"), "off.go": behind("!mine", "Off") });
  await mustRun(`${await generators()}/enumer`, ["-type=T"], { cwd, env: { GOFLAGS: "-tags=mine" } });
  t.deepEqual(await stale(cwd), []);
  writeFiles(cwd, { "on.go": behind("mine", "On", "More") });
  t.deepEqual(await stale(cwd), ["on.go More"]);
});

goTest("tests count only for a type that has no constant without them, whatever the output's name", async (t) => {
  const extra = { "extra_test.go": "package demo\n\nconst Extra T = 9\n" };
  const mixed = makeModule({ "t.go": TYPE, "c.go": constants(), ...extra });
  await stringer(mixed, "out_test.go");
  t.notRegex(read(mixed, "out_test.go"), /Extra/);
  t.deepEqual(await stale(mixed), []);

  const testsOnly = makeModule({ "t.go": TYPE, "c_test.go": constants() });
  await stringer(testsOnly, "out_test.go");
  writeFiles(testsOnly, extra);
  t.deepEqual(await stale(testsOnly), ["extra_test.go Extra"]);
  await stringer(testsOnly, "out_test.go");
  t.regex(read(testsOnly, "out_test.go"), /Extra/);
});

goTest("each of many types in one package is held against its own guard", async (t) => {
  const types = Array.from({ length: 30 }, (_, at) => `T${at}`);
  const source = (more) =>
    `package demo\n\n${types.map((each) => `type ${each} int\n\nconst (\n\t${each}A ${each} = iota\n${more(each)})\n`).join("\n")}`;
  const cwd = makeModule({ "t.go": source(() => "") });
  await mustRun(`${await generators()}/stringer`, [`-type=${types.join(",")}`], { cwd });
  writeFiles(cwd, { "t.go": source((type) => (type.endsWith("7") ? `\t${type}B\n` : "")) });
  t.deepEqual(await stale(cwd), ["t.go T7B", "t.go T17B", "t.go T27B"]);
});

const generate = async (cwd) => mustRun("go", ["generate"], { cwd, env: await withTool() });
const directive = (command) => ({ "gen.go": `package demo\n\n//go:generate ${command}\n` });
const OTHER = "package demo\n\ntype U int\n\nconst (\n\tU0 U = iota\n\tU1\n)\n";

for (const [before, after, expected] of [
  ["stringer -type=T", "stringer -type=T,U", ["u.go U0", "u.go U1"]],
  ["enumer -type=T", "enumer -type T,U", ["u.go U0", "u.go U1"]],
  ["stringer -type=T", 'sh -c "stringer -type=T -tags extra && true"', ["on.go On"]],
  ["stringer -type=T t.go", "stringer -type=T", ["off.go Off"]],
]) {
  goTest(`a guard from ${before} is held against the directive, which is now ${after}`, async (t) => {
    const behindTags = { "on.go": tagged("extra", "const On T = 7"), "off.go": tagged("!extra", "const Off T = 8") };
    const cwd = makeModule({ "t.go": ENUM(""), "u.go": OTHER, ...behindTags, ...directive(before) });
    await generate(cwd);
    t.deepEqual(await stale(cwd), []);
    writeFiles(cwd, directive(after));
    t.deepEqual(await stale(cwd), expected);
    await generate(cwd);
    t.deepEqual(await stale(cwd), []);
  });
}

goTest("types that stringer parts between a file and a test file are not missing from either", async (t) => {
  const cwd = makeModule({ "t.go": ENUM(""), "u_test.go": OTHER, ...directive("stringer -type=T,U") });
  await generate(cwd);
  t.regex(read(cwd, "u_string_test.go"), /U1/);
  t.deepEqual(await stale(cwd), []);
});

goTest("the header tells what a variable in the directive stood for", async (t) => {
  const cwd = makeModule({ "t.go": ENUM(""), ...directive("stringer -output out.go -type=$KINDS") });
  await stringer(cwd, "out.go");
  writeFiles(cwd, { "t.go": ENUM("\tC\n") });
  t.deepEqual(await stale(cwd), ["t.go C"]);
});

goTest("any files of a package bring its stale guard to light, once", async (t) => {
  const cwd = makeModule({ "t.go": ENUM(""), "c.go": "package demo\n" });
  await stringer(cwd, "out.go");
  writeFiles(cwd, { "t.go": ENUM("\tC\n") });
  for (const paths of [["c.go"], ["t.go"], ["out.go"], ["c.go", "t.go"], ["."]])
    t.deepEqual(places((await run({ cwd, audit: true, paths })).findings), ["t.go:8 stale-guard"]);
});

goTest("worker threads report a constant once, and a script's repeats stay", async (t) => {
  const script = `import { isMainThread } from "node:worker_threads";
export default async ({ path }, { report, stats }) => {
  if (!isMainThread) stats("in workers");
  else await new Promise((resolve) => setTimeout(resolve, 250));
  if (path === "t.go") for (const message of ["again", "again"]) report(message);
};\n`;
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`f${at}.go`, "package demo\n"]));
  const cwd = makeModule({ ...many, "t.go": ENUM(""), "s.mjs": script });
  await stringer(cwd, "out.go");
  writeFiles(cwd, { "t.go": ENUM("\tC\n") });
  const { findings, summary } = await cliJson(cwd, ["--audit", "-t", "s.mjs", "-j", "2"]);
  t.true(summary.stats["in workers"] > 0);
  t.deepEqual(places(findings), ["t.go:1 report", "t.go:1 report", "t.go:8 stale-guard"]);
});

goTest("stringer's output from before guards is stale, under each header that it has had", async (t) => {
  const cwd = makeModule({ "t.go": ENUM("") });
  await stringer(cwd, "out.go");
  const unguarded = read(cwd, "out.go").replace(/^func _\(\) \{[^]*?^\}\n/m, "");
  for (const header of [
    '// Code generated by "stringer -type=T"; DO NOT EDIT.',
    '// Code generated by "stringer -type=T"; DO NOT EDIT',
    "// generated by stringer -type=T; DO NOT EDIT",
  ]) {
    writeFiles(cwd, { "out.go": unguarded.replace(/.*/, header) });
    t.deepEqual(places((await run({ cwd, audit: true })).findings), ["out.go:3 stale-guard"]);
  }
  await stringer(cwd, "out.go");
  t.deepEqual(await stale(cwd), []);
});

goTest("an enumer constant is missing if it is counted from a named base, and not if it repeats a value", async (t) => {
  const source = (more) => `${TYPE}\nconst (\n\tA T = base + iota\n${more})\n`;
  const base = { "base.go": "package demo\n\nconst base = 100\n" };
  const cwd = makeModule({ "t.go": source(""), ...base, ...directive("enumer -type=T") });
  await generate(cwd);
  writeFiles(cwd, { "t.go": source("\tB\n\tSame T = base\n") });
  t.deepEqual(await stale(cwd), ["t.go B"]);
  await generate(cwd);
  t.deepEqual(read(cwd, "t_enumer.go").match(/(?<=_ = x\[)\w+/g), ["A", "B"]);
});

goTest("an enumer constant is missing though each system gives it another value", async (t) => {
  const cwd = makeModule({ "t.go": ENUM(""), ...directive("enumer -type=T") });
  await generate(cwd);
  writeFiles(cwd, { "on.go": tagged("unix", "const C T = 7"), "off.go": tagged("!unix", "const C T = 8") });
  t.deepEqual(await stale(cwd), ["off.go C", "on.go C"]);
});

goTest("a toolchain line counts only if GOTOOLCHAIN lets Go switch, wherever that is set", async (t) => {
  const cwd = makeModule({ "t.go": ENUM("") });
  await stringer(cwd, "out.go");
  writeFiles(cwd, { "go.mod": `${GO_MOD}\ntoolchain go1.99.0\n`, "later.go": tagged("go1.99", "const Later T = 9") });
  const real = path.dirname(await goSource());
  for (const [inGoEnv, inUserFile, GOTOOLCHAIN] of [
    ["GOTOOLCHAIN=local", "", ""],
    ["GOTOOLCHAIN=path\nGOTOOLCHAIN=local", "", ""],
    ["", "", ""],
    ["GOTOOLCHAIN=path", "GOTOOLCHAIN=path\nGOTOOLCHAIN=local", ""],
    ["GOTOOLCHAIN=path", "GOTOOLCHAIN=", ""],
    ["GOTOOLCHAIN=local", "GOTOOLCHAIN=local", "path"],
  ]) {
    const GOROOT = makeTree({ "go.env": inGoEnv, user: inUserFile });
    for (const name of ["src", "pkg", "VERSION"]) fs.symlinkSync(`${real}/${name}`, `${GOROOT}/${name}`);
    const env = { GOROOT, GOENV: `${GOROOT}/user`, GOTOOLCHAIN };
    const switches = (await exec("go", ["version"], { cwd, env })).stderr.includes("go1.99.0");
    const { findings } = await cliJson(cwd, ["--audit"], { env });
    t.deepEqual(places(findings), switches ? ["later.go:5 stale-guard"] : [], JSON.stringify([inGoEnv, inUserFile]));
  }
});

// stale-guard, with the real generators as judges.
import { run } from "../../../dist/js/index.js";
import { generators } from "../../helpers/generators.js";
import { mustRun, testWith } from "../../helpers/process.js";
import { makeModule, read, writeFiles } from "../../helpers/tree.js";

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

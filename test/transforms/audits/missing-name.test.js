// missing-name. Each case is a package. The compiled String method judges every finding.
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { cli, cliJson, mustRun, places, testWith } from "../../helpers/process.js";
import { makeModule, writeFiles } from "../../helpers/tree.js";

const ENABLED = { audit: true, enable: ["missing-name"] };
const group = (...specs) => `type Stage int\n\nconst (\n${specs.join("\n")}\n)\n`;
const STAGES = group("Fetch Stage = iota", "Decode", "Retire");
const FROM_ONE = group("Fetch Stage = iota + 1", "Decode", "Retire");
const method = (body) => `func (s Stage) String() string {\n${body}\n}\n`;
const CASES = 'case Fetch: return "fetch"\ncase Decode: return "decode"';
const orElse = (rest) => method(`switch s {\n${CASES}\n}\n${rest}`);
const SWITCH = orElse('return "unknown"');
const SLICE = 'var names = []string{"fetch", "decode"}\n';
const MAP = 'var names = map[Stage]string{Fetch: "fetch", Decode: "decode"}\n';
const LOOKUP = method("return names[s]");
const withThird = (spec) => group("Fetch Stage = iota", "Decode", spec) + SWITCH;

/** In each of these, Retire alone has no name. */
const REPORTED = {
  switch: STAGES + SWITCH,
  "default that panics": STAGES + method(`switch s {\n${CASES}\ndefault: panic(fmt.Sprint(int(s)))\n}`),
  "switch with no value":
    STAGES + method('switch {\ncase s == Fetch: return "f"\ncase s == Decode: return "d"\n}\nreturn "?"'),
  "switch that assigns":
    STAGES + method('text := "???"\nswitch s {\ncase Fetch: text = "f"\ncase Decode: text = "d"\n}\nreturn text'),
  "chain of ifs": STAGES + method('if s == Fetch { return "f" } else if Decode == s { return "d" }\nreturn ""'),
  "pointer receiver": `${STAGES}func (s *Stage) String() string {
    if s == nil { return "<nil>" }\nswitch *s {\n${CASES}\n}\nreturn "invalid" }`,
  "formatted number": STAGES + orElse('return fmt.Sprintf("Stage(%d)", s)'),
  "joined number": STAGES + orElse('return "stage " + strconv.Itoa(int(s))'),
  "formatted type": STAGES + orElse('return fmt.Sprintf("%T(%d)", s, s)'),
  "renamed import": `import f "fmt"\n${STAGES + orElse('return f.Sprintf("Stage(%d)", s)')}`,
  "one of two": group("Fetch Stage = iota + 1", "Retire") + method('if s == Fetch { return "f" }\nreturn "unknown"'),
  "bare number": STAGES + orElse("return strconv.FormatInt(int64(s), 10)"),
  "constant as the fallback": `${STAGES}const other = "unknown"\n${orElse("return other")}`,
  "fallback that names another": group("Fetch Stage = iota", "Decode", "Idle", "Retire") + orElse('return "idle"'),
  slice: STAGES + SLICE + LOOKUP,
  "array of a fixed length": `${STAGES}var names = [3]string{"fetch", "decode"}\n${LOOKUP}`,
  "gap in a keyed array": `${group("Fetch Stage = iota", "Retire", "Decode", "Wait")}
    var names = [...]string{Fetch: "fetch", Decode: "decode", "wait"}\n${LOOKUP}`,
  "gap at zero": `${group("Retire Stage = iota", "Fetch", "Decode")}var names = [10]string{Fetch: "f", Decode: "d"}
    ${method('if name := names[s]; name != "" { return name }\nreturn "unknown"')}`,
  "checked index":
    STAGES + SLICE + method("if s < 0 || s >= Stage(len(names)) { return strconv.Itoa(int(s)) }\nreturn names[s]"),
  "outdated limit": STAGES + SLICE + method('if s > Decode { return "unknown" }\nreturn names[s]'),
  offset: FROM_ONE + SLICE + method("return names[s-Fetch]"),
  "offset in a variable":
    FROM_ONE + SLICE + method('if i := int(s) - 1; i < len(names) { return names[i] }\nreturn "unknown"'),
  "local table": STAGES + method('names := [...]string{"fetch", "decode"}\nreturn names[s]'),
  "literal table": STAGES + method('return []string{"fetch", "decode"}[s]'),
  map: STAGES + MAP + method('name, ok := names[s]\nif !ok { name = "unknown" }\nreturn name'),
  "table of structs": `${STAGES}var info = map[Stage]struct{ name string }{Fetch: {"f"}, Decode: {"d"}}
    ${method("return info[s].name")}`,
  "table that others read": `${STAGES + SLICE + LOOKUP}var byName = map[string]int{}
    func init() { for i := range names { byName[names[i]] = len(names) } }
    func other() { names := []string{""}; names[0] = "local" }`,
  "string constants": `type Stage string\nconst (\nFetch Stage = "f"\nDecode Stage = "d"\nRetire Stage = "r"\n)\n${SWITCH}`,
  "converted constants": group("Fetch = Stage(iota)", "Decode", "Retire") + SWITCH,
  "inclusive limit": `${STAGES + SWITCH}func valid(s Stage) bool { return s <= Retire }`,
  "three files": { "a.go": STAGES, "b.go": LOOKUP, "c.go": MAP },
  "one file with a build tag": { "a.go": `//go:build !plan9\n\npackage demo\n\n${STAGES + SWITCH}` },
};

const NOT_REPORTED = {
  "all named": `${STAGES}var names = []string{"fetch", "decode", "retire"}\n${LOOKUP}`,
  "empty case": STAGES + method(`switch s {\n${CASES}\ncase Retire:\n}\nreturn "unknown"`),
  "case by number": STAGES + method(`switch s {\n${CASES}\ncase 2: return "retire"\n}\nreturn "unknown"`),
  "test before the table": STAGES + SLICE + method('if s == Retire { return "r" }\nreturn names[s]'),
  "same value": withThird("Retire Stage = Decode"),
  "less than half": group("Fetch Stage = iota", "Decode", "Retire", "Wait", "Flush") + SWITCH,
  "group of its own": `${withThird("")}const Retire Stage = 5`,
  "another type": withThird("Retire int = 2"),
  "unknown value": `${withThird("Retire Stage = Stage(^uint(0) >> 1)")}`,
  count: withThird("NumStages"),
  "count by its comment": withThird("Stages // must be last"),
  "count by its use": `${withThird("Stages")}var seen [Stages]bool`,
  "bound by its use": `${withThird("Beyond")}func valid(s int) bool { return s < int(Beyond) }`,
  "count before an alias": withThird("NumStages\nUsual Stage = Fetch"),
  "count in capitals": withThird("NUMSTAGES"),
  "count that starts like the type": `type T int\nconst (\nFetch T = iota\nDecode\nTotalKinds\n)\n${SWITCH.replace("Stage", "T")}`,
  "mirrored bound": `${withThird("Stages")}func valid(s Stage) bool { return Stages > s }`,
  modulus: `${withThird("Stages")}func next(s Stage) Stage { return (s + 1) % Stages }`,
  "end of a loop": `${withThird("Stages")}func each() { for s := Fetch; s != Stages; s++ {} }`,
  "index that wraps": `type Stage uint8\nconst (\nFetch Stage = iota\nDecode\nRetire Stage = 255\n)
    var names = []string{"retire", "fetch", "decode"}\n${method("return names[s+1]")}`,
  "conversion that wraps":
    group("Fetch Stage = iota", "Decode", "Retire Stage = -1") +
    method('switch uint8(s) {\ncase 0, 1, 255: return "x"\n}\nreturn "?"'),
  "name from Error": `${STAGES + orElse("return fmt.Sprint(s)")}func (Stage) Error() string { return "retire" }`,
  "variable like a package": `${STAGES + orElse("return conv.Itoa(int(s))")}var conv struct{ Itoa func(int) string }`,
  "another base": STAGES + orElse("return strconv.FormatInt(int64(s), 36)"),
  quantity: group("Fetch Stage = -1", "Decode Stage = 0", "Usual Stage = 3") + orElse("return strconv.Itoa(int(s))"),
  "negated name": group("Fetch Stage = iota", "Decode", "NotSupported") + orElse('return "unsupported"'),
  "second of two": group("Good Stage = iota", "Broken") + method('if s == Good { return "good" }\nreturn "bad"'),
  "table filled in a select": `${STAGES + MAP + LOOKUP}func fill(c chan string) { select { case names[Retire] = <-c: } }`,
  "bound in the middle": group("Fetch Stage = iota", "LateBegin", "Decode") + SWITCH,
  "unexported among exported": withThird("stages"),
  "shifted flag": withThird("Direct Stage = 3 << 5"),
  "numbered flag": withThird("Direct Stage = 0x80"),
  "numbered flags": group("Retire Stage = 1", "Fetch Stage = 2", "Decode Stage = 4") + SWITCH,
  "mask by its use": `${withThird("Low Stage = 31")}func low(s Stage) Stage { return s & Low }`,
  "zero that means no value": group("NoStage Stage = iota", "Fetch", "Decode") + orElse('return "?"'),
  "zero that prints as nothing": group("Plain Stage = iota", "Fetch", "Decode") + orElse('return ""'),
  "question mark as a name": group("Fetch Stage = iota", "Decode", "Optional") + orElse('return "?"'),
  "old generated method": {
    "a.go": STAGES,
    "b.go": `// generated by stringer -type=Other; DO NOT EDIT\n\npackage demo\n\n${SWITCH}`,
  },
  "fallback is the name": STAGES + orElse('return "retire"'),
  "fallback may be the name": STAGES + orElse('return "v2"'),
  "fallback is a symbol": STAGES + orElse('return "<="'),
  "fallback shares a word": withThird("StageUnknownKind"),
  "number is the name": group("Fetch Stage = iota", "Decode", "Stage2") + orElse('return fmt.Sprintf("stage%d", s)'),
  "number with a unit": STAGES + orElse('return fmt.Sprintf("%dx", s)'),
  "value as a character": STAGES + orElse('return fmt.Sprintf("(%c)", s)'),
  "name for a range": STAGES + SLICE + method("if s > Decode { return strconv.Itoa(int(s)) }\nreturn names[s]"),
  "bit test": STAGES + orElse('if s&2 != 0 { return "bad" }\nreturn "unknown"'),
  delegation: `${STAGES + orElse("return late(s)")}func late(Stage) string { return "retire" }`,
  "changed receiver": STAGES + SLICE + method("if s > Decode { s-- }\nreturn names[s]"),
  "variable in a case": `${STAGES}var late = Retire
    ${method(`switch s {\n${CASES}\ncase late: return "late"\n}\nreturn "unknown"`)}`,
  "second table": `${STAGES + MAP}var more = map[Stage]string{Retire: "retire"}
    ${method("if name, ok := names[s]; ok { return name }\nreturn more[s]")}`,
  "table filled in init": { "a.go": STAGES + MAP + LOOKUP, "b.go": 'func init() { names[Retire] = "retire" }' },
  "table that grows": `${STAGES + SLICE + LOOKUP}func init() { names = append(names, "retire") }`,
  "table that is passed on": `${STAGES + MAP + LOOKUP}var _ = fill(names)
    func fill(m map[Stage]string) int { m[Retire] = "retire"; return 0 }`,
  "element whose address is taken": `${STAGES}var names = [3]string{"fetch", "decode"}\n${LOOKUP}var p = &(names[2])`,
  "local table that is filled": STAGES + method('names := [3]string{"f", "d"}\nnames[2] = "r"\nreturn names[s]'),
  "table for one system": { "a.go": STAGES + LOOKUP, "b_linux.go": SLICE },
  "method for one system": { "a.go": STAGES, "b_linux.go": SWITCH },
  "method in a test": { "a.go": STAGES, "a_test.go": SWITCH },
  "generated method": { "a.go": STAGES, "b.go": `// Code generated by gen. DO NOT EDIT.\n\npackage demo\n\n${SWITCH}` },
  "ignored constant": withThird("Retire // stringer-migrate:ignore"),
  "ignored code": withThird("// stringer-migrate:ignore-only missing-name never printed\nRetire"),
};

const folderOf = (title) => title.replaceAll(" ", "_");

function fileOf(code) {
  const imports = ["fmt", "strconv"].filter((name) => code.includes(`${name}.`)).map((name) => `import "${name}"\n`);
  return /^package /m.test(code) ? code : `package demo\n\n${imports.join("")}${code}\n`;
}

function moduleOf(cases, lineEnd = "\n") {
  const files = Object.entries(cases).flatMap(([title, each]) =>
    Object.entries(typeof each === "string" ? { "a.go": each } : each).map(([name, code]) => [
      `${folderOf(title)}/${name}`,
      fileOf(code).replaceAll("\n", lineEnd),
    ]),
  );
  return makeModule(Object.fromEntries(files));
}

for (const lineEnd of ["\n", "\r\n"]) {
  test(`reports just the constants that have no name, with ${JSON.stringify(lineEnd)}`, async (t) => {
    const { findings, errors } = await run({ ...ENABLED, cwd: moduleOf({ ...REPORTED, ...NOT_REPORTED }, lineEnd) });
    t.deepEqual(errors, []);
    t.deepEqual(
      findings.map(({ path, message }) => `${path} ${message.split(" ")[0]}`).sort(),
      Object.keys(REPORTED)
        .map((title) => `${folderOf(title)}/a.go Retire`)
        .sort(),
    );
  });
}

testWith("go")("every case compiles, and a reported constant prints as an undeclared value does", async (t) => {
  const cwd = moduleOf({ ...REPORTED, ...NOT_REPORTED });
  const folders = Object.keys(REPORTED).map(folderOf);
  const undeclared = (folder) => (folder === "string_constants" ? '"x"' : 9);
  const print = (folder, value) => `text(func() string { s := ${folder}_.Stage(${value}); return s.String() })`;
  const compare = (folder) =>
    `fmt.Println("${folder}", ${print(folder, `${folder}_.Retire`)} == ${print(folder, undeclared(folder))})`;
  writeFiles(cwd, {
    "main.go": `package main
      import ("fmt"; "strings"; ${folders.map((each) => `${each}_ "example.test/demo/${each}"`).join("; ")})
      // text returns the result with no digits, and "" for a panic.
      func text(f func() string) string {
        defer func() { recover() }()
        return strings.NewReplacer("2", "", "9", "").Replace(f())
      }
      func main() {\n${folders.map(compare).join("\n")}\n}`,
  });
  await mustRun("go", ["build", "./..."], { cwd, env: { GOOS: "linux" } });
  t.is(await mustRun("go", ["run", "."], { cwd }), folders.map((folder) => `${folder} true\n`).join(""));
});

test("is off unless it is enabled", async (t) => {
  t.like(await run({ audit: true, cwd: moduleOf({ demo: REPORTED.switch }) }), { findings: [], errors: [] });
});

test("a run on any one file of the package reports the constant", async (t) => {
  const cwd = moduleOf({ demo: REPORTED["three files"] });
  for (const name of ["a.go", "b.go", "c.go"]) {
    const { findings } = await run({ ...ENABLED, cwd, paths: [`demo/${name}`] });
    t.deepEqual(places(findings), ["demo/a.go:8 missing-name"]);
    t.is(findings[0].message, "Retire has no name in Stage.String, at b.go:3; add one");
  }
});

test("a table that a broken declaration mentions may be changed there", async (t) => {
  const cwd = moduleOf({ demo: { "a.go": STAGES + MAP + LOOKUP, "b.go": "func init() { names[Retire] = }" } });
  t.deepEqual((await run({ ...ENABLED, cwd, disable: ["syntax-error"] })).findings, []);
});

test("worker threads report a constant once", async (t) => {
  const cwd = moduleOf({ demo: REPORTED["three files"] });
  // The script is slow on the main thread, so that workers seem worth starting.
  const script = `import { isMainThread } from "node:worker_threads";
    export default async (_, { stats }) =>
      isMainThread ? new Promise((resolve) => setTimeout(resolve, 250)) : stats("in workers");`;
  const many = Array.from({ length: 40 }, (_, index) => [`demo/f${index}.go`, "package demo\n"]);
  writeFiles(cwd, { ...Object.fromEntries(many), "s.mjs": script });
  const { findings, summary } = await cliJson(cwd, ["--audit", "--enable", "missing-name", "-t", "s.mjs", "-j", "2"]);
  t.true(summary.stats["in workers"] > 0);
  t.deepEqual(places(findings), ["demo/a.go:8 missing-name"]);
});

test("SARIF describes the code", async (t) => {
  const args = ["--audit", "--enable", "missing-name", "--format", "sarif"];
  const [{ tool, results }] = JSON.parse((await cli(moduleOf({ demo: REPORTED.switch }), args)).stdout).runs;
  t.like(results, [{ ruleId: "missing-name", level: "warning" }]);
  t.regex(tool.driver.rules[0].shortDescription.text, /hand-written/);
});

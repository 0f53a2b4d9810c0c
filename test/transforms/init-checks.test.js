import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, exec, goBuild, places, testWith } from "../helpers/process.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

const goTest = testWith("go", "gofmt");
const constants = (n) => ({
  "n.go": `package demo\n\nconst n, half, name = ${n}, ${n / 2}, "${"x".repeat(n)}"\n\ntype flag bool\n\nconst low, high = n < 4, flag(n > 4)\n\nvar v = 1\n`,
});
const move = (cwd, options) => run({ cwd, transforms: ["init-checks"], write: true, ...options });
const inInit = (body, imports = "") =>
  `package demo\n\n${imports}func init() {\n${body.replace(/^(?=.)/gm, "\t")}\n}\n`;
const check = (condition, stop = 'panic("m")') => `if ${condition} {\n\t${stop}\n}`;

goTest("a moved check stops the build for just the values at which it stopped the program", async (t) => {
  const failsAt = {
    "n != 4": [3, 5],
    "4 != n+0": [3, 5],
    "n == 3": [3],
    "n < 4": [3],
    "n <= 3": [3],
    "n > 4": [5],
    "(n >= 5)": [5],
    "n < 4 || n > 4": [3, 5],
    "!(n == 4)": [3, 5],
    "!(n > 3 && n != 6)": [3],
    "n != 4 && n != 5": [3],
    'name != "xxxx"': [3, 5],
    'name < "xxxx"': [3],
    "half > 2.25": [5],
    low: [3],
    "low || high": [3, 5],
    "!(!high)": [5],
    "high && n > 0": [5],
    "low != false": [3],
  };
  const conditions = Object.keys(failsAt);
  const cwd = makeModule({
    ...constants(4),
    ...Object.fromEntries(conditions.map((each, at) => [`c${at}.go`, inInit(check(each))])),
  });
  t.like(await move(cwd), { errors: [], findings: [], summary: { changed: conditions.length } });
  for (const n of [3, 4, 5]) {
    writeFiles(cwd, constants(n));
    const { stderr } = await goBuild(cwd);
    const failing = conditions.filter((_, at) => stderr.includes(`c${at}.go:`));
    t.deepEqual(
      failing,
      conditions.filter((each) => failsAt[each].includes(n)),
    );
  }
});

const IMPORTS =
  'import ("errors"; "fmt"; "log"; "os"; "runtime"; "strconv")\n\nvar _, _, _, _, _, _ = errors.New, fmt.Sprint, log.Print, os.Exit, runtime.GC, strconv.Itoa\n\n';
const inFiles = (bodies) => Object.fromEntries(bodies.map((each, at) => [`c${at}.go`, inInit(each, IMPORTS)]));

goTest("what is no check on constants, or is ignored, stays with no finding and no note", async (t) => {
  const bodies = [
    ...["v != 1", "n != 4 || v != 1", "x := v; x != 4", "x := n; x != v"].map((each) => check(each)),
    ...["os.Exit(0)", 'log.Print("m")', "return"].map((each) => check("n != 4", each)),
    `panic := log.Println\n${check("n != 4")}`,
    `// stringer-migrate:ignore\n${check("n != 4")}`,
    'switch v {\ncase n:\n\tpanic("m")\n}',
  ];
  const { errors, findings, files, notes = [] } = await move(makeModule({ ...constants(4), ...inFiles(bodies) }));
  t.deepEqual([errors, findings, files, notes], [[], [], [], []]);
});

goTest("a check on constants that stays gets a note with the reason", async (t) => {
  const reasons = new Map([
    [check("x := n; x != 4"), /statement before its condition/],
    [check("n != 4", 'v++\n\tpanic("m")'), /does more than stop/],
    [check("n != 4", 'log.Fatalf("%d", v)'), /message is not made of constants/],
    [check("n != 4", 'panic("// stringer-migrate:ignore")'), /cannot be a comment/],
    [`${check("n != 4")} else {\n\tv++\n}`, /has an else/],
    [`const local = 4\n${check("n != local")}`, /declared in init/],
    [`type local [4]int\n${check("n != len(local{})")}`, /declared in init/],
    [`var local [4]int\n${check("n != 4", "log.Fatal(len(local))")}`, /declared in init/],
    [`defer func() { recover() }()\n${check("n != 4")}`, /may come before it/],
    [`${check("v == 2", "return")}\n${check("n != 4")}`, /may come before it/],
    [`${check("v == 2", "os.Exit(0)")}\n${check("n != 4")}`, /may come before it/],
    [`for range v {\n${check("n != 4")}\n}`, /inside another statement/],
    ['switch n {\ncase 4:\ndefault:\n\tpanic("m")\n}', /is a switch/],
    [check('runtime.GOOS == "plan9"'), /GOOS or GOARCH/],
    [check("isOdd"), /GOOS or GOARCH/],
  ]);
  const platform = 'package demo\n\nimport "runtime"\n\nconst isOdd = arch == "wasm"\nconst arch = runtime.GOARCH\n';
  const cwd = makeModule({ ...constants(4), "p.go": platform, ...inFiles([...reasons.keys()]) });
  const { errors, findings, files, notes } = await move(cwd);
  t.deepEqual([errors, findings, files, notes.length], [[], [], [], reasons.size]);
  for (const [at, reason] of [...reasons.values()].entries())
    t.regex(notes.find(({ path }) => path === `c${at}.go`).message, reason);
});

goTest("a message that is made of constants becomes the comment", async (t) => {
  const comments = {
    "panic(name)": "xxxx",
    'panic("no " + name)': "no {name}",
    'panic(fmt.Sprint("n is ", n))': "n is {n}",
    'panic(fmt.Errorf("%d of %q", n, name))': "%d of %q",
    'panic(errors.New("size " + strconv.Itoa(n+1) + " on " + runtime.GOARCH))': "size {n+1} on {runtime.GOARCH}",
    'log.Fatalf("100%% of %d", n)': "100%% of %d",
    'log.Panicln("a", 8)': "a 8",
    'panic(fmt.Errorf("x: %w", errors.New("y")))': "x: %w (y)",
  };
  const cwd = makeModule({ ...constants(4), ...inFiles(Object.keys(comments).map((each) => check("n != 4", each))) });
  t.like(await move(cwd), { errors: [], findings: [] });
  t.deepEqual(
    Object.keys(comments).map((_, at) => /If this fails to compile: (.*)/.exec(read(cwd, `c${at}.go`))?.[1]),
    Object.values(comments),
  );
});

goTest("an import that only a message uses goes, unless the program may need its side effects", async (t) => {
  const stop = "log.Fatal(sha256.Size)";
  const both = 'import (\n\t"crypto/sha256"\n\t"log"\n)\n\n';
  const cwd = makeModule({
    ...constants(4),
    "a.go": inInit(check("n != 4", stop), both),
    "b.go": inInit(check("n != 4", "panic(MaxInt8)"), 'import . "math"\n\n'),
    "c.go": inInit(check("sha256.Size != 32", stop), both),
    "d.go": inInit(check("n != 4", stop), `${both}var sum = sha256.New\n\n`),
    "e.go": inInit(check("n != 4", "panic(strconv.Itoa(n))"), 'import "strconv"\n\n'),
  });
  const { files, notes } = await move(cwd);
  t.deepEqual(
    [files, notes].map((list) => list.map(({ path }) => path)),
    [
      ["c.go", "d.go", "e.go"],
      ["a.go", "b.go"],
    ],
  );
  t.like(await goBuild(cwd), { status: 0, stderr: "" });
});

goTest(
  "with no target, a check that fails on linux/386 moves with a warning, if the package builds there",
  async (t) => {
    const body = [check("unsafe.Sizeof(0) != 8"), check("unsafe.Sizeof(0) < 4"), check("unsafe.Sizeof(0) < 8")].join(
      "\n",
    );
    const source = inInit(body, 'import "unsafe"\n\n');
    const tree = { "a/a.go": source, "b/a.go": `${source}\nconst _ int = 1 << 40\n` };
    const { files, findings, notes } = await move(makeModule(tree));
    t.deepEqual([files.length, findings, notes.length], [2, [], 2]);
    t.like(
      notes,
      [6, 12].map((line) => ({ path: "a/a.go", line, isWarning: true })),
    );
    t.regex(notes[0].message, /it is false on linux\/386, where unsafe.Sizeof\(0\) is 4$/);
    t.falsy((await move(makeModule(tree), { targets: ["linux/amd64"] })).notes?.length);
  },
);

goTest("comments go with their check, and an empty init goes with the imports that only it used", async (t) => {
  const head = 'package demo\n\nimport (\n\tl "log"\n\t"os"\n)\n\n';
  const checks = `	// above
	if n != /* inner */ 4 { // opening
		// inside
		l.Fatalln("first") // beside
	} // closing

	// loose

	if n < 1 {
		os.Exit(1)
	}
	// last
`;
  const cwd = makeModule({
    ...constants(4),
    "a.go": `${head}// doc\n//\n//go:nosplit\nfunc init() {\n${checks}}\n`,
    "b.go": `${head}// doc\nfunc init() {\n${checks}\tv = len(os.Args)\n}\n`,
  });
  t.like(await move(cwd), { errors: [], findings: [] });
  const first =
    "// above\n// opening\n// inside\n// beside\n// closing\n// If this fails to compile: first\nvar _ [0]struct{} = [n - /* inner */ 4]struct{}{}\n\n";
  const second = "var _ = map[bool]struct{}{n >= 1: {}, false: {}}\n\n";
  t.is(read(cwd, "a.go"), `package demo\n\n// doc\n//\n${first}// loose\n${second}// last\n`);
  const rest = "// doc\nfunc init() {\n\t// loose\n\n\t// last\n\tv = len(os.Args)\n}\n";
  t.is(read(cwd, "b.go"), `package demo\n\nimport (\n\t"os"\n)\n\n${first}${second}${rest}`);
  t.like(await goBuild(cwd), { status: 0 });
  t.is((await exec("gofmt", ["-l", "."], { cwd })).stdout, "");
});

goTest("a message stays text", async (t) => {
  const comments = {
    '"+build ignore"': '// "+build ignore"',
    '"stringer-migrate:ignore"': '// "stringer-migrate:ignore"',
    '"a\\x00b"': '// "a\\x00b"',
    '"go:embed x\\nvar y = $X */\\n"': "// go:embed x\n// var y = $X */",
    "`raw \\n`": "// raw \\n",
  };
  const files = Object.keys(comments).map((each, at) => [`c${at}.go`, inInit(check("n != 4", `panic(${each})`))]);
  const cwd = makeModule({ ...constants(4), ...Object.fromEntries(files) });
  await move(cwd);
  const wanted = Object.values(comments).map(
    (comment) =>
      `package demo\n\n// If this fails to compile: ${comment.slice(3)}\nvar _ [0]struct{} = [n - 4]struct{}{}\n`,
  );
  t.deepEqual(
    files.map(([name]) => read(cwd, name)),
    wanted,
  );
});

goTest("a check that is false today or on a target stays, and its finding says where", async (t) => {
  const body = [check("n != 5"), check("unsafe.Sizeof(0) != 8"), check("missing != 1")].join("\n");
  const cwd = makeModule({ ...constants(4), "a.go": inInit(body, 'import "unsafe"\n\n') });
  const { files, findings } = await move(cwd, { targets: ["linux/386"] });
  t.deepEqual(
    [files, places(findings)],
    [[], ["a.go:6 fails-on-target", "a.go:9 fails-on-target", "a.go:12 unproven"]],
  );
  t.regex(findings[0].message, /it is false today, where n is 4/);
  t.regex(findings[1].message, /it is false on linux\/386, where unsafe.Sizeof\(0\) is 4\./);
});

test("without Go it is an error that says so", async (t) => {
  const { status, stderr } = await cli(makeModule(constants(4)), ["-t", "init-checks"], { env: { PATH: "" } });
  t.is(status, 2);
  t.regex(stderr, /init-checks.* needs Go/);
});

goTest("a comment after the last check does not come to be about the next declaration", async (t) => {
  const first = inInit(`${check("n != 4")}\n// stringer-migrate:ignore`);
  const cwd = makeModule({ ...constants(4), "a.go": `${first}var next = 1\n` });
  await move(cwd);
  t.is(
    read(cwd, "a.go"),
    "package demo\n\n// stringer-migrate:ignore\n\n// If this fails to compile: m\nvar _ [0]struct{} = [n - 4]struct{}{}\nvar next = 1\n",
  );
});

testWith("go", "cc")("the comments of an import that goes stay, and none becomes C code", async (t) => {
  const body = check("n != 4", 'log.Fatal("m")');
  const cwd = makeModule({
    ...constants(4),
    "a.go": inInit(body, 'import "log" // why\n\n'),
    "b.go": inInit(body, 'import (\n\t"log" // why\n\t_ "os"\n)\n\n'),
    "c.go": inInit(body, '// why\nimport "log"\nimport "C"\n\n'),
  });
  t.like(await move(cwd), { errors: [], findings: [], summary: { written: 3 } });
  for (const name of ["a.go", "b.go", "c.go"]) t.regex(read(cwd, name), /\/\/ why\n/);
  for (const name of ["a.go", "b.go"]) t.notRegex(read(cwd, name), /log/);
  t.like(await goBuild(cwd), { status: 0 });
});

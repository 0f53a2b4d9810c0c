import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, exec, goBuild, places, testWith } from "../helpers/process.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

const goTest = testWith("go", "gofmt");
const constants = (n) => ({ "n.go": `package demo\n\nconst n, half, name = ${n}, 0.5, "x"\n\nvar v = 1\n` });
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

goTest("a check that is or does anything else stays, with no finding", async (t) => {
  const bodies = [
    ...["v != 1", 'name != "x"', "half > 1", "n != 4 && n != 5", "x := n; x != 4"].map((each) => check(each)),
    ...[
      "panic(name)",
      'panic(fmt.Sprint("m"))',
      'log.Fatalf("%d", n)',
      'log.Fatalf("100%%")',
      'log.Fatal("a", "b")',
    ].map((each) => check("n != 4", each)),
    ...["os.Exit(0)", 'log.Print("m")', 'v++\n\tpanic("m")', "return"].map((each) => check("n != 4", each)),
    `${check("n != 4")} else {\n\tv++\n}`,
    `const local = 4\n${check("n != local")}`,
    `type local [4]int\n${check("n != len(local{})")}`,
    `panic := log.Println\n${check("n != 4")}`,
    `defer func() { recover() }()\n${check("n != 4")}`,
    `${check("v == 2", "return")}\n${check("n != 4")}`,
    `${check("v == 2", "os.Exit(0)")}\n${check("n != 4")}`,
    `for range v {\n${check("n != 4")}\n}`,
    `// stringer-migrate:ignore\n${check("n != 4")}`,
  ];
  const imports = 'import ("fmt"; "log"; "os")\n\nvar _, _, _ = fmt.Sprint, log.Print, os.Exit\n\n';
  const cwd = makeModule({
    ...constants(4),
    ...Object.fromEntries(bodies.map((each, at) => [`c${at}.go`, inInit(each, imports)])),
  });
  t.like(await move(cwd), { errors: [], findings: [], files: [] });
});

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
    "// above\n// opening\n// inside\n// beside\n// closing\n// first\nvar _ [0]struct{} = [n - /* inner */ 4]struct{}{}\n\n";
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
    (comment) => `package demo\n\n${comment}\nvar _ [0]struct{} = [n - 4]struct{}{}\n`,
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
    "package demo\n\n// stringer-migrate:ignore\n\n// m\nvar _ [0]struct{} = [n - 4]struct{}{}\nvar next = 1\n",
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

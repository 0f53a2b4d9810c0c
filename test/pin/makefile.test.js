// Generated files that a Makefile writes, with the real make and stringer.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { withTool } from "../helpers/generators.js";
import { cli, mustRun, testWith } from "../helpers/process.js";
import { generated } from "../helpers/samples.js";
import { makeModule, readTree, writeFiles } from "../helpers/tree.js";

const TYPES = "package p\n\ntype A int\ntype B int\n\nconst (\n\tA0 A = 0\n\tB0 B = 0\n)\n";
const RULE = `all:\n\tcd p && stringer -type=A\n\tcd p && stringer -type=B -output "it's \\$$b #%.go"\n`;

for (const [pinWith, name] of [
  ["go", "Makefile"],
  ["go", "makefile"],
  ["command", "GNUmakefile"],
]) {
  testWith("go", "make")(`the advice for a ${pinWith} pin works as pasted into a ${name}`, async (t) => {
    const env = await withTool();
    const cwd = makeModule({ Makefile: "all:\n", [`sub/${name}`]: RULE, "sub/p/types.go": TYPES });
    const make = () => mustRun("make", [], { cwd: `${cwd}/sub`, env });
    await make();
    const { findings } = await run({ cwd, pinWith, to: "map", write: true });
    const commands = findings.map(({ message }) => message.split("run: ")[1]);
    t.deepEqual(commands, [commands[0], commands[0]]);
    t.true(findings[0].message.includes(` in sub/${name},`));

    writeFiles(cwd, { [`sub/${name}`]: `${RULE}\t${commands[0]}\n` });
    const migrated = readTree(cwd);
    await make();
    t.deepEqual(readTree(cwd), migrated);
    t.like(await cli(cwd, ["--pin", "--check", "--strict"]), { status: 0 });
    const converted = await run({ cwd, pin: true, to: "array" });
    t.regex(converted.findings[0].message, /^the command at sub\/\w+:4 writes another form.*-to array/);
  });
}

const PIN = "go run internal/fixguards/main.go";
const FILE = "p/kind_string.go";
/** A Makefile, and whether it pins the file. */
const MAKEFILES = [
  [`a:\n\t@${PIN} \\\n\t  -to=array ${FILE} # note\n`, true],
  [`a: ; cd p && $(GO) run ../internal/fixguards/main.go kind_string.go\n`, true],
  [`FIX := ${PIN}\nFIX += -to array\n${FILE}: p/a.go\n\tstringer -type=Kind p\n\n\t$(FIX) $@\n`, true],
  ["include pin.mk Makefile\n", true],
  [`a:\r\n\tstringer-migrate -w $(CURDIR)/${FILE}\r\n`, true],
  [`a:\n\t${PIN} -to map ${FILE}\n`, false],
  [`a:\n\t${PIN} -to $(FORM) ${FILE}\n`, false],
  [`a:\n\t# ${PIN} ${FILE}\n#\t${PIN} ${FILE}\n`, false],
  [`a:\n\techo ${PIN} ${FILE}\n\tgofmt -l internal/fixguards/main.go ${FILE}\n`, false],
  [`a:\n\tstringer-migrate --check ${FILE}\n`, false],
  [`a:\n\t${PIN} ${FILE}\n\tstringer -type=Kind ./p\n`, false],
  [`a:\n\tgo run gone/fixguards/main.go ${FILE}\n`, false],
  [`a:\n\t${PIN} kind_string.go\n`, false],
  [`FIX = ${PIN} ${FILE}\ndefine UNUSED\na:\n\t${PIN} ${FILE}\nendef\n`, false],
];
for (const [text, isPinned] of MAKEFILES) {
  test(`${JSON.stringify(text)} is ${isPinned ? "a" : "no"} pin`, async (t) => {
    const others = { "pin.mk": `a:\n\t${PIN} ${FILE}\n`, "p/a.go": "package demo\n\nconst A = 0\n" };
    const cwd = makeModule({ ...others, Makefile: text, [FILE]: generated() });
    const { findings, errors } = await run({ cwd, pinWith: "go" });
    t.deepEqual([findings.map(({ code }) => code), errors], [isPinned ? [] : ["unpinned"], []]);
    if (isPinned) t.notRegex((await cli(cwd, [])).stderr, /will undo/);
  });
}

testWith("go", "make")("the advice works as pasted after a cd in a recipe that has one shell", async (t) => {
  const env = await withTool();
  const rule = ".ONESHELL:\nall:\n\tcd p\n\tstringer -type=A\n";
  const cwd = makeModule({ Makefile: rule, "p/types.go": TYPES });
  await mustRun("make", [], { cwd, env });
  const { findings } = await run({ cwd, pinWith: "go", write: true });
  writeFiles(cwd, { Makefile: `${rule}\t${findings[0].message.split("run: ")[1]}\n` });
  const migrated = readTree(cwd);
  await mustRun("make", [], { cwd, env });
  t.deepEqual(readTree(cwd), migrated);
  t.like(await run({ cwd, pin: true }), { files: [], findings: [] });
});

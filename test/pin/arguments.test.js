// A pin's arguments are read as the command reads them.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli } from "../helpers/process.js";
import { generated } from "../helpers/samples.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

const FILE = "kind_string.go";
const KIND = "package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst A Kind = 0\n";
const withPin = (command) => `${KIND}//go:generate ${command.replaceAll("TOOL", "stringer-migrate")}\n`;

async function migrated(command, files = {}) {
  const cwd = makeModule({ "a.go": withPin(command), [FILE]: generated() });
  await run({ cwd, write: true });
  writeFiles(cwd, files);
  return cwd;
}

// Each pin, and its line after a conversion to the map form.
const PINS = [
  ["TOOL -wq", "TOOL -wq --to map"],
  ["TOOL -qw", "TOOL -qw --to map"],
  ["TOOL -wj 1", "TOOL -wj 1 --to map"],
  ["TOOL -qwj1 --", "TOOL -qwj1 --to map --"],
  ["TOOL -write -to array", "TOOL -write -to map"],
  ["TOOL -w --to=array", "TOOL -w --to=map"],
  ['TOOL -w --to "array"', 'TOOL -w --to "map"'],
  ["TOOL -w --to map -to=array", "TOOL -w --to map -to=map"],
  ["TOOL -w --exclude -t", "TOOL -w --to map --exclude -t"],
  ["TOOL -w --exclude --to=array", "TOOL -w --to map --exclude --to=array"],
  ["TOOL -w -exclude other.go", "TOOL -w --to map -exclude other.go"],
  ["TOOL --exclude internal/fixguards/main.go -w", "TOOL --exclude internal/fixguards/main.go -w --to map"],
  ["TOOL -w --exclude tools/TOOL -q", "TOOL -w --to map --exclude tools/TOOL -q"],
  ["TOOL --future -w -faster --mode=x.go", "TOOL --future -w --to map -faster --mode=x.go"],
  ["npm exec TOOL -- -wq --to array", "npm exec TOOL -- -wq --to map"],
  ["npx -p TOOL -- TOOL -wq", "npx -p TOOL -- TOOL -wq --to map"],
  ["docker run -w /src image TOOL -w", "docker run -w /src image TOOL -w --to map"],
];

for (const [pin, converted] of PINS) {
  test(`${pin} is kept by pinning, converted and unpinned`, async (t) => {
    const cwd = await migrated(`${pin} ${FILE}`);
    await run({ cwd, pin: true, write: true });
    t.is(read(cwd, "a.go"), withPin(`${pin} ${FILE}`));
    await run({ cwd, transforms: ["convert"], to: "map", write: true });
    t.is(read(cwd, "a.go"), withPin(`${converted} ${FILE}`));
    await run({ cwd, unpin: true, write: true });
    t.is(read(cwd, "a.go"), KIND);
  });
}

test("the command itself takes the converted lines to write the map form", async (t) => {
  const lines = PINS.map(([, converted]) => converted).filter((line) => /^TOOL (?!--future)/.test(line));
  const checks = lines.map(async (converted) => {
    const cwd = makeModule({ "a.go": KIND, [FILE]: generated() });
    await cli(cwd, [...converted.replaceAll('"', "").split(" ").slice(1), FILE]);
    t.regex(read(cwd, FILE), /map\[bool\]/, converted);
  });
  await Promise.all(checks);
});

for (const args of [
  "-w -tconvert",
  "-wt convert",
  "-wqrf(x)",
  "-w -transform=convert",
  "-wq --audit -fix",
  "-q",
  "-jw",
]) {
  test(`a line with ${args} is not a plain pin, and stays`, async (t) => {
    const cwd = await migrated(`TOOL ${args} ${FILE}`);
    await run({ cwd, unpin: true, write: true });
    t.is(read(cwd, "a.go"), withPin(`TOOL ${args} ${FILE}`));
  });
}

for (const [pin, rest] of [
  [`TOOL -wq --stdin-filename ${FILE} ${FILE} b.go`, `TOOL -wq --stdin-filename ${FILE} b.go`],
  [`TOOL -wq -- ${FILE} -b.go`, "TOOL -wq -- -b.go"],
]) {
  test(`unpinning one file of ${pin} removes only that operand`, async (t) => {
    const cwd = await migrated(pin, { "b.go": "package demo\n", "-b.go": "package demo\n" });
    await run({ cwd, paths: [FILE], unpin: true, write: true });
    t.is(read(cwd, "a.go"), withPin(rest));
  });
}

for (const pin of [`TOOL --exclude -w ${FILE}`, `find . -name ${FILE} -exec TOOL -w {} +`]) {
  test(`${pin} stays a pin, as releases took it`, async (t) => {
    const cwd = await migrated(pin);
    await run({ cwd, unpin: true, write: true });
    t.is(read(cwd, "a.go"), KIND);
  });
}

test("a cluster in a Makefile is a pin", async (t) => {
  const cwd = await migrated("true", { Makefile: `all:\n\tstringer-migrate -wq ${FILE}\n` });
  t.regex((await cli(cwd, ["--unpin"])).stderr, /Makefile:2.*still pins kind_string\.go/);
});

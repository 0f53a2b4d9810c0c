// Writing, with real processes, files and failures.
import fs from "node:fs";
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { BIN, cli, exec, until } from "../../helpers/process.js";
import { generated, many, NEW, OLD } from "../../helpers/samples.js";
import { makeModule, makeTree, read, readTree, writeFiles } from "../../helpers/tree.js";

test("a file that has changed since it was read is an error, and nothing is written", async (t) => {
  const cwd = makeModule({ "a/a.go": OLD, "b/b.go": OLD });
  const edited = OLD.replace("n = 2", "n = 3");
  const editor = ({ path }) => void (path === "b/b.go" && fs.writeFileSync(`${cwd}/b/b.go`, edited));
  const { errors } = await run({ cwd, transforms: ["index-assertion", editor], write: true });
  t.deepEqual(errors, [
    { path: "b/b.go", message: "cannot write the file: it has changed since it was read; run again" },
  ]);
  t.deepEqual([read(cwd, "a/a.go"), read(cwd, "b/b.go")], [OLD, edited]);
});

/** Starts the command, and has it wait just after it has replaced p001/a.go. */
async function pausedHalfway(cwd, ...args) {
  const hooks = makeTree({
    "pause.cjs": `const fs = require("fs"), { renameSync } = fs; let done;
      fs.renameSync = (from, to) => {
        renameSync(from, to);
        if (!/p001.a\\.go$/.test(to) || done) return;
        done = true;
        fs.writeFileSync(__dirname + "/paused", "");
        while (fs.existsSync(__dirname + "/paused"));
      };`,
  });
  const ended = exec(process.execPath, ["-r", `${hooks}/pause.cjs`, BIN, "-w", ...args], { cwd });
  await until(() => fs.existsSync(`${hooks}/paused`));
  return () => (fs.rmSync(`${hooks}/paused`), ended);
}

test.serial("a rollback keeps an edit that was saved to a replaced file, and says so", async (t) => {
  const cwd = makeTree(many(3, OLD));
  const resume = await pausedHalfway(cwd);
  const edits = { "p000/a.go": `${NEW}// mine\n`, "p002/a.go": `${OLD}// mine\n` };
  writeFiles(cwd, edits);
  const { status, stderr } = await resume();
  t.deepEqual([status, readTree(cwd)], [2, { ...many(3, OLD), ...edits }]);
  t.regex(stderr, /^error: p000\/a\.go: the file was migrated and then changed by something else/m);
  t.regex(stderr, /^2 errors\. 1 file could not be restored, and no other was written\.$/m);
});

test.serial("a second run waits for the first, and undoes nothing of it", async (t) => {
  const cwd = makeTree({ ...many(3, OLD), "p002/b.go": OLD });
  const resume = await pausedHalfway(cwd, "--exclude", "b.go");
  let hasTried = false;
  const watcher = fs.watch(`${cwd}/p002`, () => (hasTried = true));
  const others = [cli(cwd, ["-w", "--to", "map", "p002/a.go"]), cli(cwd, ["-w", "p002/b.go"])];
  await until(() => hasTried);
  watcher.close();
  t.is(read(cwd, "p002/b.go"), OLD);
  t.is((await resume()).status, 0);
  t.is((await Promise.all(others))[1].status, 0);
  t.deepEqual(readTree(cwd), { ...many(3, NEW), "p002/b.go": NEW });
});

test("of several runs at once, one writes every file", async (t) => {
  const cwd = makeTree(many(100, OLD));
  const runs = await Promise.all(["array", "map", "array", "map"].map((to) => cli(cwd, ["-wq", "--to", to])));
  const texts = new Set(Object.values(readTree(cwd)));
  t.deepEqual([texts.size, texts.has(OLD), runs.some(({ status }) => status === 0)], [1, false, true]);
});

test.serial("a rollback removes a new file and its folders", async (t) => {
  const holder = "package demo\n\n//go:generate stringer -type=Kind\nconst A = 0\n";
  const cwd = makeModule({ ...many(3, OLD), "kind.go": holder, "kind_string.go": generated() });
  const before = readTree(cwd);
  const resume = await pausedHalfway(cwd, "--pin-with", "go");
  t.true(fs.existsSync(`${cwd}/internal/fixguards/main.go`));
  writeFiles(cwd, { "p002/a.go": NEW });
  t.is((await resume()).status, 2);
  t.deepEqual([readTree(cwd), fs.existsSync(`${cwd}/internal`)], [{ ...before, "p002/a.go": NEW }, false]);
});

test.serial("what a killed run left holds up nobody, and is cleared", async (t) => {
  const cwd = makeTree(many(3, OLD));
  const resume = await pausedHalfway(cwd);
  const left = fs.readdirSync(`${cwd}/p002`).find((name) => name.endsWith(".tmp"));
  process.kill(Number(/\d+/.exec(left)[0]), "SIGKILL");
  await resume();
  t.is((await cli(cwd, ["-wq"])).status, 0);
  t.deepEqual(readTree(cwd), many(3, NEW));
});

// Writing, with real processes, files and failures.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { BIN, cli, exec, ROOT, until } from "../../helpers/process.js";
import { generated, NEW, OLD } from "../../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree, writeFiles } from "../../helpers/tree.js";

const isRoot = process.getuid() === 0;
const NOBODY = 65534;
const many = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`p${String(at).padStart(3, "0")}/a.go`, text]));

/** Runs the command as a user whom permissions bind. */
function cliAsUser(cwd, args) {
  if (!isRoot) return cli(cwd, args);
  const copy = makeTree();
  for (const entry of ["bin", "dist", "package.json"]) fs.cpSync(ROOT + entry, `${copy}/${entry}`, { recursive: true });
  fs.copyFileSync(process.execPath, `${copy}/node`);
  spawnSync("chown", ["-R", String(NOBODY), copy, cwd]);
  return exec(`${copy}/node`, [`${copy}/bin/stringer-migrate.js`, ...args], { cwd, uid: NOBODY, gid: NOBODY });
}

test("a file keeps its mode", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  fs.chmodSync(`${cwd}/a.go`, 0o750);
  await cli(cwd, ["-w"]);
  t.deepEqual([fs.statSync(`${cwd}/a.go`).mode & 0o777, readTree(cwd)], [0o750, { "a.go": NEW, "go.mod": GO_MOD }]);
});

const DENIED = {
  "a read-only file": ["b/b.go", 0o444, /^error: b\/b\.go: cannot write the file: it is read-only$/m],
  "an unreadable file": ["b/b.go", 0o200, /^error: b\/b\.go: cannot read the file: permission denied$/m],
  "a read-only folder": ["b", 0o555, /^error: b\/b\.go: cannot write the file: permission denied$/m],
  "an unreadable folder": ["b", 0o300, /^error: b\/: cannot read the folder: permission denied$/m],
};
for (const [title, [entry, mode, message]] of Object.entries(DENIED)) {
  test(`${title} is an error, and nothing is written`, async (t) => {
    const cwd = makeModule({ "a/a.go": OLD, "b/b.go": OLD });
    const before = readTree(cwd);
    fs.chmodSync(`${cwd}/${entry}`, mode);
    const { status, stderr } = await cliAsUser(cwd, ["-w"]);
    fs.chmodSync(`${cwd}/${entry}`, 0o755);
    t.regex(stderr, message);
    t.deepEqual([status, readTree(cwd)], [2, before]);
  });
}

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

test("running out of room is an error, and nothing is written or left behind", async (t) => {
  const cwd = makeModule({ "a/a.go": OLD, "b/b.go": `${OLD}// ${"x".repeat(100_000)}\n` });
  const before = readTree(cwd);
  const { status, stderr } = await exec("bash", ["-c", 'ulimit -f 16; exec "$0" "$1" -wq', process.execPath, BIN], {
    cwd,
  });
  t.regex(stderr, /^error: b\/b\.go: cannot write the file: the file is too large/);
  t.deepEqual([status, readTree(cwd)], [2, before]);
});

/** Runs a shell script that may mount things, in a namespace of its own. `migrate` is the command. */
const withMounts = (cwd, script) =>
  exec("unshare", ["-rm", "bash", "-c", `migrate() { "$NODE" "$BIN" "$@"; }; ${script}`], {
    cwd,
    env: { NODE: process.execPath, BIN },
  });
const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", makeTree()]).status === 0;
const mountTest = canMount ? test : (title) => test.skip(`${title} (skipped: this user cannot mount)`, () => {});

mountTest("a full disk is an error, and nothing is written or left behind", async (t) => {
  const files = many(3, OLD);
  const cwd = makeTree({ "disk/.keep": "" });
  const fill = `mount -t tmpfs -o size=64k none disk && cd disk && cp -r ${makeTree(files)}/* . && head -c 48k /dev/zero > fill`;
  const { stdout, stderr } = await withMounts(cwd, `${fill} && migrate -wq; echo $?; rm fill; cp -r . ../after`);
  t.regex(stderr, /^error: p001\/a\.go: cannot write the file: no space left on the disk/);
  t.deepEqual([stdout, readTree(`${cwd}/after`)], ["2\n", files]);
});

mountTest("a failure part-way through restores the files already replaced", async (t) => {
  const cwd = makeTree(many(3, OLD));
  // Nothing can be renamed over a mount point, though it can be read and written.
  const { status, stderr } = await withMounts(cwd, "mount --bind p002/a.go p002/a.go && migrate -wq");
  t.regex(stderr, /^error: p002\/a\.go: cannot write the file: /);
  t.deepEqual([status, readTree(cwd)], [2, many(3, OLD)]);
});

test("a diff that cannot be printed stops the write", async (t) => {
  const cwd = makeModule({ "a.go": OLD });
  const { status, stderr } = await exec("bash", ["-c", '"$0" "$1" -w 1</dev/null', process.execPath, BIN], { cwd });
  t.regex(stderr, /^error: cannot write to standard output/);
  t.deepEqual([status, read(cwd, "a.go")], [2, OLD]);
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  for (const [phase, starts] of [
    ["staging", (name) => name.endsWith(".tmp")],
    ["replacing", (name) => name === "a.go"],
  ]) {
    test.serial(`${signal} while ${phase} leaves each file whole, and a second run finishes`, async (t) => {
      const cwd = makeTree(many(300, OLD));
      const child = spawn(process.execPath, [BIN, "-wq"], { cwd, stdio: "ignore" });
      const watcher = fs.watch(`${cwd}/p000`, (_, name) => starts(name) && child.kill(signal));
      await once(child, "exit");
      watcher.close();
      const interrupted = Object.entries(readTree(cwd));
      t.is(interrupted.filter(([name, text]) => name.endsWith(".go") && (text === OLD || text === NEW)).length, 300);
      if (signal === "SIGINT") t.is(interrupted.length, 300);
      t.is((await cli(cwd, ["-wq"])).status, 0);
      t.deepEqual(readTree(cwd), many(300, NEW));
    });
  }
}

/** Starts the command, and has it wait just after it has replaced p001/a.go. */
async function pausedHalfway(cwd, ...args) {
  const hooks = makeTree({
    "pause.cjs": `const fs = require("fs"), { renameSync } = fs; let done;
      fs.renameSync = (from, to) => {
        renameSync(from, to);
        if (!to.endsWith("p001/a.go") || done) return;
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

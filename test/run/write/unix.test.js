// Writing, with the permissions, mounts and signals of Unix.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import test from "ava";
import { BIN, cli, exec, ROOT } from "../../helpers/process.js";
import { many, NEW, OLD } from "../../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read, readTree } from "../../helpers/tree.js";

const isRoot = process.getuid() === 0;
const NOBODY = 65534;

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

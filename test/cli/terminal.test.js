// The command in a real terminal, which tmux provides.
import fs from "node:fs";
import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { BIN, exec, mustRun, testWith } from "../helpers/process.js";
import { generated, NEW, OLD } from "../helpers/samples.js";
import { GO_MOD, makeModule, makeTree, read } from "../helpers/tree.js";

const test = testWith("tmux");
const FILES = ["a/a.go", "b/b.go", "c/c.go", "d/d.go"];
const fourFiles = () => makeModule(Object.fromEntries(FILES.map((name) => [name, OLD])));

async function inTerminal(t, cwd, args, prefix = "") {
  const socket = ["-f", "/dev/null", "-S", `${makeTree()}/tmux`];
  const tmux = (...words) => mustRun("tmux", [...socket, ...words]);
  const script = `trap : INT; unset NO_COLOR; ${prefix} "$@"; echo "exit $?"; sleep 600`;
  await tmux(
    "new-session",
    "-d",
    "-x",
    "120",
    "-y",
    "80",
    "-c",
    cwd,
    "bash",
    "-c",
    script,
    "bash",
    process.execPath,
    BIN,
    ...args,
  );
  t.teardown(() => exec("tmux", [...socket, "kill-server"]));
  return {
    type: (...keys) => tmux("send-keys", ...keys),
    async shows(pattern) {
      for (let tries = 0; ; tries++) {
        const screen = await tmux("capture-pane", "-e", "-p");
        if (pattern.test(screen)) return screen;
        if (tries === 1200) throw new Error(`${pattern} never appeared in:\n${screen}`);
        await sleep(50);
      }
    },
  };
}

const SESSIONS = {
  "yes, no and all": [["y", "n", "a"], 0, [NEW, OLD, NEW, NEW]],
  "quit, which keeps what was accepted": [["yes", "q"], 0, [NEW, OLD, OLD, OLD]],
  "Ctrl-C, which writes nothing": [["y", "C-c"], 130, [OLD, OLD, OLD, OLD]],
};
for (const [title, [answers, status, expected]] of Object.entries(SESSIONS)) {
  test(`--interactive takes ${title}`, async (t) => {
    const cwd = fourFiles();
    const terminal = await inTerminal(t, cwd, ["-i"]);
    await terminal.shows(/1\/4/);
    await terminal.type("what", "Enter");
    for (const [index, answer] of answers.entries()) {
      await terminal.shows(new RegExp(`\\+\\+\\+ b/${FILES[index]}[^]*Write ${FILES[index]}\\?`));
      await terminal.type(...(answer === "C-c" ? [answer] : [answer, "Enter"]));
    }
    t.regex(await terminal.shows(/exit \d+/), new RegExp(`exit ${status}$`, "m"));
    t.deepEqual(
      FILES.map((name) => read(cwd, name)),
      expected,
    );
  });
}

for (const [title, answer, ending, name] of [
  ["writes what compiles", "y", /a\.go:\S+ this match is left as it is[^]*exit 0/, "fresh"],
  ["writes nothing if what is accepted does not compile", "n", /undefined: old[^]*exit 2/, "old"],
]) {
  testWith("tmux", "go")(`--interactive with --skip-broken ${title}`, async (t) => {
    const source = (constant) => `package p\n\nconst ${constant} = 1\n\nvar _ = len("a")\n`;
    const others = { "b.go": "package p\n\nvar _ = old\n", "c.go": "package p\n\nvar _ = len([]int{})\n" };
    const cwd = makeModule({ "a.go": source("old"), ...others });
    const rules = ["-r", "old -> fresh", "-r", "len($X) -> cap($X)"];
    const terminal = await inTerminal(t, cwd, ["-i", ...rules, "--verify", "--skip-broken"]);
    for (const [file, key] of Object.entries({ a: "y", b: answer, c: "n" })) {
      await terminal.shows(new RegExp(`Write ${file}\\.go\\?`));
      await terminal.type(key, "Enter");
    }
    t.regex(await terminal.shows(/exit \d+/), ending);
    t.deepEqual([read(cwd, "a.go"), read(cwd, "c.go")], [source(name), others["c.go"]]);
  });
}

for (const [answers, remains] of [
  [["y", "y", "y"], false],
  [["y", "y", "n"], true],
  [["n", "y"], true],
  [["n", "a"], true],
]) {
  test(`--unpin --interactive deletes the program only once it is free: ${answers}`, async (t) => {
    const folder = (name) => ({
      [`${name}/a.go`]: "package demo\n\n//go:generate stringer -type=Kind\nconst A = 0\n",
      [`${name}/kind_string.go`]: generated(),
    });
    const cwd = makeModule({ ...folder("a"), ...folder("z") });
    await mustRun(process.execPath, [BIN, "--pin-with", "go", "-w"], { cwd });
    const terminal = await inTerminal(t, cwd, ["--unpin", "-i"]);
    const questions = [/Write a\/a\.go\?/, /Write z\/a\.go\?/, /Delete internal\/fixguards\/main\.go\?/];
    for (const [index, answer] of answers.entries()) {
      await terminal.shows(questions[index]);
      await terminal.type(answer, "Enter");
    }
    await terminal.shows(/exit 0/);
    t.is(fs.existsSync(`${cwd}/internal`), remains);
  });
}

test("the diff has colour on a terminal, and none under NO_COLOR", async (t) => {
  const screen = async (prefix) => (await inTerminal(t, makeModule({ "a.go": OLD }), [], prefix)).shows(/exit 0/);
  t.true((await screen("")).includes("\x1b[32m+var _"));
  t.false((await screen("NO_COLOR=1")).includes("\x1b["));
});

test("a long run shows its progress, and clears it", async (t) => {
  const waits =
    'import fs from "node:fs";\nexport default async () => { while (!fs.existsSync("go")) await new Promise((r) => setTimeout(r, 20)); };\n';
  const cwd = makeModule({ "a.go": OLD, "wait.mjs": waits });
  const terminal = await inTerminal(t, cwd, ["-t", "wait.mjs"]);
  await terminal.shows(/Reading files: 0 of 1/);
  await mustRun("touch", ["go"], { cwd });
  t.notRegex(await terminal.shows(/exit 0/), /Reading files/);
});

test("control characters in a diff cannot steer the terminal", async (t) => {
  const terminal = await inTerminal(t, makeModule({ "a.go": `${OLD}// \x1b[2J\rgone\n` }), []);
  t.regex(await terminal.shows(/exit 0/), /\+var _[^]*\/\/ \\x1b\[2J\\x0dgone/);
});

test("--interactive asks once about a generated file, its pin and the program", async (t) => {
  const holder = "package demo\n\n//go:generate stringer -type=Kind\nconst A = 0\n";
  const cwd = makeModule({
    "a/kind.go": holder,
    "a/kind_string.go": generated(),
    "b/kind.go": holder,
    "b/kind_string.go": generated(),
  });
  const terminal = await inTerminal(t, cwd, ["-i", "--pin-with", "go"]);
  const screen = await terminal.shows(/1\/2\) Write a\/kind.go, a\/kind_string.go, internal\/fixguards\/main.go\?/);
  t.regex(screen, /main.go is the new program[^]*\+\+\+ b\/a\/kind_string.go/);
  t.notRegex(screen, /package main/);
  await terminal.type("n", "Enter");
  await terminal.shows(/2\/2\) Write b\/kind.go, b\/kind_string.go, internal\/fixguards\/main.go\?/);
  await terminal.type("y", "Enter");
  await terminal.shows(/Wrote 3 [^]*exit 0/);
  t.deepEqual([read(cwd, "a/kind.go"), read(cwd, "a/kind_string.go")], [holder, generated()]);
  t.regex(read(cwd, "internal/fixguards/main.go"), /^\/\/ Written by stringer-migrate/);
});

testWith("tmux", "go")(
  "a terminal is told that the type checker is being built, and only the first time",
  async (t) => {
    const cwd = makeModule({ "a.go": OLD });
    const prefix = `GOCACHE=$(go env GOCACHE) XDG_CACHE_HOME=${makeTree()}`;
    const screen = async () => (await inTerminal(t, cwd, ["-r", "$X - 2", "--where", "X=int"], prefix)).shows(/exit 0/);
    t.regex(await screen(), /Building the type checker/);
    t.notRegex(await screen(), /Building/);
  },
);

testWith("tmux", "go")("a terminal is told when Go is loading packages", async (t) => {
  // A module proxy that answers only once the test has seen the line.
  let release;
  const seen = new Promise((resolve) => (release = resolve));
  const proxy = http.createServer((_, response) => seen.then(() => response.writeHead(404).end()));
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  t.teardown(() => proxy.close().closeAllConnections());
  const sum = `h1:${"A".repeat(43)}=`;
  const cwd = makeModule({
    "go.mod": `${GO_MOD}\nrequire a.test/dep v1.0.0\n`,
    "go.sum": `a.test/dep v1.0.0 ${sum}\na.test/dep v1.0.0/go.mod ${sum}\n`,
    "a.go": 'package demo\n\nimport "a.test/dep"\n\nvar _ = dep.N - 2\n',
  });
  // With no checker in the tool's cache, the run builds one first. Go keeps its own cache, so that is quick.
  const caches = `GOCACHE=$(go env GOCACHE) XDG_CACHE_HOME=${makeTree()} GOMODCACHE=${makeTree()}`;
  const prefix = `GOPROXY=http://127.0.0.1:${proxy.address().port} ${caches}`;
  const terminal = await inTerminal(t, cwd, ["-r", "$X - 2", "--where", "X=int"], prefix);
  await terminal.shows(/Building the type checker[^]*Reading files: 0 of 1 \(Go is loading packages/);
  release();
  t.notRegex(await terminal.shows(/exit \d/), /loading packages/);
});

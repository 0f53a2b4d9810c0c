// The command in a real terminal, which tmux provides.
import { setTimeout as sleep } from "node:timers/promises";
import { BIN, exec, mustRun, testWith } from "../helpers/process.js";
import { generated, NEW, OLD } from "../helpers/samples.js";
import { makeModule, makeTree, read } from "../helpers/tree.js";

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
  await terminal.shows(/1\/2\) Write a\/kind.go, a\/kind_string.go, internal\/fixguards\/main.go\?/);
  await terminal.type("n", "Enter");
  await terminal.shows(/2\/2\) Write b\/kind.go, b\/kind_string.go, internal\/fixguards\/main.go\?/);
  await terminal.type("y", "Enter");
  await terminal.shows(/Wrote 3 [^]*exit 0/);
  t.deepEqual([read(cwd, "a/kind.go"), read(cwd, "a/kind_string.go")], [holder, generated()]);
  t.regex(read(cwd, "internal/fixguards/main.go"), /^\/\/ Code generated/);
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
  const cwd = makeModule({ "a.go": OLD });
  const go = (await mustRun("sh", ["-c", "command -v go"])).trim();
  // The real go command, held back until the test has seen the line.
  const held = `#!/bin/sh\ncase " $* " in *" list "*-json*) until [ -e "${cwd}/seen" ]; do sleep 0.05; done;; esac\nexec "${go}" "$@"\n`;
  const bin = makeTree({ go: held });
  await mustRun("chmod", ["+x", `${bin}/go`]);
  const terminal = await inTerminal(t, cwd, ["-r", "$X - 2", "--where", "X=int"], `PATH=${bin}:$PATH`);
  await terminal.shows(/Reading files: 0 of 1 \(Go is loading packages/);
  await mustRun("touch", ["seen"], { cwd });
  t.notRegex(await terminal.shows(/exit 0/), /loading packages/);
});

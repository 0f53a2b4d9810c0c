// Every rule that the README and the manual print, and the example files, on copies of some standard packages.
import fs from "node:fs";
import test from "ava";
import { BIN, cli, exec, goSource, mustRun, ROOT } from "../helpers/process.js";
import { makeTree, read } from "../helpers/tree.js";

/** They are small, and import nothing internal. */
const PACKAGES = [
  "container/ring",
  "database/sql/driver",
  "encoding/csv",
  "encoding/pem",
  "encoding/xml",
  "go/build/constraint",
  "mime/quotedprintable",
  "net/mail",
  "net/textproto",
  "text/scanner",
  "text/template/parse",
];
const MODULE = "example.test/std";

/** The standard library has left some of the old ways behind, so this package has them, beside their look-alikes. */
const OLD_WAYS = `package old

import (
	"context"
	"fmt"
	"log"
	text "strings"
	"sync"
	"testing"
	"time"
)

type replacer struct{}

func (replacer) Replace(s, _, _ string, _ int) string { return s }

func TestOldWays(t *testing.T) {
	var strings replacer
	var mu sync.Mutex
	mu.Lock()
	time.Sleep(1)
	mu.Unlock()
	log.Printf("%v", mu.TryLock())
	got := fmt.Sprint(text.Replace("aa", "a", "b", -1), strings.Replace("a", "a", "b", -1),
		fmt.Sprint(7), fmt.Sprint(time.Second), fmt.Errorf("100%% full"), fmt.Errorf("5\\x25\\x25"), fmt.Errorf("plain"))
	if want := "bba71s100% full 5% plain"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestThreeRounds(t *testing.T) {
	var rounds []interface{}
	for i := 0; i < 3; i++ {
		rounds = append(rounds, nil)
	}
	if len(rounds) != 3 {
		t.Error(rounds)
	}
}

func TestContext(t *testing.T) { context.Background().Value(0) }
`;

// The rules on the page of codes are there to go wrong, and have their own test.
const names = fs.readdirSync(`${ROOT}docs`).filter((name) => name !== "codes.md");
const pages = ["README.md", ...names.map((name) => `docs/${name}`)];
const manual = pages.map((page) => read(ROOT, page)).join("\n");
const unbroken = manual.replace(/ \\\n +/g, " ");
const commands = new Set(unbroken.match(/(?<=^(?:\$ )?)stringer-migrate (?!.*--tree).*(?:-r|--rewrite|--query) '.*/gm));
const printedFiles = [...manual.matchAll(/^```yaml\n(- (?:rewrite|query):[^]*?)^```/gm)].map(([, text]) => text);
const examples = fs.readdirSync(`${ROOT}examples`).filter((name) => name.endsWith(".yml"));

const bin = makeTree(Object.fromEntries(printedFiles.map((text, index) => [`${index}.yml`, text])));
fs.symlinkSync(BIN, `${bin}/stringer-migrate`);
const env = { PATH: `${bin}:${process.env.PATH}` };
const runs = [
  ...commands,
  ...printedFiles.map((_, index) => `stringer-migrate -t ${bin}/${index}.yml`),
  ...examples.map((name) => `stringer-migrate -t ${ROOT}examples/${name}`),
];

const cwd = makeTree({ "go.mod": `module ${MODULE}\n\ngo 1.26\n`, "old/old_test.go": OLD_WAYS });
const git = (...args) =>
  mustRun("git", ["-c", "user.name=test", "-c", "user.email=test@example.test", ...args], { cwd });
const goTest = () => exec("go", ["test", "-short", "./..."], { cwd });

test.before(async () => {
  const source = await goSource();
  for (const name of PACKAGES) fs.cpSync(`${source}/${name}`, `${cwd}/${name}`, { recursive: true });
  await mustRun("chmod", ["-R", "u+w", cwd]);
  // An external test must test the copy.
  for (const name of PACKAGES) await cli(cwd, ["-w", name, "-r", `import "${name}" -> import "${MODULE}/${name}"`]);
  await git("init", "-q");
  await git("add", ".");
  await git("commit", "-qm", "copies");
});

test.serial("the copies pass their tests, and the manual has rules", async (t) => {
  const { status, stdout, stderr } = await goTest();
  t.is(status, 0, stdout + stderr);
  t.true(commands.size >= 10 && printedFiles.length >= 1 && examples.length >= 3);
});

for (const command of runs) {
  test.serial(command.replace(bin, "docs").replace(ROOT, ""), async (t) => {
    await git("checkout", "-q", ".");
    const run = await exec("sh", ["-c", `${command} --write --format json`], { cwd, env });
    const { summary, errors, findings, notes = [] } = JSON.parse(run.stdout);
    const doubts = findings.filter(({ code }) => code === "check-edit");
    t.deepEqual([errors, doubts, notes.filter(({ isWarning }) => isWarning)], [[], [], []]);
    t.log(`${summary.stats.rewrites ?? 0} rewrites in ${summary.changed} files, ${summary.matches ?? 0} matches`);
    // Only a rule about another module may find nothing here.
    if (!/golang\.org|example\.com|pkg-errors/.test(command)) t.true(summary.changed + summary.findings > 0);
    if (summary.changed === 0) return;
    const { status, stdout, stderr } = await goTest();
    t.is(status, 0, stdout + stderr);
    t.is(await mustRun("gofmt", ["-l", "."], { cwd }), "");
  });
}

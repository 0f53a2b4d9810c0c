// The benchmark: npm run bench [-- PART…]. docs/performance.md has the method and the current figures.
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { AXES } from "./axes.js";
import {
  BIN,
  here,
  isMissing,
  NODE,
  printRow,
  quote,
  race,
  seconds,
  sh,
  timeOnce,
  TOOL,
  work,
  writeModule,
} from "./measure.js";

const PARTS = { defaults, audit, scripts, rules, wait, types, memory, axes };
const RULES = quote(here("ast-grep-rules.yml"));
const REAL_MODULE = "golang.org/x/mod@v0.43.0";
const CONTAINERD = "github.com/containerd/containerd@v1.5.18";
const SQLITE = "modernc.org/sqlite@v1.64.0";

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const missing = ["go", "gofmt", "hyperfine", "rg", "npm"].filter(isMissing);
if (missing.length > 0) fail(`The benchmark needs these on the PATH: ${missing.join(", ")}`);
if (!wanted.every((name) => name in PARTS)) fail(`The parts are ${Object.keys(PARTS).join(", ")}`);

const AST_GREP = installAstGrep();
const GO_SOURCE = path.join(sh("go env GOROOT").trim(), "src");
copyGoSource();
for (const name of wanted) PARTS[name]();
const machine = `${os.availableParallelism()} × ${os.cpus()[0].model}`;
console.log(`\n${sh("go version").trim()}; Node ${process.version}; ${sh(`${AST_GREP} --version`).trim()}; ${machine}`);

function fail(message) {
  console.error(message);
  process.exit(2);
}

/** The binary itself, without the package's Node launcher. */
function installAstGrep() {
  // Unlike the timed commands, npm may need the extra certificates.
  if (!fs.existsSync(here("peers/node_modules"))) execSync("npm ci --ignore-scripts", { cwd: here("peers") });
  const binaries = here("peers/node_modules/@ast-grep");
  const own = fs.readdirSync(binaries).find((name) => name.startsWith("cli-"));
  return quote(path.join(binaries, own, "ast-grep"));
}

/** The skipped folders are left out of the copy, so that every program sees the same files. */
function copyGoSource() {
  const isWalked = (entry) => {
    const name = path.basename(entry);
    if (/^(testdata|vendor|node_modules|[._].*)$/.test(name)) return false;
    return /\.go$|^go\.mod$/.test(name) || fs.statSync(entry).isDirectory();
  };
  fs.cpSync(GO_SOURCE, `${work}/one`, { recursive: true, dereference: true, filter: isWalked });
}

function copyModule(module, folder) {
  const { Dir } = JSON.parse(sh(`go mod download -json ${module}`));
  sh(`cp -R ${quote(Dir)} ${folder} && chmod -R u+w ${folder}`);
}

/** The peak resident memory of one run of the tool with these arguments, such as "183 MB". */
function peakMemory(args) {
  // Worker threads load this file too, and the main thread, which ends last, has the last word.
  const report = `require("node:fs").writeFileSync(__dirname + "/peak", String(process.resourceUsage().maxRSS))`;
  fs.writeFileSync(`${work}/peak.cjs`, `process.on("exit", () => ${report});`);
  sh(`${NODE} -r ./peak.cjs ${BIN} ${args}`);
  return `${(Number(fs.readFileSync(`${work}/peak`, "utf8")) / 1024).toFixed(0)} MB`;
}

function compare(what, own, peer, its) {
  printRow(what, seconds(own), peer, seconds(its), (own / its).toPrecision(3));
}

function defaults() {
  const commands = {
    tool: `${TOOL} one`,
    astGrep: `${AST_GREP} scan -r ${RULES} one`,
    gofmt: "gofmt -l -r 'x[a-b] -> [a - b]struct{}{}' one",
    pipe: `sh -c ${quote(`rg -lF -g '*.go' '[1]struct' one | xargs ${AST_GREP} scan -r ${RULES}`)}`,
    audit: `${TOOL} --audit one`,
  };
  const times = race(9, commands, { slow: ["astGrep", "gofmt"] });
  compare("Default dry run", times.tool, "ast-grep", times.astGrep);
  compare("Default dry run", times.tool, "`gofmt -r`", times.gofmt);
  compare("Default dry run", times.tool, "ripgrep piped into ast-grep", times.pipe);
  compare("`--audit`", times.audit, "the default dry run", times.tool);

  fs.cpSync(here("../examples/demo"), `${work}/demo`, { recursive: true });
  const flags = `--prepare ${quote(`cp ${quote(here("../examples/demo/stage_string.go"))} demo`)}`;
  const small = race(
    21,
    { node: `${NODE} -e 0`, file: `${TOOL} --write --quiet --to array demo/stage_string.go` },
    { flags },
  );
  compare("One generated file, written", small.file, "`node -e 0`", small.node);
}

function audit() {
  copyModule(SQLITE, "sqlite");
  const sqlite = race(5, { audit: `${TOOL} --audit sqlite`, plain: `${TOOL} sqlite` });
  const what = `\`--audit\` on ${SQLITE} (${peakMemory("--audit sqlite")})`;
  compare(what, sqlite.audit, `the default dry run (${peakMemory("sqlite")})`, sqlite.plain);

  const times = race(5, { names: `${TOOL} --audit --enable missing-name one`, audit: `${TOOL} --audit one` });
  compare("`--audit --enable missing-name`", times.names, "`--audit`", times.audit);
}

function scripts() {
  // No keyword leads the tool to an `x++`, so it parses every declaration to count them.
  const rows = [
    { what: "A script that counts `for` statements", type: "for_statement", folder: "one", rounds: 3 },
    { what: "A script that parses everything, for `x++`", type: "inc_statement", folder: "one", rounds: 3 },
    { what: "The script that parses cmd/compile", type: "inc_statement", folder: "one/cmd/compile", rounds: 7 },
  ];
  for (const { what, type, folder, rounds } of rows) {
    const rule = `{id: counted, language: go, rule: {kind: ${type}}}`;
    const astGrep = `${AST_GREP} scan --inline-rules '${rule}' --report-style short ${folder}`;
    const script = `${TOOL} -t ${quote(here("count.js"))} --option type=${type} ${folder}`;
    const own = /counted: (\d+)/.exec(sh(`${script} 2>&1`))[1];
    const its = sh(`${astGrep} | grep -c '\\[counted\\]'`).trim();
    const times = race(rounds, { script, astGrep }, { flags: "--ignore-failure", warmsUp: false });
    compare(`${what} (${own})`, times.script, `ast-grep (${its})`, times.astGrep);
  }
}

function rules() {
  copyModule(CONTAINERD, "containerd");
  const pattern = "errors.Wrap($E, $T)";
  const replacement = 'fmt.Errorf("%s: %w", $T, $E)';
  const rows = [
    {
      what: "One rule for `errors.Wrap`",
      args: `-r ${quote(`${pattern} -> ${replacement}`)}`,
      peerArgs: `run -l go -p ${quote(pattern)} -r ${quote(replacement)}`,
    },
    {
      what: "examples/pkg-errors.yml",
      args: `-t ${quote(here("../examples/pkg-errors.yml"))}`,
      peerArgs: `scan -r ${quote(here("ast-grep-pkg-errors.yml"))}`,
    },
  ];
  for (const { what, args, peerArgs } of rows) {
    const times = race(7, { tool: `${TOOL} ${args} containerd`, astGrep: `${AST_GREP} ${peerArgs} containerd` });
    compare(`${what} on ${CONTAINERD} (${peakMemory(`${args} containerd`)})`, times.tool, "ast-grep", times.astGrep);
  }
}

/** What a user waits for a rule with types. Each program starts with empty caches, so the checker has to be built. */
function wait() {
  const module = `${work}/real`;
  copyModule(REAL_MODULE, "real");
  sh("go mod download", module);
  const twice = (command) => {
    const cache = quote(fs.mkdtempSync(`${work}/cache-`));
    const withCache = `export XDG_CACHE_HOME=${cache} GOCACHE=${cache}/go; ${command}`;
    return { first: timeOnce(withCache, module), second: timeOnce(withCache, module) };
  };
  const rule = twice(`${TOOL} -r 'len($S) == 0 -> $S == ""' --where S=string`);
  // It exits with 1 if it has a diff to show.
  const goFix = twice("go fix -diff ./... >../fix.diff || test -s ../fix.diff");
  compare(`A rule with a type condition on ${REAL_MODULE}, first run`, rule.first, "`go fix -diff`", goFix.first);
  compare("The same, second run", rule.second, "`go fix -diff`", goFix.second);
}

/** These take minutes, so each runs once. The checker is built beforehand, and Go's build cache is empty. */
function types() {
  const time = (command, cwd) => timeOnce(`export GOCACHE=$(mktemp -d -p ${quote(work)}); ${command}`, cwd);
  const module = `${work}/served`;
  fs.cpSync(here("../examples/demo"), module, { recursive: true });
  fs.writeFileSync(`${module}/serve.go`, 'package demo\n\nimport "net/http"\n\nvar Serve = http.Serve\n');
  const audit = `${TOOL} --audit --target linux/386`;
  sh(audit, module);
  const crossBuild = time("GOOS=linux GOARCH=386 go build ./...", module);
  compare("`--audit --target linux/386` on a module", time(audit, module), "its cross-build, cold", crossBuild);

  const script = `${TOOL} -t ${quote(here("typed.js"))} --exclude ./cmd`;
  const sample = "ps -o rss= -p $! --ppid $! | awk '{ sum += $1 } END { print sum }'";
  const sampled = `${script} & while kill -0 $!; do ${sample}; sleep 0.5; done >${quote(`${work}/rss`)}; wait $!`;
  const own = time(sampled, GO_SOURCE);
  const megabytes = Math.max(...fs.readFileSync(`${work}/rss`, "utf8").split("\n").map(Number)) / 1024;
  const vet = time("go vet std || true", GO_SOURCE);
  compare(`A typed script over the standard library (${megabytes.toFixed(0)} MB)`, own, "`go vet std`, cold", vet);
}

function memory() {
  for (let copy = 0; copy < 10; copy++) fs.cpSync(`${work}/one`, `${work}/ten/${copy}`, { recursive: true });
  const times = race(9, { one: `${TOOL} one`, ten: `${TOOL} ten` });
  compare(`Ten copies of the tree (${peakMemory("ten")})`, times.ten, "one copy", times.one);
}

function axes() {
  console.log();
  for (const [index, [what, { size, args = [], tree }]] of Object.entries(AXES).entries()) {
    const commandFor = (count) => {
      const folder = `axis-${index}-${count}`;
      writeModule(folder, tree(count));
      return `sh -c ${quote(`cd ${folder} && exec ${TOOL} ${args.map(quote).join(" ")}`)}`;
    };
    const { small, large } = race(3, { small: commandFor(size), large: commandFor(10 * size) }, { warmsUp: false });
    printRow(what, size.toLocaleString("en"), seconds(small), seconds(large), (large / small).toFixed(1));
  }
}

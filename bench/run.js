// The benchmark: npm run bench. docs/performance.md has the method and the current figures.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const sh = (command, cwd) =>
  execFileSync("bash", ["-c", command], {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    stdio: ["ignore", "pipe", "pipe"],
  });
// With this set, every Node process first loads the certificates, which would flatter each ratio against Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const missing = ["go", "gofmt", "hyperfine", "rg", "npm"].filter(
  (command) => spawnSync("sh", ["-c", `command -v ${command}`]).status !== 0,
);
if (missing.length > 0) {
  console.error(`The benchmark needs these on the PATH: ${missing.join(", ")}`);
  process.exit(2);
}
if (!fs.existsSync(here("peers/node_modules"))) sh("npm ci --ignore-scripts", here("peers"));
// The binary itself, without the package's Node launcher.
const binaries = here("peers/node_modules/@ast-grep");
const AST_GREP = quote(
  path.join(
    binaries,
    fs.readdirSync(binaries).find((name) => name.startsWith("cli-")),
    "ast-grep",
  ),
);
const TOOL = `node ${quote(here("../bin/stringer-migrate.js"))}`;
const RULES = quote(here("ast-grep-rules.yml"));

const work = fs.mkdtempSync(path.join(os.tmpdir(), "stringer-migrate-bench-"));
try {
  prepare();
  report();
} finally {
  fs.rmSync(work, { recursive: true, force: true });
}

/** The skipped folders are left out of the copy, so that every program sees the same files. */
function prepare() {
  const source = path.join(sh("go env GOROOT").trim(), "src");
  const wanted = (entry) => {
    const name = path.basename(entry);
    return (
      !/^(testdata|vendor|node_modules|[._].*)$/.test(name) &&
      (/\.go$|^go\.mod$/.test(name) || fs.statSync(entry).isDirectory())
    );
  };
  fs.cpSync(source, `${work}/one`, { recursive: true, dereference: true, filter: wanted });
  for (let copy = 0; copy < 10; copy++) fs.cpSync(`${work}/one`, `${work}/ten/${copy}`, { recursive: true });
  fs.cpSync(here("../examples/demo"), `${work}/demo`, { recursive: true });

  for (const count of [5000, 50000]) {
    const lines = (line) => Array.from({ length: count }, (_, index) => `\t${line(index)}\n`).join("");
    for (const [kind, variable] of [
      ["generated", "x"],
      ["written", "same"],
    ]) {
      const folder = `${work}/${kind}-${count}`;
      fs.mkdirSync(folder);
      fs.writeFileSync(
        `${folder}/op.go`,
        `package p\n\nconst (\n${lines((index) => `Op${index}${index ? "" : " = iota"}`)})\n`,
      );
      fs.writeFileSync(
        `${folder}/op_string.go`,
        `package p\n\nfunc _() {\n\tvar ${variable} [1]struct{}\n${lines((index) => `_ = ${variable}[Op${index}-${index}]`)}}\n`,
      );
    }
  }
}

/** The median seconds of each command. They take turns, so that a change in the machine's load falls on all alike. */
function race(rounds, commands, flags = "") {
  const times = Object.values(commands).map(() => []);
  for (let round = 0; round <= rounds; round++) {
    sh(`hyperfine -N --runs 1 ${flags} --export-json times.json ${Object.values(commands).map(quote).join(" ")}`, work);
    const { results } = JSON.parse(fs.readFileSync(`${work}/times.json`, "utf8"));
    // The first round warms the caches.
    if (round > 0) results.forEach(({ mean }, index) => times[index].push(mean));
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  return Object.fromEntries(Object.keys(commands).map((name, index) => [name, median(times[index])]));
}

function peakMegabytes(folder) {
  fs.writeFileSync(`${work}/peak.cjs`, 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
  return Number(sh(`${TOOL.replace("node", "node -r ./peak.cjs")} ${folder} | tail -1`, work)) / 1024;
}

function report() {
  const countWithAstGrep = (type) =>
    `${AST_GREP} scan --inline-rules '{id: counted, language: go, rule: {kind: ${type}}}' --report-style short one`;
  const countWithScript = (type) => `${TOOL} -t ${quote(here("count.js"))} --option type=${type} one`;
  const fast = race(31, {
    tool: `${TOOL} one`,
    floor: `node ${quote(here("read-floor.mjs"))} one`,
    pipe: `sh -c ${quote(`rg -lF -g '*.go' '[1]struct' one | xargs ${AST_GREP} scan -r ${RULES}`)}`,
    ten: `${TOOL} ten`,
  });
  const slow = race(
    3,
    {
      astGrep: `${AST_GREP} scan -r ${RULES} one`,
      gofmt: "gofmt -l -r 'x[a-b] -> [a - b]struct{}{}' one",
      script: countWithScript("for_statement"),
      astGrepCount: countWithAstGrep("for_statement"),
      scriptAll: countWithScript("inc_statement"),
      astGrepAll: countWithAstGrep("inc_statement"),
    },
    "--ignore-failure",
  );
  const small = race(
    21,
    { node: "node -e 0", file: `${TOOL} --write --quiet --to array demo/stage_string.go` },
    `--prepare ${quote(`cp ${quote(here("../examples/demo/stage_string.go"))} demo`)}`,
  );
  const guards = race(
    5,
    Object.fromEntries(
      ["generated-5000", "generated-50000", "written-5000", "written-50000"].map((name) => [name, `${TOOL} ${name}`]),
    ),
  );

  const rows = [
    ["Default dry run", fast.tool, "ast-grep", slow.astGrep],
    ["Default dry run", fast.tool, "`gofmt -r`", slow.gofmt],
    ["Default dry run", fast.tool, "only reading the files", fast.floor],
    ["Default dry run", fast.tool, "ripgrep piped into ast-grep", fast.pipe],
    ["A script that counts `for` statements", slow.script, "ast-grep", slow.astGrepCount],
    ["A script whose query has no keyword (`x++`)", slow.scriptAll, "ast-grep", slow.astGrepAll],
    ["One generated file, written", small.file, "`node -e 0`", small.node],
    ["stringer's guard of 50,000 constants", guards["generated-50000"], "5,000", guards["generated-5000"]],
    ["Any other guard of 50,000 constants", guards["written-50000"], "5,000", guards["written-5000"]],
    ["Ten copies of the tree", fast.ten, "one copy", fast.tool],
  ];
  const seconds = (value) => `${value.toPrecision(3)} s`;
  console.log("| Work | Time | Against | Its time | Ratio |\n| --- | --: | --- | --: | --: |");
  for (const [what, own, peer, its] of rows)
    console.log(`| ${what} | ${seconds(own)} | ${peer} | ${seconds(its)} | ${(own / its).toPrecision(3)} |`);
  console.log(`\nPeak memory on ten copies: ${peakMegabytes("ten").toFixed(0)} MB`);
  console.log(
    `for statements: ${/counted: (\d+)/.exec(sh(`${countWithScript("for_statement")} 2>&1`, work))[1]} by the script, ${sh(`${countWithAstGrep("for_statement")} | grep -c '\\[counted\\]'`, work).trim()} by ast-grep`,
  );
  console.log(
    [
      sh("go version"),
      `Node ${process.version}`,
      sh(`${AST_GREP} --version`),
      `${os.availableParallelism()} × ${os.cpus()[0].model}`,
    ]
      .map((line) => line.trim())
      .join("; "),
  );
}

import { stripVTControlCharacters } from "node:util";
import test from "ava";
import { cli } from "../helpers/process.js";
import { DYNAMIC, OLD } from "../helpers/samples.js";
import { makeModule } from "../helpers/tree.js";

const github = (cwd, ...args) => cli(cwd, ["--format", "github", ...args]);
const headsOf = (stdout) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split("::")[1]);

test("each finding and each file that would change has an annotation, from the repository's root", async (t) => {
  const cwd = `${makeModule({ ".git/HEAD": "", "sub/a.go": OLD, "sub/b.go": DYNAMIC })}/sub`;
  const pending = "warning file=sub/a.go,line=5,col=1,endColumn=27,title=stringer-migrate (pending-rewrite)";
  const finding = "warning file=sub/b.go,line=5,col=9,endColumn=36,title=stringer-migrate (not-constant)";
  for (const [args, status, heads] of [
    [["--check", "--quiet"], 1, [pending, finding]],
    [["--strict", "--disable", "pending-rewrite"], 1, [finding]],
    [["--write"], 0, [finding]],
  ]) {
    const result = await github(cwd, ...args);
    t.deepEqual([result.status, headsOf(result.stdout)], [status, heads]);
  }
});

test("errors and warnings are annotations", async (t) => {
  const { status, stdout } = await github(makeModule({}), "none.go", "--disable", "macth");
  t.deepEqual(
    [status, headsOf(stdout)],
    [2, ["error file=none.go,title=stringer-migrate", "warning title=stringer-migrate"]],
  );
});

test("no name, message or log becomes a command", async (t) => {
  const text = JSON.stringify("50%0A\r\n::notice::a ##[group]b");
  const cwd = makeModule({
    " ::notice a,b::%.go": "package demo\n",
    "t.mjs": `export default (file, { report, note }) => { console.log(${text}); note("::notice::c"); report(${text}, undefined, "x,y"); };\n`,
    "throws.mjs": `export default () => { throw new Error(${text}); };\n`,
  });
  const { stdout, stderr } = await github(cwd, "-t", "t.mjs");
  t.is(
    stdout,
    "::warning file= %3A%3Anotice a%2Cb%3A%3A%25.go,line=1,col=1,endColumn=13,title=stringer-migrate (x%2Cy)::50%250A%0D%0A::notice::a ##[group]b\n",
  );
  for (const log of [stderr, (await github(cwd, "-t", "throws.mjs")).stderr]) {
    t.regex(log, /notice::a/);
    t.notRegex(log, /^\s*::|##\[/m);
  }
});

test("no line of the log is one that setup-go's problem matcher would annotate again", async (t) => {
  const problemMatcher = /^\s*(.+\.go):(?:(\d+):(\d+):)? (.*)/m;
  const cwd = makeModule({ "a.go": OLD, "b.go": DYNAMIC, "t.mjs": 'export default () => console.log("a.go: x");' });
  t.regex((await cli(cwd)).stderr, problemMatcher);
  for (const args of [[], ["--color", "always"], ["none.go"], ["-t", "t.mjs"]]) {
    const { stderr } = await github(cwd, ...args);
    const shown = stripVTControlCharacters(stderr);
    t.regex(shown, /\.go(:\d+:\d+)? - /);
    t.notRegex(shown, problemMatcher);
  }
});

test("past ten annotations of a level, a first notice counts them, and the log has every place", async (t) => {
  const filesOf = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`p${at}/a.go`, OLD]));
  t.notRegex((await github(makeModule(filesOf(10)))).stdout, /::notice/);
  const { stdout, stderr } = await github(makeModule({ ...filesOf(11), "b.go": DYNAMIC }), "--quiet");
  t.regex(stdout, /^::notice title=stringer-migrate::This run has 12 warnings\. GitHub shows only 10 /);
  t.is(stdout.match(/^::warning /gm).length, 12);
  t.is(stderr.match(/^\S+\.go:5:\d+ - /gm).length, 12);

  const missing = Array.from({ length: 25 }, (_, at) => `none${at}.go`);
  const failed = await github(makeModule({}), ...missing);
  t.regex(failed.stdout, /^::notice .*This run has 25 errors\./);
  t.is(failed.stderr.match(/^error: none/gm).length, 25);
});

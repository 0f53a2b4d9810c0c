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

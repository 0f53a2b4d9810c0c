// Each search here would take years, so no test depends on how fast the machine is.
import test from "ava";
import { cli, cliJson } from "../../helpers/process.js";
import { makeModule, read } from "../../helpers/tree.js";

const limit = (seconds) => ({ env: { STRINGER_MIGRATE_SEARCH_SECONDS: String(seconds) } });
const call = (count) => `package demo\n\nvar v = f(${Array.from({ length: count }, (_, at) => `a${at}`).join(", ")})\n`;
const LONG = call(300);
const SHORT = "package demo\n\nvar w = old(1)\n";
const RUNS = "f($$$A, $$$B, $$$C, $$$D, $$$E, $$$F, $$$A, $$$B, $$$C, $$$D, $$$E, $$$F, $X, $X)";
const QUERY = "(argument_list (_) @a (_) @b (_) @c (_) @d (_) @e (_) @f) @match";
const script = (body) => `export default async ({ source }, { j }) => {\n${body}\n};\n`;

const ENDLESS = {
  "a rule's pattern": [["-r", RUNS], /^-r: matching the pattern at line 3 took over 0.2 s/],
  "a query": [["--query", QUERY], /^--query: the query took over 0.2 s/],
  "a script's pattern": [["-t", "pattern.mjs"], /^pattern\.mjs: matching the pattern at line 3 took over/],
  "a script's query": [["-t", "query.mjs"], /^query\.mjs: the query took over/],
};
for (const [title, [args, message]] of Object.entries(ENDLESS)) {
  test(`${title} that has too many ways to match ends the run at the first such file`, async (t) => {
    const cwd = makeModule({
      "b.go": LONG,
      "c.go": LONG,
      "pattern.mjs": script(`j(source).match(${JSON.stringify(RUNS)});`),
      "query.mjs": script(`j(source).query(${JSON.stringify(QUERY)});`),
    });
    const { status, errors } = await cliJson(cwd, args, limit(0.2));
    t.deepEqual([status, errors.map(({ path }) => path)], [2, ["b.go"]]);
    t.regex(errors[0].message, message);
  });
}

test("the limit holds in worker threads, and nothing is written", async (t) => {
  const body = `if (isMainThread) await new Promise((resolve) => setTimeout(resolve, 150));
else j(source).match(${JSON.stringify(RUNS)});
return source + "// seen\\n";`;
  const cwd = makeModule({
    "t.mjs": `import { isMainThread } from "node:worker_threads";\n${script(body)}`,
    ...Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`p${at}/a.go`, LONG])),
  });
  const { status, errors } = await cliJson(cwd, ["-w", "-t", "t.mjs", "-j", "2"], limit(0.2));
  t.deepEqual([status, errors.length, read(cwd, "p0/a.go")], [2, 1, LONG]);
  t.regex(errors[0].message, /^t\.mjs: matching the pattern at line 3 took over/);
});

test("what a script does itself is not timed", async (t) => {
  const body = `const search = () => j(source).match("f($$$A, $X, $$$B, $X)").size();
search();
for (const { user } = process.cpuUsage(); process.cpuUsage().user < user + 600_000; );
await new Promise((resolve) => setTimeout(resolve, 600));
return source + "// " + search() + "\\n";`;
  const cwd = makeModule({ "a.go": call(40), "t.mjs": script(body) });
  const { status, stderr } = await cli(cwd, ["-t", "t.mjs", "-w"], limit(0.5));
  t.is(status, 0, stderr);
  t.is(read(cwd, "a.go"), `${call(40)}// 0\n`);
});

test("a limit that is no number is an error", async (t) => {
  const { status, stderr } = await cli(makeModule({ "a.go": SHORT }), [], limit("soon"));
  t.is(status, 2);
  t.regex(stderr, /STRINGER_MIGRATE_SEARCH_SECONDS must be a number of seconds above 0, not soon/);
});

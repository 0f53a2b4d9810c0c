import test from "ava";
import { cli, exec, ROOT } from "../helpers/process.js";
import { read } from "../helpers/tree.js";

test("--explain prints a code's section of the manual", async (t) => {
  const { status, stdout } = await cli(ROOT, ["--explain", "one-sided"]);
  t.is(status, 0);
  t.regex(stdout, /^## one-sided\n[^]*\nMended:\n/);
  t.true(read(ROOT, "docs/codes.md").includes(stdout));
});

test("an unknown code gets the nearest one, and the list", async (t) => {
  const { status, stderr } = await cli(ROOT, ["--explain", "onesided"]);
  t.is(status, 2);
  t.regex(stderr, /did you mean one-sided\?\n +The codes are cannot-edit,[^]*wide-guard\.\n$/);
  t.notRegex((await cli(ROOT, ["--explain", "no-exit"])).stderr, /did you mean/);
});

test("the page of codes is up to date, and has no long line", async (t) => {
  const args = ["--import", "tsx", "scripts/docs.js", "--check"];
  t.like(await exec(process.execPath, args, { cwd: ROOT }), { status: 0 });
  t.notRegex(read(ROOT, "docs/codes.md"), /.{121}/);
});

test("--help fits 80 columns", async (t) => {
  t.notRegex((await cli(ROOT, ["--help"])).stdout, /.{81}/);
});

test("--explain is refused beside an option that asks for a run", async (t) => {
  for (const option of ["--check", "--strict", "--write"]) {
    const { status, stdout, stderr } = await cli(ROOT, [option, "--explain", "match"]);
    t.deepEqual([status, stdout], [2, ""]);
    t.regex(stderr, /cannot be used with/);
  }
});

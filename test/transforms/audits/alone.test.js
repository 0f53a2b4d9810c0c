// The audit without the migration, as a project that changes nothing runs it.
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { goOnly } from "../../helpers/generators.js";
import { cli, mustRun, places, testWith } from "../../helpers/process.js";
import { OLD } from "../../helpers/samples.js";
import { makeModule, writeFiles } from "../../helpers/tree.js";

const enumOf = (names) =>
  `package demo\n\n//go:generate stringer -type=Kind\ntype Kind int\n\nconst (\n\tA Kind = iota\n${names})\n`;

testWith("go")("it passes on a module as stringer leaves it, and fails once a constant is added", async (t) => {
  const cwd = makeModule({ "kind.go": enumOf("\tB\n"), "old.go": OLD });
  await mustRun("go", ["generate"], { cwd, env: await goOnly() });
  const args = ["--audit", "--no-migrate", "--check", "--strict"];
  t.like(await cli(cwd, args), { status: 0, stdout: "" });
  writeFiles(cwd, { "kind.go": enumOf("\tB\n\tC\n") });
  const { status, stderr } = await cli(cwd, args);
  t.is(status, 1);
  t.regex(stderr, /^kind.go:9:2: .*\(stale-guard\)$/m);
});

testWith("go")("--fix still works, and the migration's own findings are left out", async (t) => {
  const unproven = 'package demo\n\nimport "example.test/other"\n\nvar _ = [1]struct{}{}[other.N-1]\n';
  const cwd = makeModule({ "a.go": OLD, "b.go": "package demo\n\nconst _ = n == 2\n", "c/c.go": unproven });
  t.deepEqual(places((await run({ cwd, audit: true })).findings), ["b.go:3 never-fails", "c/c.go:5 unproven"]);
  const { files, findings } = await run({ cwd, audit: true, migrate: false, fix: true });
  t.deepEqual([files.map(({ path }) => path), findings], [["b.go"], []]);
});

for (const [options, message] of [
  [{ migrate: false }, /^--no-migrate goes with --audit$/],
  [{ enable: ["one-sided"] }, /^--enable goes with --audit$/],
  [{ audit: true, enable: ["fragil"] }, /no check called fragil to enable; did you mean fragile\?$/],
  [{ audit: true, enable: ["all"] }, /the checks are not-constant, stale-guard/],
]) {
  test(`${JSON.stringify(options)} is an error`, async (t) => {
    t.regex((await run({ cwd: makeModule({}), ...options })).errors[0].message, message);
  });
}

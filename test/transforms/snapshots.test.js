// Runs every archive in snapshots/ in both forms. docs/development.md describes the format.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { exec, goBuild, ROOT, testWith } from "../helpers/process.js";
import { makeTree, optionsOf, parseTxtar, readTree, subtree } from "../helpers/tree.js";

const goTest = testWith("go", "gofmt");

for (const file of fs.readdirSync(`${ROOT}snapshots`).filter((name) => name.endsWith(".txtar"))) {
  const name = path.basename(file, ".txtar");
  const archive = parseTxtar(fs.readFileSync(`${ROOT}snapshots/${file}`, "utf8"));
  const options = optionsOf(archive);
  const input = subtree(archive, "in");

  test(`${name}: has nothing that goes unused`, (t) => {
    t.true(Object.keys(input).length > 0);
    t.deepEqual(
      Object.keys(archive).filter((entry) => !/^(args$|in\/|(array|map)(\/|\.findings$))/.test(entry)),
      [],
    );
  });

  // A proof that goes through the standard library needs its source on disk.
  const needsGo =
    options.targets.length > 0 ||
    /--fix|init-checks/.test(archive.args) ||
    /\b(sha256|strconv)\./.test(Object.values(input).join(""));
  const proofTest = needsGo ? goTest : test;

  for (const to of ["array", "map"]) {
    proofTest(`${name}: gives the ${to} files and findings, and a second run changes nothing`, async (t) => {
      const cwd = makeTree(input);
      const { errors, findings, files } = await run({ ...options, cwd, to, write: true });
      t.deepEqual(errors, []);
      t.deepEqual(readTree(cwd), { ...input, ...subtree(archive, to) });
      t.deepEqual(
        files.map((each) => each.path),
        Object.keys(subtree(archive, to)).sort(),
      );

      const expected = (archive[`${to}.findings`] ?? "").split("\n").filter(Boolean);
      const spelt = findings.map(({ path, line, code }) => {
        const allows = (entry) => entry.startsWith(`${path}:${line} `) && entry.split(" ").includes(code);
        return expected.find(allows) ?? `${path}:${line} ${code}`;
      });
      t.deepEqual(spelt.sort(), expected.sort());

      const again = await run({ ...options, cwd, to });
      t.deepEqual([again.files, again.errors], [[], []]);
    });

    proofTest(`${name}: gives the same ${to} result with CRLF`, async (t) => {
      const withCrlf = (files) =>
        Object.fromEntries(Object.entries(files).map(([each, text]) => [each, text.replace(/\r?\n/g, "\r\n")]));
      const cwd = makeTree(withCrlf(input));
      const { errors } = await run({ ...options, cwd, to, write: true });
      t.deepEqual([errors, readTree(cwd)], [[], withCrlf({ ...input, ...subtree(archive, to) })]);
    });

    // A case for other targets is there because it does not build on some, which may be this one.
    if (options.targets.length > 0) continue;
    goTest(`${name}: the ${to} result builds, and is as formatted as its input`, async (t) => {
      const cwd = makeTree(input);
      const unformatted = async () => (await exec("gofmt", ["-l", "."], { cwd })).stdout.split("\n");
      const before = await unformatted();
      await run({ ...options, cwd, to, write: true });
      t.deepEqual(
        (await unformatted()).filter((each) => !before.includes(each)),
        [],
      );
      for (const goMod of Object.keys(input).filter((each) => path.basename(each) === "go.mod")) {
        const folder = path.dirname(goMod);
        const env = input["go.work"]?.includes(`./${folder}`) ? {} : { GOWORK: "off" };
        const { status, stderr } = await goBuild(path.join(cwd, folder), env);
        t.is(status, 0, stderr);
      }
    });
  }
}

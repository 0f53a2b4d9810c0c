// The reading of .gitignore files where git cannot be asked, with git as the judge.
import fs from "node:fs";
import test from "ava";
import { run } from "../../dist/js/index.js";
import { cli, mustRun, testWith } from "../helpers/process.js";
import { randomFrom } from "../helpers/random.js";
import { OLD } from "../helpers/samples.js";
import { makeModule, makeTree } from "../helpers/tree.js";

const FOLDERS = ["", "a/", "build/", "a/build/", "a/b/", "build/a/", "a/build/b/", "a/b/build/"];
const NAMES = ["x.go", "y.gen.go"];
const ELEMENTS = ["a", "b", "build", "build", "*", "**", "b*", "?", "[ab]", "[!a]", "x.go", "*.go", "*.gen.go"];
const walked = async (cwd) => (await run({ cwd })).files.map(({ path }) => path);

function randomFiles(pick, top) {
  const pattern = () => Array.from({ length: pick([1, 1, 1, 2, 3]) }, () => pick(ELEMENTS)).join("/");
  const rule = () =>
    `${pick(["", "!"])}${pick(["", "", "/"])}${pattern()}${pick(["", "/"])}${pick(["", "", " ", "\r"])}\n`;
  const rules = () => Array.from({ length: pick([0, 1, 2, 3]) }, rule).join("");
  return FOLDERS.flatMap((folder) => [
    [`${top}${folder}.gitignore`, rules()],
    ...NAMES.map((name) => [top + folder + name, OLD]),
  ]);
}

async function agreesWithGit(t, cwd) {
  const without = await walked(cwd);
  await mustRun("git", ["init", "-q"], { cwd });
  const listed = await mustRun("git", ["ls-files", "--others", "--exclude-per-directory=.gitignore", "*.go"], { cwd });
  t.deepEqual(without, listed.split("\n").filter(Boolean));
  return without;
}

testWith("git")("random .gitignore files leave out what git does", async (t) => {
  const pick = randomFrom("gitignore");
  const files = Array.from({ length: 60 }, (_, at) => randomFiles(pick, `t${at}/`)).flat();
  await agreesWithGit(t, makeModule(Object.fromEntries(files)));
});

testWith("git")("a nested .gitignore takes back a folder, in which the outer one's other rules hold", async (t) => {
  const rules = { ".gitignore": "build/\n*.gen.go\n", "a/.gitignore": "!build/\n" };
  const cwd = makeModule({ ...rules, "build/x.go": OLD, "a/build/b/x.go": OLD, "a/build/y.gen.go": OLD });
  t.deepEqual(await agreesWithGit(t, cwd), ["a/build/b/x.go"]);
});

testWith("git")("a .gitignore that is a symbolic link has no rules", async (t) => {
  const cwd = makeModule({ rules: "*.go\n", "x.go": OLD });
  fs.symlinkSync("rules", `${cwd}/.gitignore`);
  t.deepEqual(await agreesWithGit(t, cwd), ["x.go"]);
});

const IGNORING = { ".gitignore": "out/\ndocs/\n", "a.go": "package demo\n", "out/p/x.go": OLD, "docs/x.txt": "" };
const WARNING = /^warning: \.gitignore left out out\/p\/x\.go, .* name a file/;

test("with no repository, a quiet run warns of the ignored Go files, until they are named or excluded", async (t) => {
  const cwd = makeModule(IGNORING);
  const { status, stderr } = await cli(cwd, ["--check", "--quiet"]);
  t.is(status, 0);
  t.regex(stderr, WARNING);
  t.like(await cli(cwd, ["--check", "--quiet", ".", "out"]), { status: 1, stderr: "" });
  t.like(await cli(cwd, ["--check", "--quiet", "--exclude", "out/p/x.go"]), { status: 0, stderr: "" });
});

testWith("git")("in a repository, it warns only if there is no git command", async (t) => {
  const cwd = makeModule(IGNORING);
  await mustRun("git", ["init", "-q"], { cwd });
  t.like(await cli(cwd, ["--quiet"]), { stderr: "" });
  t.regex((await cli(cwd, ["--quiet"], { env: { PATH: "" } })).stderr, WARNING);
});

testWith("git")("a hook's index says nothing of a tree that is no copy of it", async (t) => {
  const OLDPWD = makeTree({ "other.txt": "" });
  await mustRun("sh", ["-c", "git init -q && git add ."], { cwd: OLDPWD });
  const env = { OLDPWD, GIT_INDEX_FILE: ".git/index" };
  t.regex((await cli(makeModule(IGNORING), ["--quiet"], { env })).stderr, WARNING);
});

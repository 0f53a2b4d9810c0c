// Finding Go, and the environment of worker threads.
import { spawnSync } from "node:child_process";
import path from "node:path";
import test from "ava";
import { BIN } from "../helpers/process.js";
import { many } from "../helpers/samples.js";
import { makeModule, makeTree } from "../helpers/tree.js";

const ON_STANDARD_LIBRARY = 'package demo\n\nimport "sizes"\n\nvar _ = [1]struct{}{}[sizes.N-2]\n';

/** Runs the command with a folder before the system's own in `Path`, which is how Windows spells it. */
function withPath(folder, cwd, ...args) {
  const others = Object.entries(process.env).filter(([name]) => !/^(?:path|go.*)$/i.test(name));
  const Path = `${folder};${path.join(process.env.SystemRoot, "system32")}`;
  const env = { ...Object.fromEntries(others), GOENV: "off", Path };
  const { stdout } = spawnSync(process.execPath, [BIN, "--format=json", ...args], { cwd, env, encoding: "utf8" });
  return JSON.parse(stdout);
}

/** A folder with a version manager's shim, which leads to a standard library of one constant. */
function shimFolder(name) {
  const root = makeTree({
    "src/unsafe/unsafe.go": "package unsafe\n",
    "src/sizes/a.go": "package sizes\n\nconst N = 2\n",
  });
  const shim = `@echo off\r\nif "%1 %2"=="env GOROOT" echo ${root}\r\n`;
  return path.join(makeTree({ [`shims & more/${name}`]: shim }), "shims & more");
}

for (const name of ["go.cmd", "go.bat"]) {
  test(`the standard library is found through ${name}`, (t) => {
    const cwd = makeModule({ "a.go": ON_STANDARD_LIBRARY });
    t.like(withPath(makeTree(), cwd), { findings: [{ code: "unproven" }] });
    t.like(withPath(shimFolder(name), cwd), { findings: [], summary: { changed: 1 } });
  });
}

test("a worker thread reads PATH as Path, and finds Go by it", (t) => {
  const script = `import { isMainThread } from "node:worker_threads";
export default async (file, { stats }) => {
  // Slow on the main thread, so that workers seem worth starting.
  if (isMainThread) await new Promise((resolve) => setTimeout(resolve, 150));
  else stats(process.env.PATH && process.env.path ? "with a path" : "without");
};`;
  const cwd = makeModule({ ...many(60, ON_STANDARD_LIBRARY), "t.mjs": script });
  const { summary } = withPath(shimFolder("go.cmd"), cwd, "-t", "t.mjs", "-t", "index-assertion", "-j", "2");
  t.like(summary, { changed: 60, findings: 0, errors: 0 });
  t.true(summary.stats["with a path"] > 0);
});

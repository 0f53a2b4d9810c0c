import { cli, exec, mustRun, testWith } from "../helpers/process.js";
import { NEW, OLD } from "../helpers/samples.js";
import { makeModule, read, writeFiles } from "../helpers/tree.js";

for (const [folder, file, from = "."] of [
  [".", "api/x.go"],
  ["api", "x.go"],
  ["api", "api/x.go"],
  ["api", "api/x.go", "sub"],
  ["api", "apis/x.go"],
  ["p/q", "p/q/x.go"],
  ["p/q", "q/x.go"],
  ["a", "a/x.go"],
  ["b", "b/x.go"],
  ["a/api", "api/x.go"],
  ["b/api", "api/x.go"],
]) {
  testWith("git")(`-p1 is advised just if git needs it for ${file} in ${folder}, run from ${from}`, async (t) => {
    const top = makeModule({ [`${folder}/${file}`]: OLD, [`${folder}/${from}/README`]: "" });
    const cwd = `${top}/${folder}`;
    await mustRun("git", ["init", "-q"], { cwd: top });
    const { stdout: input, stderr } = await cli(`${cwd}/${from}`, [cwd]);
    await exec("git", ["apply"], { cwd, input });
    t.is(stderr.includes("git apply -p1"), read(cwd, file) === OLD);

    writeFiles(cwd, { [file]: OLD });
    await mustRun("git", ["apply", "-p1"], { cwd, input });
    t.is(read(cwd, file), NEW);
  });
}

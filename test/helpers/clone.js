import fs from "node:fs";
import { mustRun, ROOT } from "./process.js";
import { makeTree } from "./tree.js";

/** Unsets what `npm test` exports, which would point a nested npm back at the checkout. */
export const NESTED_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(?!config_(registry|cache|userconfig))/.test(name))
    .map((name) => [name, undefined]),
);

/** A repository of the checkout's files as they are now, with nothing built or installed. */
export async function freshClone() {
  const cwd = makeTree();
  const files = (
    await mustRun("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT })
  ).split("\0");
  for (const file of files.filter((each) => each && fs.existsSync(ROOT + each)))
    fs.cpSync(ROOT + file, `${cwd}/${file}`);
  await mustRun(
    "sh",
    ["-c", "git init -q && git add . && git -c user.name=test -c user.email=test@example.test commit -qm test"],
    { cwd },
  );
  return cwd;
}

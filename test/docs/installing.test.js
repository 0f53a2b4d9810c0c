// The quick checks of the ways to install. The tests in test/slow/ run them.
import fs from "node:fs";
import test from "ava";
import { splitWords } from "../../scripts/split-words.js";
import { mustRun, ROOT, testWith } from "../helpers/process.js";
import { read } from "../helpers/tree.js";

const { version } = JSON.parse(read(ROOT, "package.json"));

test("each install command in the README is one that installing.md prints, and so one that is tested", (t) => {
  const tested = read(ROOT, "docs/installing.md").split("\n");
  const commands = read(ROOT, "README.md").match(/(?<=^|`)(npm install|npx|tar|export PATH)[ =][^`#\n]*/gm);
  const untested = commands.filter((command) => !tested.includes(command.trim()));
  t.deepEqual(untested, []);
});

test("the pages on installing name this version", (t) => {
  const text = read(ROOT, "docs/installing.md") + read(ROOT, "docs/github.md");
  t.deepEqual([...new Set(text.match(/(?<=stringer-migrate-|[@# ]v)\d+\.\d+\.\d+/g))], [version]);
});

test("the lock file has this version, and names no registry", (t) => {
  const lock = JSON.parse(fs.readFileSync(`${ROOT}package-lock.json`, "utf8"));
  t.deepEqual([lock.version, lock.packages[""].version], [version, version]);
  t.false(Object.values(lock.packages).some(({ resolved }) => resolved));
});

testWith("sh")("the action splits args as a shell does", async (t) => {
  const texts = [
    `  -r 'f($X) -> g("a\\n", $X)'\t--where "X is constant" `,
    `a'b c'"d e"f '' "" g''`,
    String.raw`a\ b \' \\ "\" \\ \$ \n" 'é\'`,
    'a \\\n  b c\\\nd "e\\\nf" "g\nh"',
    "a\u00a0b",
  ];
  for (const text of texts) {
    const words = (await mustRun("sh", ["-c", `printf '%s\\0' ${text}`])).split("\0").slice(0, -1);
    t.deepEqual(splitWords(text), words, text);
  }
});

test("the action expands nothing in args, takes line breaks for spaces, and refuses an open quote", (t) => {
  t.deepEqual(splitWords('$X "$Y"\r\n*.go\n~ #;>\n'), ["$X", "$Y", "*.go", "~", "#;>"]);
  t.deepEqual(splitWords(" \n"), []);
  for (const text of ["'a", 'a "b\\"', "a\\"]) t.throws(() => splitWords(text), { message: /unmatched/ });
});

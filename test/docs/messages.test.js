// What the README and the page of forms say that Go prints, held against the compiler.
import { run } from "../../dist/js/index.js";
import { goBuild, ROOT, testWith } from "../helpers/process.js";
import { makeModule, read } from "../helpers/tree.js";

const goTest = testWith("go");
const blocksOf = (text, language) =>
  [...text.matchAll(/^```(\w+)\n([^]*?)\n```/gm)].filter((block) => block[1] === language).map((block) => block[2]);

/** The compiler's message for a line, or nothing if it compiles. `size` is a number or "a variable". */
async function messageFor(line, size) {
  const declaration = size === "a variable" ? "var size = 12" : `const size = ${size}`;
  const { stderr } = await goBuild(makeModule({ "a.go": `package demo\n\n${declaration}\n\n${line}\n` }));
  return /a\.go:\d+:\d+: (.*)/.exec(stderr)?.[1];
}

goTest("the README's before and after is the tool's, and its messages are the compiler's", async (t) => {
  const readme = read(ROOT, "README.md");
  const [diff] = blocksOf(readme, "diff");
  const [before, after] = diff.split("\n").map((line) => line.slice(1));
  const { files } = await run({ cwd: makeModule({ "a.go": `package demo\n\nconst size = 8\n\n${before}\n` }) });
  t.true(files[0].diff.includes(diff));
  t.deepEqual(blocksOf(readme, "text"), [
    await messageFor(after, "a variable"),
    `${await messageFor(before, 12)}\n${await messageFor(after, 12)}`,
  ]);
  t.is(await messageFor(before, "a variable"), undefined);
});

goTest("each form compiles at the right size, and otherwise as the page of forms says", async (t) => {
  const CLAIM = /^If `size` is (\d+|a variable)(?:, it (compiles)|[^`]*?```text\n(.*))/gm;
  const sections = read(ROOT, "docs/forms.md").split(/^##+ /m).slice(1);
  let claims = 0;
  for (const section of sections) {
    const [line] = blocksOf(section, "go");
    t.is(await messageFor(line, 8), undefined);
    for (const [, size, , message] of section.matchAll(CLAIM)) {
      t.is(await messageFor(line, size), message, `${line} with ${size}`);
      claims++;
    }
  }
  t.is(claims, 10);
});

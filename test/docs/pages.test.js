// The README and the manual can be followed by their links, and read in a terminal.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { ROOT } from "../helpers/process.js";
import { read } from "../helpers/tree.js";

const MAX_COLUMNS = 120;
const pages = ["README.md", ...fs.readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)];

const withoutBlocks = (page) => read(ROOT, page).replace(/^ *```[^]*?^ *```$/gm, "");

/** Go's `f[T](x)` looks like a link, so code is left out. */
function linksOf(page) {
  const prose = withoutBlocks(page).replace(/`[^`]*`/g, "code");
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const headings = withoutBlocks(page).match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [file, anchor] = link.split("#");
  const target = file === "" ? page : path.join(path.dirname(page), file);
  if (!fs.existsSync(path.join(ROOT, target))) return false;
  return anchor === undefined || anchorsOf(target).includes(anchor);
}

test("links are found, and one to a missing page or heading does not resolve", (t) => {
  t.true(linksOf("docs/upgrading.md").includes("pins.md#with-go-generate--run"));
  t.false(resolves("README.md", "docs/nothing.md"));
  t.false(resolves("README.md", "docs/pins.md#nothing"));
});

for (const page of pages) {
  test(`${page}: each relative link leads to a file, and to its heading`, (t) => {
    const relative = linksOf(page).filter((link) => !URL.canParse(link));
    const broken = relative.filter((link) => !resolves(page, link));
    t.deepEqual(broken, []);
  });

  test(`${page}: no line is over ${MAX_COLUMNS} columns`, (t) => {
    const lines = read(ROOT, page).split("\n");
    const long = lines.filter((line) => line.length > MAX_COLUMNS);
    t.deepEqual(long, []);
  });
}

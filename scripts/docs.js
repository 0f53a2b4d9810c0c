// Writes docs/codes.md from the values that --explain prints. With --check, it fails if the page is out of date.
import fs from "node:fs";
import { explain } from "../src/cli/explain.ts";
import { EXPLANATIONS } from "../src/explanations.ts";

const PAGE = new URL("../docs/codes.md", import.meta.url);
const INTRODUCTION = `# Codes

<!-- npm run docs writes this page, from transforms/audits/ and src/explanations.ts. -->

Every finding ends in a code, and \`stringer-migrate --explain CODE\` prints its section of this page.
To drop a code's findings from a run, pass \`--disable CODE\`. To drop one finding, write
\`// stringer-migrate:ignore-only CODE reason\` on its line or above it.

An example's Go file that shows no package clause starts with \`package demo\`.
`;

function entryOf({ code, summary }) {
  const link = `- [\`${code}\`](#${code}):`;
  return `${link}${link.length + summary.length < 120 ? " " : "\n  "}${summary}\n`;
}

const explanations = [...EXPLANATIONS.values()];
const page = [INTRODUCTION, explanations.map(entryOf).join(""), ...explanations.map(explain)].join("\n");
if (!process.argv.includes("--check")) fs.writeFileSync(PAGE, page);
else if (fs.readFileSync(PAGE, "utf8") !== page) {
  console.error("docs/codes.md is out of date; run npm run docs");
  process.exitCode = 1;
}

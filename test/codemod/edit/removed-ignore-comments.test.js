import test from "ava";
import { applied, goFile } from "../../helpers/rules.js";

const inFunction = (...lines) => goFile(`func f() {\n${lines.map((line) => `\t${line}\n`).join("")}}`);

const rule = "println($$$_) ->";

for (const comment of [
  "// stringer-migrate:ignore-only match",
  "/* stringer-migrate:ignore-only match */",
  "// Only in debug builds. // stringer-migrate:ignore-only match",
  "//lint:file-ignore SA1019 //stringer-migrate:ignore-only match",
  "/* Only in debug builds. // stringer-migrate:ignore-only match */",
]) {
  test(`${comment} goes with its line, and does not silence the next one`, async (t) => {
    const { source } = await applied(inFunction("// Steps.", comment, "// Why.", "println(1)", "next()"), rule);
    t.is(source, inFunction("// Steps.", "next()"));
  });
}

for (const comment of [
  "// stringer-migrate:ignore-only-once match",
  "/* stringer-migrate:ignore-only- match */",
  "// See stringer-migrate:ignore-only in the manual.",
]) {
  test(`${comment} silences nothing, and stays when the line below it goes`, async (t) => {
    const { source } = await applied(inFunction(comment, "println(1)", "next()"), rule);
    t.is(source, inFunction(comment, "next()"));
  });
}

import test from "ava";
import { applied, goFile } from "../../helpers/rules.js";

const inFunction = (body) => goFile(`func f() {\n${body.replace(/^(?=.)/gm, "\t")}\n}`);

const PICK = "if $A < $B { $X = $A } else { $X = $B }";
const BRANCHES = "if a < b {\n\tc = a\n} else {\n\tc = b\n}";
const GO = "$W.Add(1); go func() { defer $W.Done(); $$$B }() -> $W.Go(func() { $$$B })";
const BODY = "go func() {\n\tdefer wg.Done()\n\twork()\n}()";
const PAIR = "$X := $A; use($X, $B) -> use($A, $B)";

for (const [rule, body, want] of [
  [`${PICK} -> $X = min($A, $B)`, BRANCHES, "c = min(a, b)"],
  [`${PICK} -> $X = pair{$A, $B}`, BRANCHES, "c = pair{a, b}"],
  [`${PICK} -> $X, _ = $A, $B`, BRANCHES, "c, _ = a, b"],
  ["put($A); put($B) -> put($A, $B)", "put(1)\nput(2)", "put(1, 2)"],
  ["put($A); put($B) -> put($A, $B)", "put(1) // one\nput(2)", "put(1, 2) // one"],
  ["put($A); put($B) -> put($A, $B)", "put(1)\n// two\nput(2)", "// two\nput(1, 2)"],
  ["put($A, $B) -> put($A, 0, $B)", "put(\n\t1,\n\t2,\n)", "put(\n\t1,\n\t0,\n\t2,\n)"],
  [PAIR, "x := 1\n\n// why\nuse(x, 2)", "// why\nuse(1, 2)"],
  [GO, `wg.Add(1)\n// why\n${BODY}`, "// why\nwg.Go(func() {\n\twork()\n})"],
  [GO, `wg.Add(1)\n/* why */\n${BODY}`, "/* why */\nwg.Go(func() {\n\twork()\n})"],
  [GO, `wg.Add(1) // why\n${BODY}`, "wg.Go(func() { // why\n\twork()\n})"],
  [GO, `wg.Add(1)\n\n${BODY}`, "wg.Go(func() {\n\twork()\n})"],
]) {
  test(`${rule} on ${JSON.stringify(body)}`, async (t) => {
    for (const ending of ["\n", "\r\n"]) {
      const { source } = await applied(inFunction(body).replaceAll("\n", ending), rule);
      t.is(source, inFunction(want).replaceAll("\n", ending));
    }
  });
}

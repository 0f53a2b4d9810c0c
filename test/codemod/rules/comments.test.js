// Comments that no closing token holds in place.
import test from "ava";
import { applied } from "../../helpers/rules.js";
import { inFunction } from "../../helpers/script.js";

/** The rule, and the lines before and after. */
const CASES = [
  [
    "case $X: $$$B -> case $X: $$$B; print()",
    ["switch 0 {", "case 1:", "\tprintln() // one", "case 2: // two", "}"],
    ["switch 0 {", "case 1:", "\tprintln() // one", "\tprint()", "case 2: // two", "\tprint()", "}"],
  ],
  [
    "default: $$$B -> default: $$$B; print()",
    ["select {", "default:", "\tprintln() /* one */", "}"],
    ["select {", "default:", "\tprintln() /* one */", "\tprint()", "}"],
  ],
  [
    "if $C { $$$A } else { $$$B } -> if !$C { $$$B } else { $$$A }",
    ["if ok {", "\t// nothing to do", "} else {", "\tprint()", "}"],
    ["if !ok {", "\tprint()", "} else {", "\t// nothing to do", "}"],
  ],
];
for (const [rule, before, after] of CASES) {
  test(`${rule} keeps each comment with what it is about`, async (t) => {
    for (const ending of ["\n", "\r\n"]) {
      const { source } = await applied(inFunction(...before).replaceAll("\n", ending), rule);
      t.is(source, inFunction(...after).replaceAll("\n", ending));
    }
  });
}

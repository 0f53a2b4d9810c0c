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
  [
    "f($A, $B, -1) -> g($A, $B)",
    ["f(", "\ta, b, -1, //nolint:all", ")", "f(", "\ta, b,", "\t-1, // no limit", ")", "f(a, b, -1 /* no limit */)"],
    ["g(", "\ta, b, //nolint:all", ")", "g(", "\ta, b,", ")", "g(a, b)"],
  ],
  ["f($A, $B, $C) -> g($A, $C)", ["f(a, b, // two", "\tc)"], ["g(a, // two", "\tc)"]],
  ["f($A, $B) -> g($B)", ["f(a, // one", "\tb)"], ["g(b)"]],
];
for (const [rule, before, after] of CASES) {
  test(`${rule} keeps each comment with what it is about`, async (t) => {
    for (const ending of ["\n", "\r\n"]) {
      const { source } = await applied(inFunction(...before).replaceAll("\n", ending), rule);
      t.is(source, inFunction(...after).replaceAll("\n", ending));
    }
  });
}

// A rule reads `x, y int` as `x int, y int`.
import test from "ava";
import { applied, goFile } from "../../helpers/rules.js";

const FIRST = "func $_($A int, $$$_) { $$$_ }";

/** The rule, the code, and what becomes of it if anything does. */
const CASES = [
  ["func $F($A, $$$R) {} -> func $F(n int, $A, $$$R) {}", "func f(x, y int) {}", "func f(n int, x, y int) {}"],
  ["func $F($$$R, $A) {} -> func $F($$$R, $A, n int) {}", "func f(x, y int) {}", "func f(x, y int, n int) {}"],
  ["func f($A, $B) {} -> func g($A, $B) {}", "func f(x, y int) {}", "func g(x, y int) {}"],
  ["func f($A, $B) {} -> func g($A, $B) {}", "func f(x, y int, z string) {}"],
  ["func f($_, $$$_) {} -> func f() {}", "func f(x, y int) {}", "func f() {}"],
  [
    "func f($A, $B, $$$R) {} -> func f($A, $B, n int, $$$R) {}",
    "func f(x, y int, z string) {}",
    "func f(x, y int, n int, z string) {}",
  ],
  [
    "type $T struct { $A; $$$R } -> type $T struct { id int; $A; $$$R }",
    "type T struct {\n\tx, y int // both\n}",
    "type T struct {\n\tid   int\n\tx, y int // both\n}",
  ],
  [{ rewrite: "func f($A, $$$R) {} -> func g($A, $$$R) {}", where: "A~y" }, "func f(x, y int) {}"],
  [{ rewrite: "print() -> print($A)", inside: FIRST }, "func f(x, y int) { print() }", "func f(x, y int) { print(x) }"],
  [{ rewrite: "print($A) ->", inside: FIRST }, "func f(x, y int) { print(y) }"],
  [{ rewrite: "print() -> println()", notInside: FIRST }, "func f(x, y int) { print() }"],
];
for (const [rule, code, expected = code] of CASES) {
  test(`${JSON.stringify(rule)} on ${JSON.stringify(code)}`, async (t) => {
    t.like(await applied(goFile(code), rule), { source: goFile(expected), messages: "" });
  });
}

test("a search reports a parameter that shares its type", async (t) => {
  t.like(await applied(goFile("func f(a, n int) {}", "func g(n, b int, c string) {}"), "n int"), {
    places: ["a.go:3 match", "a.go:5 match"],
  });
});

// Runs before the tests. Building their Go programs also puts most of the standard library that they need into Go's
// cache, so that test files which start together do not each compile it.
import { buildTools } from "./go-tools.js";

try {
  buildTools();
} catch {
  // The tests that need the programs are skipped if there is no Go, and otherwise fail with the cause.
}

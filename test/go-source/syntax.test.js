import test from "ava";
import { misreadFiles } from "../helpers/expression-spans.js";
import { goFiles } from "../helpers/oracle.js";

test("every file that go/parser accepts has go/ast's expressions", async (t) => {
  const { misread, counts } = await misreadFiles(await goFiles());
  t.log(counts);
  t.deepEqual(misread, []);
});

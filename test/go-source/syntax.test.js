import test from "ava";
import { goFiles, misreadFiles } from "../helpers/oracle.js";

test("every file that go/parser accepts has go/ast's expressions", async (t) => {
  const { misread, counts } = await misreadFiles(await goFiles());
  t.log(counts);
  t.deepEqual(misread, []);
});

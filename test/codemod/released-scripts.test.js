// A quick sample of what `npm run test:released` compares, which needs no history.
import test from "ava";
import { edits, trees } from "../../snapshots/released-scripts.mjs";
import { edited } from "../helpers/script.js";

for (const [title, source, edit, expected] of [...edits, ...trees]) {
  test(title, async (t) => {
    t.is(await edited(source, edit), expected);
    t.is(await edited(source.replaceAll("\n", "\r\n"), edit), expected.replaceAll("\n", "\r\n"));
  });
}

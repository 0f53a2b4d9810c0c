import test from "ava";
import { lineEnd, lineEndingAt, lineStart, nextLineStart } from "../../src/base/text/text.ts";

test("a long line, which is remembered, has the bounds that it would have afresh", (t) => {
  const long = "x".repeat(3000);
  const texts = [`a\r\n${long}\r\nb`, `ab\n${long}x\nb`, `a\r\n${long}`];
  const bounds = (text, at) => [lineStart, lineEnd, nextLineStart, lineEndingAt].map((each) => each(text, at));
  for (const at of [3, 1500, 3003]) {
    t.deepEqual(bounds(texts[0], at), [3, 3003, 3005, "\r\n"]);
    t.deepEqual(bounds(texts[1], at), [3, 3004, 3005, "\n"]);
    t.deepEqual(bounds(texts[2], at), [3, 3003, 3003, "\r\n"]);
    t.deepEqual(bounds(texts[2], 0), [0, 1, 3, "\r\n"]);
  }
});

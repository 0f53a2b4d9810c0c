// Compares the expressions that the tool's parser finds in a file with those that go/parser finds.
import fs from "node:fs";
import { walk } from "../../src/go/syntax/syntax-node.ts";
import { SourceFile } from "../../src/go/syntax/source-file.ts";
import { ask } from "./oracle.js";

const KINDS = {
  call_expression: "call",
  type_conversion_expression: "call",
  unary_expression: "unary",
  pointer_type: "unary",
  negated_type: "unary",
  binary_expression: "binary",
  index_expression: "index",
  type_instantiation_expression: "index",
  generic_type: "index",
  selector_expression: "selector",
  qualified_type: "selector",
};

/** What the oracle's `expressions` gives, from the tool's own tree. An error is a line number. */
export function expressionsOf(source) {
  const file = new SourceFile(source);
  const bytesBefore = [0];
  // Go counts bytes. Each half of a surrogate pair is two of them.
  for (let at = 0; at < source.length; at++) {
    const code = source.charCodeAt(at);
    bytesBefore.push(bytesBefore[at] + (code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3));
  }
  const found = [];
  walk(file.root, ({ type, start, end }) => {
    if (type in KINDS) found.push([KINDS[type], bytesBefore[start], bytesBefore[end]]);
    return true;
  });
  const [error] = file.errors.values();
  return error === undefined ? found : file.position(error).line;
}

/** The files that go/parser accepts and the tool reads differently, each with its first difference. */
export async function misreadFiles(files) {
  const [misread, counts] = [[], { files: 0, expressions: 0 }];
  for (let from = 0; from < files.length; from += 500) {
    const batch = files.slice(from, from + 500);
    for (const [index, expected] of (await ask("expressions", batch)).entries()) {
      if (!expected) continue;
      const found = expressionsOf(fs.readFileSync(batch[index], "utf8"));
      const at = expected.findIndex((each, at) => String(each) !== String(found[at]));
      if (typeof found === "number") misread.push(`${batch[index]}:${found} does not parse`);
      else if (at >= 0 || found.length !== expected.length)
        misread.push(`${batch[index]}: ${expected[at]} is ${found[at]}`);
      counts.files++;
      counts.expressions += expected.length;
    }
  }
  return { misread, counts };
}

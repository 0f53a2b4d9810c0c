// The trees of Go's own source, with tree-sitter-go and go/types as the judges.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { differences } from "../helpers/grammar.js";
import { ask, assertAgreement, goFiles } from "../helpers/oracle.js";
import { goSource } from "../helpers/process.js";

const cwd = await goSource();
const [part, parts] = (process.env.PART ?? "0/1").split("/").map(Number);

test.serial("every declaration has the grammar's tree, but for its known misreadings", async (t) => {
  const wrong = [];
  const compare = ({ path, source }, { j, stats }) => {
    stats("files");
    for (const each of differences(j(source).nodes()[0], stats)) wrong.push(`${path}:${each}`);
  };
  const paths = (await goFiles()).filter((_, index) => index % parts === part);
  const { summary } = await run({ cwd, paths, transforms: [compare], includeGenerated: true });
  t.log(summary.stats);
  t.true(summary.stats.files > paths.length * 0.99);
  t.deepEqual(wrong, []);
});

/** The parts of a call that only names can tell to be types or values, each with whether our tree says a type. */
function* decidedIn(call) {
  const [callee] = call.children;
  if (call.type === "type_conversion_expression") return yield [callee, true];
  const [first] = call.field("arguments").children;
  if (/^(?:new|make)$/.test(callee.text) && first) yield [first, /_type$|^type_identifier$/.test(first.type)];
  if (callee.type === "index_expression") yield [callee.field("index"), false];
  const list = call.field("type_arguments");
  if (!list) return;
  yield [{ start: call.start, end: list.end }, false];
  for (const argument of list.children) yield [argument, true];
}

test.serial("what only a name can tell is read as go/types reads it, in the standard library", async (t) => {
  const [truth] = await ask("typeSpans", ["std"], { CGO_ENABLED: "0" });
  const wrong = [];
  const compare = ({ path, source }, { j, stats }) => {
    // Go counts bytes.
    if (Buffer.byteLength(source) !== source.length) return;
    const types = new Set(truth[`${cwd}/${path}`].map(String));
    const root = j(source);
    for (const call of [...root.find("call_expression").nodes(), ...root.find("type_conversion_expression").nodes()]) {
      for (const [{ start, end }, isType] of decidedIn(call)) {
        stats(isType ? "types" : "values");
        if (types.has(`${start},${end}`) !== isType) wrong.push(`${path}:${call.line} ${source.slice(start, end)}`);
      }
    }
  };
  await assertAgreement(t, Object.keys(truth), compare, wrong);
});

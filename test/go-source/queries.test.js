// The proof and the patterns, on Go's own source.
import test from "ava";
import { run } from "../../dist/js/index.js";
import { goSource, mustRun, ROOT } from "../helpers/process.js";

const cwd = await goSource();

test.serial("the proof never contradicts go/types on the standard library", async (t) => {
  const [truth] = JSON.parse(
    await mustRun("go", ["run", "./oracle", "constants"], {
      cwd: `${ROOT}test/tools`,
      input: '["std"]',
      env: { CGO_ENABLED: "0" },
    }),
  );
  const wrong = [];
  const compare = ({ path, source }, { j, stats }) => {
    // Go counts bytes.
    if (Buffer.byteLength(source) !== source.length) return;
    const expected = new Map(
      truth[`${cwd}/${path}`].map(([start, end, isConstant]) => [`${start} ${end}`, isConstant]),
    );
    const root = j(source);
    for (const type of [
      "call_expression",
      "type_conversion_expression",
      "selector_expression",
      "binary_expression",
      "unary_expression",
    ]) {
      root.find(type).forEach((node) => {
        const isConstant = expected.get(`${node.start} ${node.end}`);
        if (isConstant === undefined) return;
        const { kind, reason } = root.constness(node);
        stats(`${isConstant ? "constant" : "not constant"}, judged ${kind}`);
        // The proof answers for every target and go/types for one, so it may find a variable that go/types does not.
        const isWrong = isConstant ? kind === "not-constant" && !/ in \S+\.go$/.test(reason) : kind === "constant";
        if (isWrong) wrong.push(`${path}:${node.line} ${node.text.slice(0, 60)} (${reason})`);
      });
    }
  };
  const { errors, summary } = await run({
    cwd,
    paths: Object.keys(truth),
    transforms: [compare],
    includeGenerated: true,
  });
  t.log(summary.stats);
  t.deepEqual([errors, wrong], [[], []]);
});

test.serial("replacing a pattern with itself changes nothing", async (t) => {
  const patterns = ["$F($$$A)", "$A + $B", "!$X", "return $$$V", "if $C { $$$B }", "$V := $X", "[]$T{$$$E}"];
  const transforms = patterns.map((pattern) => ({ source }, { j, stats }) => {
    const matches = j(source).match(pattern);
    stats(pattern, matches.size());
    return matches.replaceWith(pattern).toSource();
  });
  const { files, errors, summary } = await run({ cwd, paths: ["go", "net/http", "text"], transforms });
  t.log(summary.stats);
  t.deepEqual(errors, []);
  // A line break inside a match is the template's to decide.
  const code = (text) => text.replace(/\s+|\/[/*]|\*\//g, "");
  t.deepEqual(
    files.filter(({ before, after }) => code(before) !== code(after)).map(({ diff }) => diff),
    [],
  );
});

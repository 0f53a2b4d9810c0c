// The proof and the patterns, on Go's own source.
import { ask, assertAgreement, goFiles } from "../helpers/oracle.js";
import { roundTrips } from "../helpers/round-trips.js";
import test from "ava";
import { goSource } from "../helpers/process.js";

const cwd = await goSource();

test.serial("the proof never contradicts go/types on the standard library", async (t) => {
  const [truth] = await ask("constants", ["std"], { CGO_ENABLED: "0" });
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
  await assertAgreement(t, Object.keys(truth), compare, wrong);
});

test.serial("patterns replaced with themselves, or renamed and back, change no byte", async (t) => {
  const [part, parts] = (process.env.PART ?? "0/1").split("/").map(Number);
  const files = (await goFiles()).filter((file, index) => !file.includes("/testdata/") && index % parts === part);
  const { changed, counts } = await roundTrips(files);
  t.log(files.length, counts);
  t.deepEqual(changed, []);
});

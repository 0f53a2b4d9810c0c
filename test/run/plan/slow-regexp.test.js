import test from "ava";
import { cliJson } from "../../helpers/process.js";
import { makeModule } from "../../helpers/tree.js";

const LIMIT = { env: { STRINGER_MIGRATE_SEARCH_SECONDS: "0.3" } };
const logging = (text) => `package demo\n\nvar v = log("${text}")\n`;
const MESSAGE = logging(`${"could not open the configuration file ".repeat(8)}: %v`);

for (const regExp of ['^"(\\w+ ?)+"$', "^(.|.)*!", `${".*".repeat(12)}!`, `${".?".repeat(80)}!`]) {
  test(`--where S~${regExp.slice(0, 30)} ends in an error that names it`, async (t) => {
    const cwd = makeModule({ "a.go": MESSAGE, "b.go": MESSAGE });
    const { status, errors } = await cliJson(cwd, ["-r", "log($S)", "--where", `S~${regExp}`], LIMIT);
    t.deepEqual([status, errors.map(({ path }) => path)], [2, ["a.go"]]);
    t.true(errors[0].message.startsWith(`-r: the regular expression ${regExp} took over 0.3 s`));
  });
}

test("a regular expression that could be slow, and is not, gives its answers", async (t) => {
  const cwd = makeModule({ "a.go": logging("two words"), "b.go": logging("no: %v") });
  const { status, findings } = await cliJson(cwd, ["-r", "log($S)", "--where", 'S~^"(\\w+ ?)+"$']);
  t.deepEqual([status, findings.map(({ path }) => path)], [0, ["a.go"]]);
});

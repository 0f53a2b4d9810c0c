// Runs every archive in snapshots/scripts/. docs/development.md describes the format.
import fs from "node:fs";
import test from "ava";
import { run } from "../../../dist/js/index.js";
import { ROOT } from "../../helpers/process.js";
import { makeModule, parseTxtar, read } from "../../helpers/tree.js";

for (const name of fs.readdirSync(`${ROOT}snapshots/scripts`)) {
  for (const ending of ["\n", "\r\n"]) {
    test(`${name} with ${JSON.stringify(ending)}`, async (t) => {
      const archive = parseTxtar(read(ROOT, `snapshots/scripts/${name}`));
      const [input, wanted] = ["in.go", "want.go"].map((file) => archive[file].replaceAll("\n", ending));
      const cwd = makeModule({ "in.go": input, "script.js": archive["script.js"] });
      const { errors } = await run({ cwd, transforms: ["script.js"], write: true });
      t.deepEqual(
        errors.filter(({ line }) => !("or-error" in archive && line)),
        [],
      );
      t.is(read(cwd, "in.go"), wanted);
    });
  }
}

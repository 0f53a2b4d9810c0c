// Starts the command's bundle with the bytecode that the build saved, which is a third of a short run.
// V8 rejects bytecode from another version, and then compiles as usual.
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import vm from "node:vm";
import { installedFile } from "../go/installation.js";

type Exports = Partial<typeof import("./main.js")>;
type Bundle = (
  module: { exports: Exports },
  require: NodeJS.Require,
  file: string,
  load: (url: string) => Promise<unknown>,
) => void;

const [file, cache] = [installedFile("dist/js/cli.js"), installedFile("dist/js/cli.bytecode")];
const script = new vm.Script(fs.readFileSync(file, "utf8"), {
  filename: file,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});
const bundle: { exports: Exports } = { exports: {} };
const load = createRequire(file);
// Code that is run this way has no import() of its own. Node's modules need not start the ES module loader.
(script.runInThisContext() as Bundle)(bundle, load, file, async (url) => (isBuiltin(url) ? load(url) : import(url)));

export const main = bundle.exports.main!;

/** For the build to call after a run, when the functions that a run needs have been compiled. */
export function saveBytecode(): void {
  fs.writeFileSync(cache, script.createCachedData());
}

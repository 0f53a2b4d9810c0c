// Previews the example, so that V8 compiles what a migration needs, and saves the bytecode for later runs.
import fs from "node:fs";
import codeCache from "../dist/js/code-cache.cjs";

// With no transform named, the command changes V8's flags. V8 takes a cache only under those that it was saved with.
const TRANSFORMS = ["-t", "map-audit", "-t", "stringer-guard", "-t", "index-assertion"];

const script = codeCache.compile();
await codeCache.evaluate(script).main([...TRANSFORMS, "examples/demo"]);
fs.writeFileSync(codeCache.CACHE, script.createCachedData());

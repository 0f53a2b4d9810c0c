// Lets a test file import TypeScript. ava loads this before each one. tsx takes longer to start than most test files
// take to run, so it is loaded only for a file that needs it.
import fs from "node:fs";
import { createRequire, register } from "node:module";

const { meta } = createRequire(import.meta.url)("ava");

if (importsTypeScript(new URL(meta.file))) {
  await import("tsx");
  // The hook that is registered last is asked first.
  register("./bundle-hook.js", import.meta.url);
}

/** Reports whether a module imports a .ts file, itself or through a helper. */
function importsTypeScript(url) {
  const imports = fs.readFileSync(url, "utf8").matchAll(/(?:^(?:import .*|\}) from |await import\()"(\.[^"]+)"/gm);
  return [...imports].some(([, specifier]) => {
    const imported = new URL(specifier, url);
    if (specifier.endsWith(".ts")) return true;
    return !specifier.includes("/dist/") && fs.existsSync(imported) && importsTypeScript(imported);
  });
}

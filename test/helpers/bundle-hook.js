// tsx rewrites every module that has an import(). The bundle must run as users run it, and keep its own source maps.
import fs from "node:fs";

const BUNDLE = new URL("../../dist/js/", import.meta.url).href;

export function load(url, context, next) {
  if (!url.startsWith(BUNDLE) || !url.endsWith(".js")) return next(url, context);
  return { format: "module", source: fs.readFileSync(new URL(url)), shortCircuit: true };
}

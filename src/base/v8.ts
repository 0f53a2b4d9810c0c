import { createRequire } from "node:module";

/** Loading it adds a twentieth to a short run, and a dynamic import would also start Node's loader of ES modules. */
export function loadV8(): typeof import("node:v8") {
  return createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
}

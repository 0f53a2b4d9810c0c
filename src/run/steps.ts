import path from "node:path";
import type { Transform } from "../codemod/api.js";
import type { Script } from "../codemod/script.js";
import { MigrateError } from "../go/errors.js";
import { BUILT_INS } from "./built-ins.js";

/** A built-in transform's name, or a script. Unlike a function, either can be sent to a worker thread. */
export type Recipe = string | Script;

export interface Step {
  readonly name: string;
  readonly transform: Transform;
  readonly recipe?: Recipe;
}

/** Loads every transform, before any Go file is touched. */
export async function loadSteps(wanted: readonly (string | Transform)[] | undefined, cwd: string): Promise<Step[]> {
  const steps: Step[] = [];
  for (const each of wanted ?? BUILT_INS.keys()) {
    if (typeof each === "function") steps.push({ name: each.name || "the transform", transform: each });
    else steps.push(await stepFrom(BUILT_INS.has(each) ? each : await findScript(each, cwd)));
  }
  return steps;
}

export async function stepFrom(recipe: Recipe): Promise<Step> {
  if (typeof recipe === "string") return { name: recipe, transform: BUILT_INS.get(recipe)!, recipe };
  const { importScript } = await import("../codemod/script.js");
  return { name: recipe.name, transform: await importScript(recipe), recipe };
}

export function isBuiltIn({ recipe }: Step): boolean {
  return typeof recipe === "string";
}

async function findScript(name: string, cwd: string): Promise<Script> {
  const { prepareScript, SCRIPT_EXTENSIONS } = await import("../codemod/script.js");
  if (SCRIPT_EXTENSIONS.includes(path.extname(name))) return prepareScript(name, cwd);
  throw new MigrateError(
    `unknown transform "${name}"; give one of ${[...BUILT_INS.keys()].join(", ")}, or a file ending in ${SCRIPT_EXTENSIONS.join(", ")}`,
  );
}

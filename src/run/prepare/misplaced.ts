// Detects rule files and scripts given without `-t`. Each would be read as Go, and the run would find nothing.
import fs from "node:fs";
import path from "node:path";
import { MigrateError } from "../../base/errors.js";
import type { Note } from "../../codemod/findings.js";
import type { RunOptions } from "../run-api.js";
import { isRuleFileName, loadRuleFile } from "./steps.js";

const SCRIPT_NAME = /\.[mc]?[jt]s$/i;

/** Throws if the argument of `-r` is the name of a rule file or a script that exists. */
export function refuseFilesAsRules({ transforms = [] }: RunOptions, cwd: string): void {
  for (const each of transforms) {
    const text: unknown = typeof each === "object" && "rewrite" in each ? each.rewrite : undefined;
    if (typeof text === "string" && isTransformFile(text, cwd))
      throw new MigrateError(`-r takes a rule, and ${text} is a file; to run it, write -t ${text}`);
  }
}

/**
 * Warns of each rule file or script given as a path to transform. Throws instead if `-t` was evidently forgotten: the
 * file holds valid rules, no transform is named, and the paths are not a list of files as from a git hook.
 */
export async function transformsAmongPaths({ paths = [], transforms }: RunOptions, cwd: string): Promise<Note[]> {
  const notes: Note[] = [];
  const misplaced = paths.filter((each) => isTransformFile(each, cwd));
  if (misplaced.length === 0) return notes;
  const isAmongFiles = misplaced.length < paths.length && paths.every((each) => isFile(each, cwd));
  for (const name of misplaced) {
    const advice = `to run it, write -t ${name}`;
    if (transforms === undefined && !isAmongFiles && (await holdsRules(name, cwd)))
      throw new MigrateError(`this is a rule file, and not Go; ${advice}`, name);
    const message = `this was read as Go, which its name says it is not; ${advice}`;
    notes.push({ path: name, message, isWarning: true });
  }
  return notes;
}

function isTransformFile(name: string, cwd: string): boolean {
  return (isRuleFileName(name) || SCRIPT_NAME.test(name)) && isFile(name, cwd);
}

function isFile(name: string, cwd: string): boolean {
  try {
    return fs.statSync(path.resolve(cwd, name)).isFile();
  } catch {
    return false;
  }
}

export async function holdsRules(name: string, cwd: string): Promise<boolean> {
  try {
    return isRuleFileName(name) && (await loadRuleFile(name, cwd)).length > 0;
  } catch (error) {
    if (error instanceof MigrateError) return false;
    throw error;
  }
}

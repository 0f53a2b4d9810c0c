// Writes and updates the pin program, which a module keeps so that regenerating needs only Go.
import fs from "node:fs";
import path from "node:path";
import MagicString from "magic-string";
import { MigrateError } from "../../base/errors.js";
import { displayPath, isAbsent, readIfPresent } from "../../base/files/files.js";
import { installedFile } from "../../base/installation.js";
import { withCaseOnDisk } from "../../base/files/letter-case.js";
import { lineEndingAt } from "../../base/text/text.js";
import type { PlannedFile } from "../planned-file.js";
import { BUILD_LINE, underLicence } from "./licence.js";
import { startOfProgram } from "./mark.js";
import { withPlusBuild } from "./plus-build.js";

/** Returns the default path of the Go program that redoes a module's migration, whether or not the file exists. */
export function programIn(moduleRoot: string): string {
  return withCaseOnDisk(path.join(moduleRoot, "internal/fixguards/main.go"));
}

/** Returns the change that writes or upgrades the Go program that redoes the migration, or undefined if not needed. */
export function programRevision(file: string, cwd: string, licence: () => string | undefined): PlannedFile | undefined {
  const place = { file, path: displayPath(cwd, file) };
  const program = fs.readFileSync(installedFile("dist/fixguards/main.go"), "utf8");
  if (isAbsent(file))
    return { ...place, before: "", after: withPlusBuild(underLicence(licence(), program), file), isNew: true };

  const before = readIfPresent(file) ?? "";
  const start = startOfProgram(before);
  if (start === undefined || fs.lstatSync(file).isSymbolicLink()) {
    const advice = "move it, or use --pin-with command";
    throw new MigrateError(`the pin program belongs here, and something else is in the way; ${advice}`, place.path);
  }
  if (versionOf(before.slice(start)) > versionOf(program)) return undefined;
  const text = new MagicString(before).update(start, before.length, fittedTo(before, start, program));
  const after = withPlusBuild(text.toString(), file);
  return after === before ? undefined : { ...place, before, after };
}

/** Adapts `program` to replace `source` from `start` on: same line endings, and no second `//go:build` line. */
function fittedTo(source: string, start: number, program: string): string {
  const text = new MagicString(program);
  if (lineEndingAt(source, start) === "\r\n") text.replaceAll("\n", "\r\n");
  if (BUILD_LINE.test(source.slice(0, start))) {
    const constraint = BUILD_LINE.exec(program)!;
    text.remove(constraint.index, constraint.index + constraint[0].length);
  }
  return text.toString();
}

function versionOf(program: string): number {
  return Number(/^\/\/ Format version (\d+)\./m.exec(program)?.[1] ?? 0);
}

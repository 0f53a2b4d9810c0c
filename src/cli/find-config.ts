// Looks for the configuration file, for a command that has neither --config nor --no-config.
import fs from "node:fs";
import path from "node:path";
import { displayPath, findUpwards, isAbsent, readIfPresent } from "../base/files/files.js";
import type { Note } from "../codemod/findings.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { CONFIG_FILE } from "../options/config-keys.js";
import { holdsRules } from "../run/prepare/misplaced.js";
import type { CliOptions } from "./options.js";

const MISNAMED = ".stringer-migrate.yaml";

interface FoundConfig {
  readonly config?: string;
  /** The reason why a file that was found is not read. */
  readonly note?: Note;
}

/** Finds the config file for the working folder. Adds a note if a config file exists that will not be read. */
export async function findConfig(options: CliOptions, cwd: string): Promise<FoundConfig> {
  const file = nearestFile(CONFIG_FILE, cwd) ?? nearestFile(MISNAMED, cwd);
  const found = file === undefined ? {} : await decideOn(file, options, cwd);
  if (found.note || mayBePin(options)) return found;
  const named = options.stdinFilename === undefined ? options.paths : [options.stdinFilename];
  const folders = new Set(named.map((each) => path.resolve(cwd, each.endsWith(".go") ? path.dirname(each) : each)));
  const other = [...folders].map((folder) => nearestFile(CONFIG_FILE, folder)).find((each) => each && each !== file);
  if (other === undefined) return found;
  const message = "this file is not read, since the search starts at the working folder; name it with --config";
  return { ...found, note: { path: displayPath(cwd, other), message, isWarning: true } };
}

async function decideOn(file: string, options: CliOptions, cwd: string): Promise<FoundConfig> {
  const shown = displayPath(cwd, file);
  // A rule file could have this name before there were configuration files.
  if (await holdsRules(file, cwd)) return { note: { path: shown, message: "not read as configuration: it has rules" } };
  if (mayBePin(options))
    return { note: { path: shown, message: "not read, since this command may be a pin; --config would read it" } };
  if (path.basename(file) === MISNAMED)
    return { note: { path: shown, message: `this file is not read; rename it to ${CONFIG_FILE}`, isWarning: true } };
  return { config: shown };
}

/** Finds the file `name` in `cwd` or above, stopping at the root of the repository, or else the workspace or module. */
function nearestFile(name: string, cwd: string): string | undefined {
  const root = findUpwards(cwd, ".git") ?? findUpwards(cwd, "go.work") ?? findUpwards(cwd, "go.mod") ?? cwd;
  for (let folder = cwd; ; folder = path.dirname(folder)) {
    const file = path.join(folder, name);
    if (isThere(file)) return file;
    if (folder === root) return undefined;
  }
}

/** Reports whether this run may be re-migrating generated files, as from `go generate`, and so must ignore config. */
function mayBePin({ write, paths, transforms, fix, pin, pinWith, pinProgram, unpin, to, quiet }: CliOptions): boolean {
  if (!write) return false;
  // `go generate` sets these for the commands that it runs.
  if (process.env.GOFILE && process.env.GOLINE) return true;
  if (transforms || fix || pin || pinWith || pinProgram || unpin) return false;
  if (!paths.every((each) => each.endsWith(".go"))) return false;
  // A pin in a Makefile or a script is as this tool printed it, or else it names only generated files.
  return Boolean(to && quiet) || paths.every((each) => new SourceFile(readIfPresent(each) ?? "").isGenerated);
}

/** Reports whether a folder has this entry. A broken link counts, so that reading it gives an error. */
function isThere(file: string): boolean {
  return fs.existsSync(path.dirname(file) + path.sep) && !isAbsent(file);
}

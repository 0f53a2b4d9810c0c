// Finds what may run a pin program, such as `go run ./internal/fixguards/main.go a.go` in a script. The search includes
// files that a run skips, and an uncertain case counts as a use.
import fs from "node:fs";
import path from "node:path";
import { memoized } from "../../base/cached.js";
import { onDisk, readEntries, type FolderEntry } from "../../base/files/file-names.js";
import { findUpwards, isAbsent, isInside, readIfPresent } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { tokenize } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { readDirectives } from "../directives/directives.js";
import { commandsOf, type ShellCommand } from "../directives/shell.js";
import { readRecipes } from "./makefile.js";
import { isPinProgram } from "../program/mark.js";

export interface Caller {
  readonly file: string;
  readonly line: number;
}

const NAME = "fixguards";
const MAKEFILE = /^(?:GNUmakefile|[Mm]akefile)$/;
const SCRIPT = /^(?:GNUmakefile|[Mm]akefile|[Jj]ustfile)|\.(?:mk|mak|make|sh|bash|bat|cmd|ps1|py|toml|json|ya?ml)$/;
const MAX_SCRIPT_BYTES = 1 << 20;
const SKIPPED_FOLDERS = new Set([".git", "node_modules"]);

/** Returns the lines in the project that may run a pin program. `planned` gives a changed file's new text. */
export function callersOf(program: string, cwd: string, planned: (file: string) => string | undefined): Caller[] {
  return filesUnder(projectOf(program, cwd)).flatMap((file) => {
    const text = planned(file) ?? readIfPresent(file) ?? "";
    if (!file.endsWith(".go")) return commandsRunning(program, file, text);
    return file === program ? [] : [...directivesRunning(program, file, text), ...stringsNaming(program, file, text)];
  });
}

/** Returns a function that finds the scripts that mention a file's name. Each project is read only once. */
export function mentionFinder(cwd: string): (named: string) => Caller[] {
  const scriptsUnder = memoized((root: string) =>
    filesUnder(root)
      .filter((file) => !file.endsWith(".go"))
      .map((file) => ({ file, text: readIfPresent(file) ?? "" })),
  );
  return (named) =>
    scriptsUnder(projectOf(named, cwd)).flatMap(({ file, text }) => mentionOf(path.basename(named), file, text));
}

function directivesRunning(program: string, file: string, text: string): Caller[] {
  if (!text.includes(NAME)) return [];
  const source = new SourceFile(text, file);
  const running = readDirectives(source).filter(({ words }) =>
    commandsOf(words, path.dirname(file)).some((command) => mayRun(command, program)),
  );
  return running.map(({ start }) => ({ file, line: source.position(start).line }));
}

/** Returns the line of the first Go string that names the pin program, since a build script in Go may run it. */
function stringsNaming(program: string, file: string, text: string): Caller[] {
  if (!text.includes(NAME) || !isNearest(program, file) || isPinProgram(text)) return [];
  const strings = tokenize(text).filter((token) => token.kind === "string" && token.text.includes(NAME));
  return strings.slice(0, 1).map(({ start }) => ({ file, line: new SourceFile(text).position(start).line }));
}

/** Reports whether a bare "fixguards" in `file` may mean this program: its module has no other copy. */
function isNearest(program: string, file: string): boolean {
  const module = findUpwards(path.dirname(file), "go.mod");
  return module === undefined || mayBe(path.join(module, "internal", NAME, "main.go"), program);
}

/** Returns the first line of a script that contains `name` and is not a comment, as a list of at most one. */
function mentionOf(name: string, file: string, text: string): Caller[] {
  const at = text.split("\n").findIndex((line) => line.includes(name) && !line.trimStart().startsWith("#"));
  return at < 0 ? [] : [{ file, line: at + 1 }];
}

function commandsRunning(program: string, file: string, text: string): Caller[] {
  const commands = MAKEFILE.test(path.basename(file)) ? readRecipes(file).flat() : [];
  const running = commands.filter((command) => mayRun(command, program));
  if (running.length > 0) return running.map(({ makefile, line }) => ({ file: makefile, line }));

  if (path.dirname(file) === path.dirname(program)) return [{ file, line: 1 }];
  return isNearest(program, file) ? mentionOf(NAME, file, text) : [];
}

function mayRun({ words, folder }: ShellCommand, program: string): boolean {
  const paths = words.filter((word) => word.includes(NAME) && !/\s/.test(word.slice(word.indexOf(NAME))));
  const isBeside = pathKey(folder) === pathKey(path.dirname(program)) && words.includes("run");
  return isBeside || paths.some((word) => mayBe(path.resolve(folder, word), program));
}

/** Reports whether a path may be the program or its folder. A missing path may be, as it could contain a variable. */
function mayBe(file: string, program: string): boolean {
  if (isAbsent(file)) return true;
  try {
    return [program, path.dirname(program)].map(pathKey).includes(pathKey(realPath(file)));
  } catch {
    return true;
  }
}

/** Returns the outermost of the repository, workspace, module and working folder that contain the program. */
function projectOf(program: string, cwd: string): string {
  const folder = path.dirname(program);
  const around = [".git", "go.work", "go.mod"].flatMap((name) => findUpwards(folder, name) ?? []);
  const roots = [folder, ...around, ...(isInside(cwd, program) ? [cwd] : [])];
  return roots.reduce((outer, each) => (each.length < outer.length ? each : outer));
}

function filesUnder(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED_FOLDERS.has(entry.name) ? [] : filesUnder(file);
    const isReadable = entry.isFile() || entry.isSymbolicLink();
    const isScript = (): boolean => SCRIPT.test(entry.name) || (entry.isFile() && isExecutable(file));
    return isReadable && (entry.name.endsWith(".go") || isScript()) ? [file] : [];
  });
}

/** Reports whether a file is executable and small enough to be a script, which needs no extension. */
function isExecutable(file: string): boolean {
  const { mode, size } = fs.statSync(onDisk(file));
  return (mode & 0o111) !== 0 && size < MAX_SCRIPT_BYTES;
}

/** Lists a folder. An unreadable one counts as empty, since go and make could run nothing from it either. */
function entriesOf(folder: string): FolderEntry[] {
  try {
    return readEntries(folder);
  } catch {
    return [];
  }
}

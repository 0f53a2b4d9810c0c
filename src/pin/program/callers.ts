// Finds what runs a pin program. It looks at files that a run passes over too, and a doubt counts as a use.
import fs from "node:fs";
import path from "node:path";
import { memoized } from "../../base/cached.js";
import { onDisk, readEntries, type Entry } from "../../base/files/file-names.js";
import { findUpwards, isAbsent, isInside, readIfPresent } from "../../base/files/files.js";
import { pathKey, realPath } from "../../base/files/letter-case.js";
import { tokenize } from "../../go/syntax/scanner.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { readDirectives } from "../directives/directives.js";
import { commandsOf, type ShellCommand } from "../directives/shell.js";
import { readRecipes } from "../makefile/recipes.js";
import { isPinProgram } from "./mark.js";

export interface Caller {
  readonly file: string;
  readonly line: number;
}

const NAME = "fixguards";
const MAKEFILE = /^(?:GNUmakefile|[Mm]akefile)$/;
const SCRIPT = /^(?:GNUmakefile|[Mm]akefile|[Jj]ustfile)|\.(?:mk|mak|make|sh|bash|bat|cmd|ps1|py|toml|json|ya?ml)$/;
const MAX_SCRIPT_BYTES = 1 << 20;
const SKIPPED_FOLDERS = new Set([".git", "node_modules"]);

/** `planned` gives the text of a file that the run changes. */
export function callersOf(program: string, cwd: string, planned: (file: string) => string | undefined): Caller[] {
  return filesUnder(projectOf(program, cwd)).flatMap((file) => {
    const text = planned(file) ?? readIfPresent(file) ?? "";
    if (!file.endsWith(".go")) return commandsRunning(program, file, text);
    return file === program ? [] : [...directivesRunning(program, file, text), ...stringsNaming(program, file, text)];
  });
}

/** Finds the scripts that name a file, such as a companion in a list for go generate. It reads each project once. */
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

/** A program of the user's may run it, as a build script does. */
function stringsNaming(program: string, file: string, text: string): Caller[] {
  if (!text.includes(NAME) || !isNearest(program, file) || isPinProgram(text)) return [];
  const strings = tokenize(text).filter((token) => token.kind === "string" && token.text.includes(NAME));
  return strings.slice(0, 1).map(({ start }) => ({ file, line: new SourceFile(text).position(start).line }));
}

/** Where the folder of a command is not known, the name is enough, except in a module with a program of its own. */
function isNearest(program: string, file: string): boolean {
  const module = findUpwards(path.dirname(file), "go.mod");
  return module === undefined || mayBe(path.join(module, "internal", NAME, "main.go"), program);
}

/** The first line of a script that names a file, other than in a comment. */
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

/** A path that leads nowhere may have a variable in it. */
function mayBe(file: string, program: string): boolean {
  if (isAbsent(file)) return true;
  try {
    return [program, path.dirname(program)].map(pathKey).includes(pathKey(realPath(file)));
  } catch {
    return true;
  }
}

/** The outermost of the repository, the workspace, the module and the working folder that hold a program. */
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

/** A script need have no extension. */
function isExecutable(file: string): boolean {
  const { mode, size } = fs.statSync(onDisk(file));
  return (mode & 0o111) !== 0 && size < MAX_SCRIPT_BYTES;
}

/** Nor could the go command or make run anything from a folder that cannot be read. */
function entriesOf(folder: string): Entry[] {
  try {
    return readEntries(folder);
  } catch {
    return [];
  }
}

// Finds what runs a pin program. It looks at files that a run passes over too, and a doubt counts as a use.
import path from "node:path";
import { readEntries, type Entry } from "../../base/file-names.js";
import { findUpwards, isAbsent, isInside, readIfPresent } from "../../base/files.js";
import { pathKey, realPath } from "../../base/letter-case.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { readDirectives } from "../directives/directives.js";
import { commandsOf, type ShellCommand } from "../directives/shell.js";
import { readRecipes } from "../makefile/recipes.js";

export interface Caller {
  readonly file: string;
  readonly line: number;
}

const NAME = "fixguards";
const MAKEFILE = /^(?:GNUmakefile|[Mm]akefile)$/;
const SCRIPT = /^(?:GNUmakefile|[Mm]akefile|[Jj]ustfile)|\.(?:mk|mak|make|sh|bash|bat|ps1|ya?ml)$/;
const SKIPPED_FOLDERS = new Set([".git", "node_modules"]);

/** `planned` gives the text of a file that the run changes. */
export function callersOf(program: string, cwd: string, planned: (file: string) => string | undefined): Caller[] {
  return filesUnder(projectOf(program, cwd)).flatMap((file) => {
    const text = planned(file) ?? readIfPresent(file) ?? "";
    return file.endsWith(".go") ? directivesRunning(program, file, text) : commandsRunning(program, file, text);
  });
}

function directivesRunning(program: string, file: string, text: string): Caller[] {
  if (!text.includes(NAME)) return [];
  const source = new SourceFile(text, file);
  const running = readDirectives(source).filter(({ words }) =>
    commandsOf(words, path.dirname(file)).some((command) => mayRun(command, program)),
  );
  return running.map(({ start }) => ({ file, line: source.position(start).line }));
}

function commandsRunning(program: string, file: string, text: string): Caller[] {
  const commands = MAKEFILE.test(path.basename(file)) ? readRecipes(file).flat() : [];
  const running = commands.filter((command) => mayRun(command, program));
  if (running.length > 0) return running.map(({ makefile, line }) => ({ file: makefile, line }));

  // Where the folder of a command is not known, the name is enough, except in a module with a program of its own.
  const module = findUpwards(path.dirname(file), "go.mod");
  const own = module === undefined ? program : path.join(module, "internal", NAME, "main.go");
  if (!mayBe(own, program)) return [];
  const at = text.split("\n").findIndex((line) => line.includes(NAME) && !line.trimStart().startsWith("#"));
  return at < 0 ? [] : [{ file, line: at + 1 }];
}

function mayRun({ words, folder }: ShellCommand, program: string): boolean {
  const paths = words.filter((word) => word.includes(NAME) && !/\s/.test(word.slice(word.indexOf(NAME))));
  return paths.some((word) => mayBe(path.resolve(folder, word), program));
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
    return isReadable && (entry.name.endsWith(".go") || SCRIPT.test(entry.name)) ? [file] : [];
  });
}

/** Nor could the go command or make run anything from a folder that cannot be read. */
function entriesOf(folder: string): Entry[] {
  try {
    return readEntries(folder);
  } catch {
    return [];
  }
}

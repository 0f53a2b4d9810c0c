// Finds the plain commands in a script, a Taskfile, a justfile or a CI job, without parsing the language of any. Each
// line loses its list marker, key and quotes, and the rest is read as shell:
//   - cmd: "cd api && stringer -type=Kind"   →   `stringer -type=Kind` in api
import path from "node:path";
import { words as setOf } from "../../base/text/text.js";
import { GENERATOR_NAMES } from "../directives/known-generators.js";
import { commandName } from "../directives/generators.js";
import { readInvocation } from "../directives/pin-line.js";
import { Shell, type ShellCommand } from "../directives/shell.js";
import type { RecipeCommand } from "./makefile.js";
import { scriptLines } from "./script-lines.js";

/** The words that may come before the program's name in a command that runs the migration, as in `npx …`. */
const LAUNCHERS = setOf(
  "COMMAND RUN bunx call command env exec go nice node npm npx pnpm run stringer-migrate time yarn",
);
/** Matches the name of a file that only quotes commands: a manual, a patch, a log or a backup. */
const DOCUMENT_ENDING =
  /(?:\.(?:md|mdx|markdown|rst|adoc|(?<!^CMakeLists\.)txt|html|txtar|diff|patch|log|orig|rej|bak)|~)$/i;
const DOCUMENT_NAME = /^(?:README|CHANGE|CONTRIBUTING|DEVELOP|HACKING|INSTALL|NEWS|NOTES|TODO)/;
/** Matches names like `rules.mk`. Such a file is no script itself: it runs only when a Makefile includes it. */
const FOR_MAKE = /\.(?:mk|mak|make)$/;
const MAX_SCRIPT_BYTES = 1 << 20;
/** Matches shell arguments that may run or write a Go file, like `run fix.go` or `-o kind.go`. */
const NAMES_GO_FILE = String.raw`\b(?:run|o|output|type)\b(?:.|(?<=\\)\r?\n){0,500}\.go`;
/** Matches a script's line that is no comment and may run a generator or the command that redoes the migration. */
const COMMAND_LINE = new RegExp(
  String.raw`^(?![ \t]*(?://|#)).*?(?:${GENERATOR_NAMES.join("|")}|${NAMES_GO_FILE})\b`,
  "m",
);

/** Reports whether a file other than Go or a Makefile may be a script that runs a generator or redoes the migration. */
export function mayBeScript(file: string, bytes: Buffer): boolean {
  const name = path.basename(file);
  if (bytes.length > MAX_SCRIPT_BYTES) return false;
  if ([DOCUMENT_ENDING, DOCUMENT_NAME, FOR_MAKE].some((pattern) => pattern.test(name))) return false;
  return [".go", ...GENERATOR_NAMES].some((word) => bytes.includes(word)) && COMMAND_LINE.test(bytes.toString());
}

/** Returns the commands of each task of a file, as they run if they start in `folder`. A shell script is one task. */
export function readScript(file: string, text: string, folder: string): RecipeCommand[][] {
  const isJustfile = /justfile$|\.just$/i.test(file);
  const recipes: RecipeCommand[][] = [[]];
  let shell = new Shell(folder, folder);
  let isOneShell = !isJustfile;
  for (const { line, isIndented, isItem, key, command: value } of scriptLines(text)) {
    const startsRecipe = !isIndented && (key !== undefined || /^[^#]/.test(value));
    const startsTask = isJustfile ? startsRecipe : key !== undefined && !isItem;
    if (startsTask) recipes.push([]);
    // just gives each line a shell of its own, unless the recipe starts with `#!`.
    if (isJustfile) isOneShell = !startsTask && (isOneShell || value.startsWith("#!"));
    if (isItem || startsTask || !isOneShell) shell = new Shell(folder, folder);
    const commands = shell.runWithNested(value);
    // Only a line without a marker or a key shares its shell with the next.
    const nextFolder = isOneShell && !isItem && !key ? shell.folder : folder;
    for (const command of commands) recipes.at(-1)!.push({ ...command, file, line, nextFolder, syntax: "shell" });
  }
  return recipes;
}

/**
 * Reports whether text really runs the migration, and is not prose about it: only launchers like `npx`, variables and
 * flags come before the program's name.
 */
export function isPlainCommand(command: ShellCommand): boolean {
  const { kind, runner } = readInvocation(command);
  // `go run` would take a file that directly follows the program for more of its source.
  if (kind === "go" && command.words[runner + 1]?.endsWith(".go")) return false;
  const before = command.words.slice(0, runner);
  const isVariable = (word: string): boolean => /^(?:\w+=|\$[\w{])/.test(word);
  return before.every(
    (word, at) => LAUNCHERS.has(commandName(word)) || isVariable(word) || (at > 0 && word[0] === "-"),
  );
}

// Finds the plain commands in a script, a Taskfile, a justfile or a CI job, without parsing the language of any. Each
// line loses its list marker, key and quotes, and the rest is read as shell:
//   - cmd: "cd api && stringer -type=Kind"   →   `stringer -type=Kind` in api
import path from "node:path";
import { words as setOf } from "../../base/text/text.js";
import { commandName } from "../directives/generators.js";
import { readInvocation } from "../directives/pin-line.js";
import { commandsOf, Shell, type ShellCommand } from "../directives/shell.js";
import type { RecipeCommand } from "./makefile.js";
import { scriptLines } from "./script-lines.js";

/** The words that may come before the pin program or this tool in a command that runs it. */
const LAUNCHERS = setOf("RUN bunx call command env exec go nice node npm npx pnpm run stringer-migrate time yarn");
const DOCUMENT_ENDING = /(?:\.(?:md|mdx|markdown|rst|adoc|txt|html|txtar|diff|patch|log|orig|rej|bak)|~)$/i;
const DOCUMENT_NAME = /^(?:README|CHANGE|CONTRIBUTING|DEVELOP|HACKING|INSTALL|NEWS|NOTES|TODO)/;

/** Returns the commands of each task of a file, as they run if they start in `folder`. A shell script is one task. */
export function readScript(file: string, text: string, folder: string): RecipeCommand[][] {
  const isJustfile = /justfile$|\.just$/i.test(file);
  const recipes: RecipeCommand[][] = [[]];
  let shell = new Shell(folder, folder);
  let isOneShell = !isJustfile;
  for (const { line, isIndented, isItem, key, command: value } of scriptLines(text)) {
    const startsTask = isJustfile
      ? !isIndented && (key !== undefined || /^[^#]/.test(value))
      : key !== undefined && !isItem;
    if (startsTask) recipes.push([]);
    // just gives each line a shell of its own, unless the recipe starts with `#!`.
    if (isJustfile) isOneShell = !startsTask && (isOneShell || value.startsWith("#!"));
    if (isItem || startsTask || !isOneShell) shell = new Shell(folder, folder);
    const commands = shell.run(value).flatMap((command) => commandsOf(command.words, command.folder));
    // Only a line without a marker or a key shares its shell with the next.
    const nextFolder = isOneShell && !isItem && !key ? shell.folder : folder;
    for (const command of commands) recipes.at(-1)!.push({ ...command, file, line, nextFolder, syntax: "shell" });
  }
  return recipes;
}

/** Reports whether a pin starts its command, perhaps after a launcher. One in the middle of a sentence is not run. */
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

/** Reports whether a file only quotes commands, as a manual, a patch or an editor's backup does. */
export function isDocument(file: string): boolean {
  return DOCUMENT_ENDING.test(file) || DOCUMENT_NAME.test(path.basename(file));
}

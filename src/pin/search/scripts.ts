// Finds the plain commands in a script, a Taskfile, a justfile or a CI job, without parsing the language of any. Each
// line loses its list marker, key and quotes, and the rest is read as shell:
//   - cmd: "cd api && stringer -type=Kind"   →   `stringer -type=Kind` in api
import path from "node:path";
import { words as setOf } from "../../base/text/text.js";
import { commandName } from "../directives/generators.js";
import { readInvocation } from "../directives/pin-line.js";
import { commandsOf, logicalLines, Shell, type ShellCommand } from "../directives/shell.js";
import type { RecipeCommand } from "./makefile.js";

/** Matches a block comment, or the body of a here-document. */
const BLOCK_COMMENT =
  /^[ \t]*(?:\/\*[^]*?\*\/|<!--[^]*?-->|<#[^]*?#>)|^(?<=<<-?[ \t]*['"]?([A-Za-z_]\w*)\b.*\n)[^]*?^[ \t]*\1$/gm;
/** Splits a line into a YAML list marker, a key as in `cmd:` or `run =`, and a command after any `@` or `-` of just. */
const LINE = /^\s*(-\s+)?(?:["']?(\w[\w.:-]*?)["']?(?::|\s+=)(?:\s+|$))?(?:[@-]{1,2}(?![\s-]))?(.*)/s;
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)'),?(?:\s+#.*)?$/;
const COMMENT = /^(?:\/\/|;|::|--\s|rem\s)/i;
/** The keys whose value describes a task and is not run. */
const PROSE_KEYS = setOf("desc description help msg name prompt summary");
/** The words that may come before the pin program or this tool in a command that runs it. */
const LAUNCHERS = setOf("RUN bunx call command env exec go nice node npm npx pnpm run stringer-migrate time yarn");

/** Returns the commands of each task of a file, as they run if they start in `folder`. A shell script is one task. */
export function readScript(file: string, text: string, folder: string): RecipeCommand[][] {
  const isJustfile = /justfile$|\.just$/i.test(file);
  const uncommented = text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const recipes: RecipeCommand[][] = [[]];
  let shell = new Shell(folder, folder);
  let isOneShell = !isJustfile;
  for (const { text: whole, line } of logicalLines(uncommented.replace(BLOCK_COMMENT, onlyLineEnds))) {
    const [, marker, key, value = ""] = LINE.exec(whole.trimEnd())!;
    const startsTask = isJustfile ? /^[^\s#]/.test(whole) : key !== undefined && !marker;
    if (startsTask) recipes.push([]);
    // just gives each line a shell of its own, unless the recipe starts with `#!`.
    if (isJustfile) isOneShell = !startsTask && (isOneShell || value.startsWith("#!"));
    if (marker || startsTask || !isOneShell) shell = new Shell(folder, folder);
    if (COMMENT.test(value) || PROSE_KEYS.has(key ?? "")) continue;
    const commands = shell.run(asShell(value)).flatMap((command) => commandsOf(command.words, command.folder));
    // Only a line without a marker or a key shares its shell with the next.
    const nextFolder = isOneShell && !marker && !key ? shell.folder : folder;
    for (const command of commands) recipes.at(-1)!.push({ ...command, file, line, nextFolder, syntax: "shell" });
  }
  return recipes;
}

/** Reports whether a pin starts its command, perhaps after a launcher. One in the middle of a sentence is not run. */
export function isPlainCommand(command: ShellCommand): boolean {
  const before = command.words.slice(0, readInvocation(command).runner);
  const isVariable = (word: string): boolean => /^(?:\w+=|\$[\w{])/.test(word);
  return before.every(
    (word, at) => LAUNCHERS.has(commandName(word)) || isVariable(word) || (at > 0 && word[0] === "-"),
  );
}

/** Reports whether a file only quotes commands, as a manual, a patch or an editor's backup does. */
export function isDocument(file: string): boolean {
  return /\.(?:md|mdx|markdown|rst|adoc|html|txtar|diff|patch|log|orig|rej|bak)$|~$|^README/i.test(path.basename(file));
}

/** Returns a value without the quotes around it, and with a variable in place of each `{{template}}`. */
function asShell(value: string): string {
  const [, double, single] = QUOTED.exec(value) ?? [];
  const script = double?.replace(/\\(["\\])/g, "$1") ?? single ?? value;
  return script.replace(/\$?\{\{[^{}]*\}\}/g, "$$TEMPLATE");
}

function onlyLineEnds(text: string): string {
  return text.replace(/[^\n]+/g, "");
}

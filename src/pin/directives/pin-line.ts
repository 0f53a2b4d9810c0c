// The two kinds of pin line. Users keep these in their repositories, so every one ever written must go on working.
//
// //go:generate go run ../internal/fixguards/main.go -after stringer -to array stage_string.go
// //go:generate stringer-migrate --write --quiet --to array stage_string.go
// //go:generate stringer-migrate --option after=enumer --write --quiet --to array names.go
//
// Version 1's lines have no `after`. The command takes it as an option for transforms, which every release accepts.
import path from "node:path";
import MagicString from "magic-string";
import { displayPath } from "../../base/files/files.js";
import { DEFAULT_FORM, FORM_NAMES } from "../../codemod/form-names.js";
import type { Form } from "../../codemod/transform-api.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { asDirectiveWord, expand, GENERATE, splitWords, type Directive } from "./directives.js";
import { commandName } from "./generators.js";
import { commandsOf } from "./shell.js";

/** What a pin runs: a Go program in the user's module, or this tool. */
export type PinKind = "go" | "command";

export interface Pin {
  readonly form: Form;
  /** Absolute, and perhaps with the target's variables. */
  readonly files: readonly string[];
  /** The Go program that it runs. Without one, it runs the command. */
  readonly program: string | undefined;
  readonly includeGenerated: boolean;
}

const COMMAND = "stringer-migrate";
/** The flags whose value may end in `.go`. */
const VALUE_FLAG = /^--?(?:after|exclude|option)$/;
const OTHER_WORK = /^(?:-[tr]|--?(?:transform|rewrite|query|fix))(?:=|$)/;

export function kindOf({ words }: Pick<Directive, "words">): PinKind | undefined {
  if (words.some(isProgram)) return "go";
  return words.some(isCommand) ? "command" : undefined;
}

/** A command may also just name the program, as `gofmt -l` would, or run this tool to check. */
export function runsPin({ words }: Pick<Directive, "words">): boolean {
  if (words[0] === "echo" || words[0] === "printf") return false;
  const kind = kindOf({ words });
  if (kind === "go") return words.includes("run");
  return kind === "command" && words.some((word) => /^(?:--?write|-w)$/.test(word));
}

/** Whether a directive does nothing but pin files that it names, so that it is safe to edit or remove. */
export function isPlainPin(directive: Pick<Directive, "words">): boolean {
  const isOneCommand = commandsOf(directive.words, ".").length === 1;
  const doesMore = directive.words.some((word) => OTHER_WORK.test(word));
  return isOneCommand && !doesMore && runsPin(directive) && pinnedFiles(directive, ".").length > 0;
}

/** The files that a pin names. */
export function pinnedFiles({ words }: Pick<Directive, "words">, folder: string): string[] {
  const operands = words.filter((word, at) => !word.startsWith("-") && !VALUE_FLAG.test(words[at - 1] ?? ""));
  const files = operands.filter((word) => word.endsWith(".go") && !isProgram(word));
  return files.map((word) => path.resolve(folder, word));
}

/** The Go program that a pin names, if it is of that kind. */
export function programOf({ words }: Pick<Directive, "words">, folder: string): string | undefined {
  const word = words.find(isProgram);
  return word === undefined ? undefined : path.resolve(folder, word);
}

/** The form that a pin writes, unless it names none that is known. */
export function pinnedForm({ words }: Pick<Directive, "words">): Form | undefined {
  const at = words.findLastIndex((word) => /^--?to(?:=|$)/.test(word));
  if (at < 0) return DEFAULT_FORM;
  const name = words[at]!.split("=")[1] ?? words[at + 1];
  return FORM_NAMES.find((form) => form === name);
}

/** The command that a pin runs in a folder. */
export function pinCommand({ form, files, program, includeGenerated }: Pin, folder: string): string[] {
  const operand = (file: string): string => displayPath(folder, file).replace(/^-/, "./-");
  // `go run` takes leading .go arguments for source files, so the flag comes between.
  const command =
    program === undefined
      ? [COMMAND, "--write", "--quiet", "--to", form, ...(includeGenerated ? ["--include-generated"] : [])]
      : ["go", "run", operand(program), "-to", form];
  return [...command, ...files.map(operand)];
}

export function lineOf(pin: Pin, folder: string): string {
  return [GENERATE, ...pinCommand(pin, folder).map(asDirectiveWord)].join(" ");
}

/** A line that the user may have adapted, with only its form changed. With no flag it already means the default form. */
export function withForm(line: string, form: Form): string {
  const text = new MagicString(line);
  const spelt = new RegExp(String.raw`(\s--?to[=\s]\s*)(?:${FORM_NAMES.join("|")})\b`);
  if (spelt.test(line)) text.replace(spelt, `$1${form}`);
  else if (form !== DEFAULT_FORM) {
    text.replace(/\s(?:--?write|-w)(?=\s|$)/, `$& --to ${form}`);
    text.replace(/fixguards\/main\.go"?(?=\s)/, `$& -to ${form}`);
  }
  return text.toString();
}

/** A line that the user may have adapted, with those names of its generator that it lacks. */
export function withNames(line: string, names: readonly string[]): string {
  const words = splitWords(line);
  const program = words.find(({ text }) => isProgram(text));
  const runner = program ?? words.findLast(({ text }) => isCommand(text));
  if (!runner) return line;
  const text = new MagicString(line);
  const flagged = words.flatMap((word, at) => (/^--?after(?:=|$)/.test(word.text) ? [word, words[at + 1]] : []));
  const given = new Set(flagged.map((word) => word?.text.replace(/^--?after=/, "")));
  for (const name of names) {
    if (program && !given.has(name)) text.appendLeft(runner.end, ` -after ${name}`);
    if (!program && !line.includes(name)) text.appendLeft(runner.end, ` --option after=${name}`);
  }
  return text.toString();
}

/** A line without some names, where it has them as pinning spells them. */
export function withoutNames(line: string, names: readonly string[]): string {
  return line.replace(/ (?:-after |--option after=)(\S+)/g, (flag, name: string) => (names.includes(name) ? "" : flag));
}

/** A pin's line without some of the files that it names. */
export function withoutFiles(
  { source, folder }: { readonly source: SourceFile; readonly folder: string },
  { start, end }: Directive,
  files: readonly string[],
): string {
  const line = source.source.slice(start, end);
  const words = splitWords(line);
  const text = new MagicString(line);
  for (const [at, word] of words.entries()) {
    const previous = words[at - 1];
    if (!previous || VALUE_FLAG.test(previous.text)) continue;
    if (files.includes(path.resolve(folder, expand(word.text, source, start)))) text.remove(previous.end, word.end);
  }
  return text.toString();
}

function isProgram(word: string): boolean {
  return /(?:^|[/\\])fixguards[/\\]main\.go$/i.test(word);
}

function isCommand(word: string): boolean {
  return commandName(word) === COMMAND;
}

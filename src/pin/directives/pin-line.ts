// Reads the two kinds of pin line. Users keep these in their repositories, so every one ever written must go on working.
//
// //go:generate go run ../internal/fixguards/main.go -after stringer -to array stage_string.go
// //go:generate stringer-migrate --write --quiet --to array stage_string.go
// //go:generate stringer-migrate --option after=enumer --write --quiet --to array names.go
//
// Version 1's lines have no `after`. The command takes it as an option for transforms, which every release accepts.
import path from "node:path";
import { DEFAULT_FORM, FORM_NAMES } from "../../codemod/form-names.js";
import type { Form } from "../../codemod/transform-api.js";
import { readArguments, type CommandArgument } from "../../options/arguments.js";
import { option, OPTIONS } from "../../options/table.js";
import type { Directive } from "./directives.js";
import { commandName } from "./generators.js";
import { commandsOf } from "./shell.js";

/** What a pin runs: a Go program in the user's module, or this tool. */
export type PinKind = "go" | "command";

/** A command that runs this tool or the pin program, perhaps through a launcher such as `npx` or `go run`. */
export interface PinInvocation {
  /** What the command runs, or undefined if it names neither the tool nor the program. */
  readonly kind: PinKind | undefined;
  /** The index of the word that names the tool or the program. */
  readonly runner: number;
  /** The index of the first word that the tool or the program receives. */
  readonly start: number;
  readonly args: readonly CommandArgument[];
}

type CommandWords = Pick<Directive, "words">;

export const COMMAND = "stringer-migrate";
/** The options of both kinds of pin. The program has `-to`, like the command, and `-after`. */
export const PIN_OPTIONS = [...OPTIONS, option("--after <generator>", "")];
/** The options that make a command do more than migrate guards. */
const OTHER_WORK = ["transform", "rewrite", "query", "fix"];

/** Returns whether a command names the pin program or this tool, or undefined if it names neither. */
export function kindOf({ words }: CommandWords): PinKind | undefined {
  return readInvocation(words).kind;
}

/** Reports whether a command rewrites files as a pin does. `gofmt -l PROGRAM` and `stringer-migrate --check` do not. */
export function runsPin({ words }: CommandWords): boolean {
  if (words[0] === "echo" || words[0] === "printf") return false;
  const { kind, args } = readInvocation(words);
  if (kind !== "command") return kind === "go" && words.includes("run");
  // Releases have taken these words for the option wherever they stand, and such a line stays a pin.
  return args.some(({ name }) => name === "write") || words.some((word) => /^(?:--?write|-w)$/.test(word));
}

/** Reports whether a directive does nothing but pin files that it names, so that it is safe to edit or remove. */
export function isPlainPin(directive: CommandWords): boolean {
  const isOneCommand = commandsOf(directive.words, ".").length === 1;
  const doesMore = readInvocation(directive.words).args.some(({ name = "" }) => OTHER_WORK.includes(name));
  return isOneCommand && !doesMore && runsPin(directive) && pinnedFiles(directive, ".").length > 0;
}

/** Returns the absolute paths of the Go files that a pin has as operands. */
export function pinnedFiles({ words }: CommandWords, folder: string): string[] {
  const operands = operandsOf(readInvocation(words).args).map(({ first }) => words[first]!);
  const files = operands.filter((word) => word.endsWith(".go") && !isProgram(word));
  return files.map((word) => path.resolve(folder, word));
}

/** Returns the absolute path of the pin program that a command names, or undefined if it names none. */
export function programOf({ words }: CommandWords, folder: string): string | undefined {
  const { kind, runner } = readInvocation(words);
  return kind === "go" ? path.resolve(folder, words[runner]!) : undefined;
}

/** Returns the form that a pin writes, or undefined if the value of its `--to` is not a known form. */
export function pinnedForm({ words }: CommandWords): Form | undefined {
  const to = readInvocation(words).args.findLast(({ name }) => name === "to");
  return to ? FORM_NAMES.find((form) => form === to.value) : DEFAULT_FORM;
}

/** Finds this tool or the pin program among a command's words, and reads the arguments that it receives. */
export function readInvocation(words: readonly string[]): PinInvocation {
  const runner = runnerIn(words);
  if (runner < 0) return { kind: undefined, runner, start: words.length, args: [] };
  // In `npm exec stringer-migrate -- -w`, the dashes are the launcher's.
  const start = words[runner + 1] === "--" ? runner + 2 : runner + 1;
  const kind = isProgram(words[runner]!) ? "go" : "command";
  const args = readArguments(words, PIN_OPTIONS, start);
  const hasFile = operandsOf(args).some(({ value }) => value!.endsWith(".go"));
  // The launcher may supply the files, as in `find a.go -exec stringer-migrate -w {} +`.
  const supplied = hasFile ? [] : operandsOf(readArguments(words.slice(0, runner), []));
  return { kind, runner, start, args: [...supplied, ...args] };
}

/** Returns the index of the word that names the pin program or this tool and is not an option's value, or else -1. */
function runnerIn(words: readonly string[]): number {
  const mention = words.findIndex((word) => isProgram(word) || isCommand(word));
  if (mention < 0) return -1;
  const candidates = operandsOf(readArguments(words, PIN_OPTIONS, mention)).map(({ first }) => first);
  const program = candidates.find((at) => isProgram(words[at]!));
  // A launcher may name the package first, as in `npx -p stringer-migrate stringer-migrate -w`.
  const lastOption = words.findLastIndex((word) => word.startsWith("-"));
  return program ?? candidates.findLast((at) => at < lastOption && isCommand(words[at]!)) ?? mention;
}

export function operandsOf(args: readonly CommandArgument[]): CommandArgument[] {
  return args.filter(({ name }) => name === undefined);
}

function isProgram(word: string): boolean {
  return /(?:^|[/\\])fixguards[/\\]main\.go$/i.test(word);
}

function isCommand(word: string): boolean {
  return commandName(word) === COMMAND;
}

// Reads the two kinds of pin line. Users keep these in their repositories, so every one ever written must go on working.
//
// //go:generate go run ../internal/fixguards/main.go -after stringer -to array stage_string.go
// //go:generate stringer-migrate --write --quiet --to array stage_string.go
// //go:generate stringer-migrate --option after=enumer --write --quiet --to array names.go
//
// Version 1's lines have no `after`. The command takes it as an option for transforms, which every release accepts.
import path from "node:path";
import { cached } from "../../base/cached.js";
import { isAbsent } from "../../base/files/files.js";
import { DEFAULT_FORM, FORM_NAMES } from "../../codemod/form-names.js";
import type { Form } from "../../codemod/transform-api.js";
import { readArguments, type CommandArgument } from "../../options/arguments.js";
import { option, OPTIONS } from "../../options/table.js";
import { holdsProgram } from "../program/mark.js";
import { commandName } from "./generators.js";
import { commandsOf, type ShellCommand } from "./shell.js";

/** What a `//go:generate` line runs to redo the migration: a Go program in the module ("go"), or this tool. */
export type PinKind = "go" | "command";

/** A parsed command that may redo the migration by running this tool or the fixguards Go program, as via `go run`. */
export interface PinInvocation {
  /** Whether the command runs this tool or the Go program that redoes its migration. Undefined if it runs neither. */
  readonly kind: PinKind | undefined;
  /** The index of the word that names this tool or its Go stand-in, such as 1 in `npx stringer-migrate`. */
  readonly runner: number;
  /** The index in the command line of the first argument for this tool, or for its Go migration program. */
  readonly start: number;
  readonly args: readonly CommandArgument[];
}

export const COMMAND = "stringer-migrate";
/** The options of a `//go:generate` line that redoes the migration. Only this tool's Go stand-in takes `-after`. */
export const PIN_OPTIONS = [...OPTIONS, option("--after <generator>", "")];
/** The options that make stringer-migrate do more than migrate stringer's compile-time checks. */
const OTHER_WORK = ["transform", "rewrite", "query", "fix"];
/** Matches the arguments that this tool writes for fixguards, the Go program that redoes the migration. */
const PROGRAM_ARGUMENTS = /^(?:-after \S+ )*-to (?:array|map) [^-].*\.go$/;
/** Caches each command's result from `readInvocation`, which may have to read a file. */
const invocations = new WeakMap<ShellCommand, PinInvocation>();

/** Returns "go" if a command names the fixguards program, "command" if it names this tool, and otherwise undefined. */
export function kindOf(command: ShellCommand): PinKind | undefined {
  return readInvocation(command).kind;
}

/** Reports whether a shell command redoes the migration, by running this tool with `--write` or its Go program. */
export function runsPin(command: ShellCommand): boolean {
  const { words } = command;
  if (words[0] === "echo" || words[0] === "printf") return false;
  const { kind, args } = readInvocation(command);
  if (kind !== "command") return kind === "go" && words.includes("run");
  // Releases have taken these words for the option wherever they stand, and such a line stays a pin.
  return args.some(({ name }) => name === "write") || words.some((word) => /^(?:--?write|-w)$/.test(word));
}

/** Reports whether a `//go:generate` line does nothing but re-migrate listed files, so is safe to edit or remove. */
export function isPlainPin(directive: ShellCommand): boolean {
  const isOneCommand = commandsOf(directive.words, ".").length === 1;
  const doesMore = readInvocation(directive).args.some(({ name = "" }) => OTHER_WORK.includes(name));
  return isOneCommand && !doesMore && runsPin(directive) && pinnedFiles(directive).length > 0;
}

/** Returns the absolute paths of the Go files that a command to redo the migration lists as arguments. */
export function pinnedFiles(command: ShellCommand): string[] {
  const { words, folder } = command;
  const operands = operandsOf(readInvocation(command).args).map(({ first }) => words[first]!);
  const files = operands.filter((word) => word.endsWith(".go") && !isProgram(word));
  return files.map((word) => path.resolve(folder, word));
}

/** Returns the absolute path of the Go program that a command runs to redo the migration, or undefined if none. */
export function programOf(command: ShellCommand): string | undefined {
  const { kind, runner } = readInvocation(command);
  return kind === "go" ? path.resolve(command.folder, command.words[runner]!) : undefined;
}

/** Returns the assertion syntax, array or map, that a command's `--to` selects or defaults to. Undefined if invalid. */
export function pinnedForm(command: ShellCommand): Form | undefined {
  const to = readInvocation(command).args.findLast(({ name }) => name === "to");
  return to ? FORM_NAMES.find((form) => form === to.value) : DEFAULT_FORM;
}

/** Finds this tool, or the Go program that redoes its migration, in a command line, and parses its arguments. */
export function readInvocation(command: ShellCommand): PinInvocation {
  return cached(invocations, command, () => invocationIn(command.words, (at) => isProgramAt(command, at)));
}

/** Finds where a command redoes the migration: it runs this tool, or a Go file whose index `isPinProgram` accepts. */
export function invocationIn(words: readonly string[], isPinProgram: (at: number) => boolean): PinInvocation {
  const run = words.indexOf("run");
  const source = run < 0 ? -1 : words.findIndex((word, at) => at > run && word.endsWith(".go"));
  const named = runnerIn(words);
  const runner = named < 0 && source >= 0 && isPinProgram(source) ? source : named;
  if (runner < 0) return { kind: undefined, runner, start: words.length, args: [] };
  // In `npm exec stringer-migrate -- -w`, the dashes are the launcher's.
  const start = words[runner + 1] === "--" ? runner + 2 : runner + 1;
  const kind = isCommand(words[runner]!) ? "command" : "go";
  const args = readArguments(words, PIN_OPTIONS, start);
  const hasFile = operandsOf(args).some(({ value }) => value!.endsWith(".go"));
  // The launcher may supply the files, as in `find a.go -exec stringer-migrate -w {} +`.
  const supplied = hasFile ? [] : operandsOf(readArguments(words.slice(0, runner), []));
  return { kind, runner, start, args: [...supplied, ...args] };
}

/** Reports whether word `at` names the Go program that redoes the migration, judging by the file or the later words. */
function isProgramAt({ words, folder }: ShellCommand, at: number): boolean {
  const file = path.resolve(folder, words[at]!);
  const looksLikePin = PROGRAM_ARGUMENTS.test(words.slice(at + 1).join(" "));
  return (looksLikePin && (words[at + 1] === "-after" || isAbsent(file))) || holdsProgram(file);
}

/** Returns where a command line names this tool or its Go migration program, other than as an option's value, or -1. */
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

/** Reports whether a path ends in `fixguards/main.go`, the usual name of the Go program that redoes the migration. */
function isProgram(word: string): boolean {
  return /(?:^|[/\\])fixguards[/\\]main\.go$/i.test(word);
}

function isCommand(word: string): boolean {
  return commandName(word) === COMMAND;
}

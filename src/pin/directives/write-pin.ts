// Writes a new pin, or edits a line that the user may have adapted and keeps the rest of its text:
//
//   withForm("//go:generate npx stringer-migrate -wq a.go", "map")
//   →        "//go:generate npx stringer-migrate -wq --to map a.go"
import path from "node:path";
import MagicString from "magic-string";
import { displayPath } from "../../base/files/files.js";
import { DEFAULT_FORM, FORM_NAMES } from "../../codemod/form-names.js";
import type { Form } from "../../codemod/transform-api.js";
import type { SourceFile } from "../../go/syntax/source-file.js";
import { readArguments } from "../../options/arguments.js";
import { asDirectiveWord, expand, GENERATE, splitWords, type Directive, type DirectiveWord } from "./directives.js";
import { COMMAND, invocationIn, operandsOf, PIN_OPTIONS, type PinInvocation } from "./pin-line.js";

export interface Pin {
  readonly form: Form;
  /** The absolute paths of the files to migrate again once regenerated. May contain `${GOOS}` or `${GOARCH}`. */
  readonly files: readonly string[];
  /** The path of the Go program that redoes the migration, or undefined if the stringer-migrate command does. */
  readonly program: string | undefined;
  readonly includeGenerated: boolean;
}

/** Returns the arguments of the command that redoes a migration, with paths relative to the folder where it runs. */
export function pinCommand({ form, files, program, includeGenerated }: Pin, folder: string): string[] {
  // `go run` takes leading .go arguments for source files, so the flag comes between.
  const command =
    program === undefined
      ? [COMMAND, "--write", "--quiet", "--to", form, ...(includeGenerated ? ["--include-generated"] : [])]
      : ["go", "run", asOperand(program, folder), "-to", form];
  return [...command, ...files.map((file) => asOperand(file, folder))];
}

function asOperand(file: string, folder: string): string {
  return displayPath(folder, file).replace(/^-/, "./-");
}

/** Returns a `//go:generate` line changed to run `program`. Undefined if the old path is in a `-command` alias. */
export function withProgram(line: string, program: string, folder: string): string | undefined {
  const { words, kind, runner } = readLine(line);
  if (kind !== "go") return undefined;
  const { start, end } = words[runner]!;
  return new MagicString(line).update(start, end, asDirectiveWord(asOperand(program, folder))).toString();
}

export function lineOf(pin: Pin, folder: string): string {
  return [GENERATE, ...pinCommand(pin, folder).map(asDirectiveWord)].join(" ");
}

/** Sets `--to` (array or map) in a `//go:generate` line that redoes the migration, unless an alias or `$VAR` does. */
export function withForm(line: string, form: Form): string {
  const { words, kind, start, args } = readLine(line);
  const text = new MagicString(line);
  const to = args.findLast(({ name }) => name === "to");
  if (to && FORM_NAMES.some((known) => known === to.value)) {
    const word = words[to.last]!;
    const written = line.slice(word.start, word.end);
    return text.update(word.start, word.end, written.replace(to.value!, form)).toString();
  }
  const write = args.find(({ name }) => name === "write");
  // The word may be a cluster that ends with a value, as in `-wj 2`.
  const previous = kind === "go" ? start - 1 : args.findLast(({ first }) => first === write?.first)?.last;
  if (form === DEFAULT_FORM || previous === undefined || (to && to.first > previous)) return line;
  return text.appendLeft(words[previous]?.end ?? line.length, ` ${kind === "go" ? "-to" : "--to"} ${form}`).toString();
}

/** Adds generator names to the `//go:generate` line that redoes the migration, so `go generate -run NAME` runs it. */
export function withNames(line: string, names: readonly string[]): string {
  const { words, kind, start, args } = readLine(line);
  if (!kind) return line;
  const text = new MagicString(line);
  const { end } = words[start - 1]!;
  const given = args.filter(({ name }) => name === "after").map(({ value }) => value);
  for (const name of names) {
    if (kind === "go" && !given.includes(name)) text.appendLeft(end, ` -after ${name}`);
    if (kind === "command" && !line.includes(name)) text.appendLeft(end, ` --option after=${name}`);
  }
  return text.toString();
}

/** Removes the `-after NAME` and `--option after=NAME` flags from a line. If given, `names` limits which ones go. */
export function withoutNames(line: string, names?: readonly string[]): string {
  return line.replace(/ (?:-after |--option after=)(\S+)/g, (flag, name: string) =>
    !names || names.includes(name) ? "" : flag,
  );
}

/** Returns the text of a `//go:generate` line that redoes the migration, without the arguments naming `files`. */
export function withoutFiles(
  { source, folder }: { readonly source: SourceFile; readonly folder: string },
  { start, end }: Directive,
  files: readonly string[],
): string {
  const line = source.source.slice(start, end);
  const { words, args } = readLine(line);
  const text = new MagicString(line);
  for (const { first } of operandsOf(args)) {
    const word = words[first]!;
    const file = path.resolve(folder, expand(word.text, source, start));
    if (files.includes(file)) text.remove(words[first - 1]!.end, word.end);
  }
  return text.toString();
}

/** Parses a `//go:generate` line that redoes the migration, without expanding variables or a `-command` alias. */
function readLine(line: string): PinInvocation & { words: DirectiveWord[] } {
  const words = splitWords(line);
  const texts = words.map(({ text }) => text);
  const invocation = invocationIn(texts, () => true);
  // A line that names no runner has `//go:generate`, an alias, and then the arguments.
  return { ...invocation, words, args: invocation.kind ? invocation.args : readArguments(texts, PIN_OPTIONS, 2) };
}

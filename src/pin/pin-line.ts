// The two kinds of pin line. Users keep these in their repositories, so every one ever written must go on working.
//
// //go:generate stringer-migrate --write --quiet --to array stage_string.go
// //go:generate go run ../internal/fixguards/main.go -to array stage_string.go
import path from "node:path";
import MagicString from "magic-string";
import { displayPath, isAbsent } from "../base/files.js";
import type { Form } from "../codemod/transform-api.js";
import { asDirectiveWord, GENERATE, type Directive } from "./directives.js";
import { commandName } from "./generators.js";
import { PROGRAM } from "./program.js";

/** What a pin runs: a Go program in the user's module, or this tool. */
export type PinKind = "go" | "command";

export interface Pin {
  readonly kind: PinKind;
  readonly form: Form;
  /** Absolute, and perhaps with the target's variables. */
  readonly files: readonly string[];
  readonly moduleRoot: string | undefined;
  readonly includeGenerated: boolean;
}

const COMMAND = "stringer-migrate";

export function kindOf({ words }: Directive): PinKind | undefined {
  if (words.some(isProgram)) return "go";
  return words.some((word) => commandName(word) === COMMAND) ? "command" : undefined;
}

/** The files that a pin names. */
export function pinnedFiles({ words }: Directive, folder: string): string[] {
  const files = words.filter((word, at) => word.endsWith(".go") && !isProgram(word) && words[at - 1] !== "--exclude");
  return files.map((word) => path.resolve(folder, word));
}

/** Whether the path to the program leads nowhere, as it does once a package has been moved. */
export function hasLostProgram({ words }: Directive, folder: string, { moduleRoot = "" }: Pin): boolean {
  const programs = words.filter(isProgram).map((word) => path.resolve(folder, word));
  return programs.some((program) => program !== path.join(moduleRoot, PROGRAM) && isAbsent(program));
}

/** The command that a pin runs in a folder. */
export function wordsOf({ kind, form, files, moduleRoot, includeGenerated }: Pin, folder: string): string[] {
  const operand = (file: string): string => displayPath(folder, file).replace(/^-/, "./-");
  // `go run` takes leading .go arguments for source files, so the flag comes between.
  const command =
    kind === "go"
      ? ["go", "run", operand(path.join(moduleRoot!, PROGRAM)), "-to", form]
      : [COMMAND, "--write", "--quiet", "--to", form, ...(includeGenerated ? ["--include-generated"] : [])];
  return [...command, ...files.map(operand)];
}

export function lineOf(pin: Pin, folder: string): string {
  return [GENERATE, ...wordsOf(pin, folder).map(asDirectiveWord)].join(" ");
}

/** A line that the user may have adapted, with only its form changed. With no flag it already means the array form. */
export function withForm(line: string, form: Form): string {
  const text = new MagicString(line);
  const spelt = /(\s--?to[=\s]\s*)(?:array|map)\b/;
  if (spelt.test(line)) text.replace(spelt, `$1${form}`);
  else if (form === "map") {
    text.replace(/\s(?:--?write|-w)(?=\s|$)/, "$& --to map");
    text.replace(/fixguards\/main\.go"?(?=\s)/, "$& -to map");
  }
  return text.toString();
}

function isProgram(word: string): boolean {
  return /(?:^|\/)fixguards\/main\.go$/.test(word);
}

// Which file a `//go:generate` directive writes.
import path from "node:path";
import { splitWords } from "./directives.js";

export interface Generated {
  readonly path: string;
  /** What its header says between "Code generated" and "DO NOT EDIT". */
  readonly header: string;
}

interface Invocation {
  readonly flags: ReadonlyMap<string, string>;
  readonly operands: readonly string[];
}

/** The flags that take a value, which may be the next word. */
const VALUE_FLAGS = new Set(["type", "output", "o", "trimprefix", "addprefix", "tags", "transform", "comment"]);

/** Whether a directive in `folder` writes the file. */
export function generates(directiveWords: readonly string[], folder: string, file: Generated): boolean {
  // A wrapper such as `sh -c` takes the whole command as one argument.
  const words = directiveWords.flatMap((word, index) =>
    directiveWords[index - 1] === "-c" ? (splitWords(word) ?? [word]) : [word],
  );
  const at = words.findLastIndex(
    (word, index) => /^(?:stringer|enumer)$/.test(commandName(word)) && words[index + 1]?.startsWith("-"),
  );
  const { flags, operands } = parseInvocation(words.slice(at + 1), at >= 0);
  const output = flags.get("output") ?? flags.get("o");
  if (output) return path.resolve(folder, output) === file.path;

  const [first = "."] = operands;
  const home = path.resolve(folder, at >= 0 ? (first.endsWith(".go") ? path.dirname(first) : first) : ".");
  if (home !== path.dirname(file.path)) return false;
  const suffixes = commandName(words[at] ?? "") === "enumer" ? ["_enumer.go"] : ["_string.go", "_string_test.go"];
  const [firstType = ""] = flags.get("type")?.split(",") ?? [];
  if (at >= 0 && suffixes.some((suffix) => path.basename(file.path) === firstType.toLowerCase() + suffix)) return true;
  return echoes(file.header, words);
}

/** The name of a command, however it is reached: `../bin/stringer`, `golang.org/x/tools/cmd/stringer@latest`. */
export function commandName(word: string): string {
  return word
    .replace(/@[^/]*$/, "")
    .replace(/\/(?:v\d+)?$/, "")
    .replace(/^.*[/\\]/, "")
    .replace(/\.(?:exe|js)$/, "");
}

/**
 * Generators in stringer's line copy their arguments into the header. That finds the ones not known
 * by name, and the second file that stringer writes when some of its types are in test files.
 */
function echoes(header: string, words: readonly string[]): boolean {
  const [, tool, args] = /"(\S+) (.+)"/.exec(header) ?? [];
  if (tool === undefined) return false;
  return words.some(
    (word, index) =>
      (word.includes("$") || commandName(word) === commandName(tool)) && words.slice(index + 1).join(" ") === args,
  );
}

/** As Go's flag package reads them. Without a known generator, flags are picked out wherever they stand. */
function parseInvocation(words: readonly string[], stopAtOperand: boolean): Invocation {
  const flags = new Map<string, string>();
  for (let index = 0; index < words.length; index++) {
    const [, name, value] = /^--?([^-=][^=]*)(?:=([^]*))?$/.exec(words[index]!) ?? [];
    if (name !== undefined) flags.set(name, value ?? (VALUE_FLAGS.has(name) ? (words[++index] ?? "") : ""));
    else if (stopAtOperand) return { flags, operands: words.slice(index + Number(words[index] === "--")) };
  }
  return { flags, operands: [] };
}

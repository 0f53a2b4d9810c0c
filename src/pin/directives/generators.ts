// Works out which file a `//go:generate` directive writes: `stringer -type=Kind,Size` writes kind_string.go, and any
// command with `-o x.go` or `-output x.go` writes x.go.
import path from "node:path";
import { pathKey } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";
import { GENERATOR_NAMES, KNOWN_GENERATORS } from "./known-generators.js";
import { PathIndex } from "./path-index.js";
import { commandsOf } from "./shell.js";

export interface Generated {
  readonly path: string;
  /** The text of the file's header between "Code generated" and "DO NOT EDIT". */
  readonly header: string;
}

interface GeneratorArguments {
  readonly flags: ReadonlyMap<string, string>;
  readonly operands: readonly string[];
}

/** The generators' flags that take a value, which may be the next word. */
const VALUE_FLAGS = new Set(["type", "output", "o", "trimprefix", "addprefix", "tags", "transform", "comment"]);
/** How far into a command its generator may be named. Trying every word of a long list of files takes quadratic time. */
const MAX_WRAPPER_WORDS = 64;

/** An index from generated files to the directives that write them, each represented by a value of type T. */
export class Generators<T> {
  private readonly byOutput = new PathIndex<T>();
  /** The commands, keyed by folder and trailing arguments. `tool` is the word just before those arguments. */
  private readonly byArguments = new Map<string, { tool: string; value: T }[]>();

  add(directiveWords: readonly string[], directiveFolder: string, value: T): void {
    for (const { words, folder } of commandsOf(directiveWords, directiveFolder)) {
      const at = knownGeneratorAt(words);
      const { flags, operands } = parseGeneratorArguments(words.slice(at + 1), at >= 0);
      const output = flags.get("output") ?? flags.get("o");
      if (output) {
        this.byOutput.add(path.resolve(folder, output), value);
        continue;
      }
      const [first = "."] = operands;
      const packageFolder = first.endsWith(".go") ? path.dirname(first) : first;
      const outputFolder = path.resolve(folder, at >= 0 ? packageFolder : ".");
      const suffixes = at >= 0 ? KNOWN_GENERATORS[commandName(words[at]!)]!.outputSuffixes : [];
      const [firstType = ""] = flags.get("type")?.split(",") ?? [];
      for (const suffix of suffixes)
        this.byOutput.add(path.join(outputFolder, firstType.toLowerCase() + suffix), value);
      for (const [index, tool] of words.slice(0, MAX_WRAPPER_WORDS).entries()) {
        const key = `${pathKey(outputFolder)}\0${words.slice(index + 1).join(" ")}`;
        addTo(this.byArguments, key, { tool, value });
      }
    }
  }

  /** Returns the value of each directive that writes the file, mapped to the output path as that directive has it. */
  of(file: Generated): Map<T, string> {
    // Generators modelled on stringer copy their arguments into the header. Matching those finds generators that are
    // not known by name, and the second file that stringer writes when some of its types are in test files.
    const { name = "", args } = commandIn(file.header);
    const echoing =
      (args === undefined ? undefined : this.byArguments.get(`${pathKey(path.dirname(file.path))}\0${args}`)) ?? [];
    const echoes = echoing.filter(({ tool }) => tool.includes("$") || commandName(tool) === commandName(name));
    return new Map([...echoes.map(({ value }) => [value, file.path] as const), ...this.byOutput.get(file.path)]);
  }
}

/** Returns the name and arguments of the command that a header quotes. Both are undefined if it quotes none. */
export function commandIn(header: string): { name?: string | undefined; args?: string | undefined } {
  const quoted = /"(\S+) (.+)"/.exec(header);
  return { name: quoted?.[1], args: quoted?.[2] };
}

/** Returns the index of the last word that names a known generator and is followed by a flag, or else -1. */
export function knownGeneratorAt(words: readonly string[]): number {
  return words.findLastIndex(
    (word, index) => GENERATOR_NAMES.includes(commandName(word)) && words[index + 1]?.startsWith("-"),
  );
}

/** Returns a command's bare name: "stringer" for `../bin/stringer` or `golang.org/x/tools/cmd/stringer@latest`. */
export function commandName(word: string): string {
  return word
    .replace(/@[^/]*$/, "")
    .replace(/\/(?:v\d+)?$/, "")
    .replace(/^.*[/\\]/, "")
    .replace(/\.(?:exe|js)$/, "");
}

/** Parses arguments as Go's flag package does. Without `stopAtOperand`, it collects flags from anywhere. */
function parseGeneratorArguments(words: readonly string[], stopAtOperand: boolean): GeneratorArguments {
  const flags = new Map<string, string>();
  for (let index = 0; index < words.length; index++) {
    const [, name, value] = /^--?([^-=][^=]*)(?:=([^]*))?$/.exec(words[index]!) ?? [];
    if (name !== undefined) flags.set(name, value ?? (VALUE_FLAGS.has(name) ? (words[++index] ?? "") : ""));
    else if (stopAtOperand) return { flags, operands: words.slice(index + Number(words[index] === "--")) };
  }
  return { flags, operands: [] };
}

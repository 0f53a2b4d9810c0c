// Splits a command line into options and operands as the command does, and keeps the position of each:
//
//   -wq -to map a.go   →   write (word 0), quiet (word 0), to = "map" (words 1 and 2), the operand "a.go" (word 3)
//
// Nothing is rejected here, since a stored line may have an option of a later release.
import type { OptionSpec } from "./table.js";

/** An option with its value, or an operand. */
export interface CommandArgument {
  /** The option's long name, or undefined for an operand. */
  readonly name?: string;
  /** The option's value, or the operand itself. */
  readonly value?: string | undefined;
  /** The index in the command line's words at which this option or operand starts. */
  readonly first: number;
  /** The index of the word in which the argument ends: `first`, or the next if that is the option's value. */
  readonly last: number;
}

/** Returns the known options and the operands from word `start` on. An unknown option is taken to have no value. */
export function readArguments(words: readonly string[], specs: readonly OptionSpec[], start = 0): CommandArgument[] {
  const found: CommandArgument[] = [];
  let areOptionsOver = false;
  for (let at = start; at < words.length; at++) {
    const first = at;
    const word = words[at]!;
    if (areOptionsOver || !/^-./s.test(word)) found.push({ value: word, first, last: at });
    else if (word === "--") areOptionsOver = true;
    else {
      for (const [{ name, takesValue }, attached] of optionsIn(word, specs)) {
        if (takesValue && attached === undefined) at++;
        found.push({ name, value: at > first ? words[at] : attached, first, last: at });
      }
    }
  }
  return found;
}

/** Returns the option that a word gives by its long name, after two dashes or, as in Go's own commands, after one. */
export function longOptionIn(word: string, specs: readonly OptionSpec[]): OptionSpec | undefined {
  const name = /^--?([^=]+)/.exec(word)?.[1];
  return specs.find((spec) => spec.name === name);
}

/** Returns the options in one word, each with the value attached to it, as in `--to=map` or `-wj2`. */
function optionsIn(word: string, specs: readonly OptionSpec[]): [OptionSpec, attached?: string | undefined][] {
  const long = longOptionIn(word, specs);
  if (long) {
    const attached = /=(.*)/s.exec(word)?.[1];
    return long.takesValue || attached === undefined ? [[long, attached]] : [];
  }
  const cluster: [OptionSpec][] = [];
  for (let at = 1; at < word.length; at++) {
    const spec = specs.find(({ letter }) => letter === word[at]);
    if (!spec) break;
    if (spec.takesValue) return [...cluster, [spec, word.slice(at + 1) || undefined]];
    cluster.push([spec]);
  }
  return cluster;
}

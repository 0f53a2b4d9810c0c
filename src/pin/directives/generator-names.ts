// `go generate -run stringer` runs the lines that hold that word. So a pin must hold each name that would pick out
// its generator's line.
import path from "node:path";
import { words as setOf } from "../../base/text/text.js";
import type { Directive } from "./directives.js";
import { commandIn, commandName, knownGeneratorAt, type Generated } from "./generators.js";
import { GENERATOR_NAMES } from "./known-generators.js";
import { commandsInScript, commandsOf } from "./shell.js";

/** What a script does around its generators. */
const CHORES = setOf(": [ cat cp echo exit export false gofmt goimports mkdir mv rm sed set test touch true");
/** What may stand before a command. */
const PREFIXES = setOf("! command do done elif else env exec fi if then time");
/** The flags of `go run` and `go tool` whose value may be the next word. */
const GO_VALUE_FLAG = /^--?(?:C|exec|gcflags|ldflags|mod|modfile|overlay|tags)$/;

/** The names for the directive that writes a file. */
export function generatorNames({ words, alias }: Directive, { path: file, header }: Generated): string[] {
  const [whole, ...script] = commandsOf(words, ".");
  // Whichever command of a script is asked for, all of them run.
  const commands = script.length > 0 ? script : [whole!];
  const echoed = commandName(commandIn(header).name ?? "");
  const names = commands.map((command) => nameOf(command.words, echoed)).filter((name) => !CHORES.has(name));
  // A line may also hold one by chance, as `stringer -type=Kind,enumeration` does.
  const byChance = GENERATOR_NAMES.filter((name) => words.some((word) => word.includes(name)));
  for (const other of alias === undefined ? byChance : [alias, ...byChance]) {
    const isHeld = [...names, path.basename(file)].some((name) => name.includes(other));
    if (!isHeld) names.push(other);
  }
  return [...new Set(names)].filter((name) => /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(name));
}

/** The names that version 2's lines may hold in error: the value of a flag such as `-src`, taken for a shell's script. */
export function mistakenNames(directive: Directive, generated: Generated): string[] {
  const { words } = directive;
  const flag = words.findIndex((word) => /^-[a-z]*c$/.test(word));
  if (flag <= 0) return [];
  const right = generatorNames(directive, generated);
  const names = commandsInScript(words[flag + 1] ?? "", ".").map((command) => programName(command.words));
  return names.filter((name) => !right.includes(name));
}

/** `echoed` is the name that the generator gives itself in the header, which finds it behind a wrapper or a variable. */
function nameOf(words: readonly string[], echoed: string): string {
  const known = words[knownGeneratorAt(words)];
  if (known !== undefined) return commandName(known);
  if (echoed && words.some((word) => commandName(word) === echoed)) return echoed;
  const name = programName(words);
  return name.startsWith("$") || name === "." ? echoed : name;
}

function programName(words: readonly string[]): string {
  const start = words.findIndex((word) => !PREFIXES.has(word) && !/^\w+=/.test(word));
  if (start < 0) return "";
  const [command = "", verb, ...args] = words.slice(start);
  const isThroughGo = commandName(command) === "go" && (verb === "run" || verb === "tool");
  if (!isThroughGo) return commandName(command);
  const program = args.find((word, at) => !word.startsWith("-") && !GO_VALUE_FLAG.test(args[at - 1] ?? ""));
  return commandName(program?.replace(/\/main\.go$/, "") ?? "");
}

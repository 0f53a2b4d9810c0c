// `go generate -run stringer` runs only the lines that contain "stringer", so a pin must repeat each name that selects
// its generator's line. For `//go:generate go tool stringer -type=T`, the pin gets `-after stringer`.
import path from "node:path";
import { words as setOf } from "../../base/text/text.js";
import type { Directive } from "./directives.js";
import { commandIn, commandName, knownGeneratorAt, type Generated } from "./generators.js";
import { GENERATOR_NAMES } from "./known-generators.js";
import { commandsInScript, commandsOf } from "./shell.js";

/** The commands that a script may run around its generators, and that are not generators themselves. */
const UTILITIES = setOf(": [ cat cp echo exit export false gofmt goimports mkdir mv rm sed set test touch true");
/** The shell keywords and wrappers that may precede a command's name. */
const PREFIXES = setOf("! command do done elif else env exec fi if then time");
/** The flags of `go run` and `go tool` whose value may be the next word. */
const GO_VALUE_FLAG = /^--?(?:C|exec|gcflags|ldflags|mod|modfile|overlay|tags)$/;

/**
 * Returns the names, such as "stringer", by which `go generate -run NAME` selects a directive. The line that redoes the
 * migration must contain them, so that it runs too.
 */
export function generatorNames({ words, alias }: Directive, { path: file, header }: Generated): string[] {
  const [whole, ...script] = commandsOf(words, ".");
  // Selecting any command of a shell script runs all of them, so each contributes its name.
  const commands = script.length > 0 ? script : [whole!];
  const echoed = commandName(commandIn(header).name ?? "");
  const names = commands.map((command) => nameOf(command.words, echoed)).filter((name) => !UTILITIES.has(name));
  // A line may also contain a known name by chance, as `stringer -type=Kind,enumeration` does.
  const byChance = GENERATOR_NAMES.filter((name) => words.some((word) => word.includes(name)));
  for (const other of alias === undefined ? byChance : [alias, ...byChance]) {
    const isCovered = [...names, path.basename(file)].some((name) => name.includes(other));
    if (!isCovered) names.push(other);
  }
  return [...new Set(names)].filter((name) => /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u.test(name));
}

/**
 * Returns the wrong generator names that v2 of this tool wrote in `-after`, having taken a flag like `-src` for the
 * `-c` of `sh -c`. The caller removes them.
 */
export function mistakenNames(directive: Directive, generated: Generated): string[] {
  const { words } = directive;
  const flag = words.findIndex((word) => /^-[a-z]*c$/.test(word));
  if (flag <= 0) return [];
  const right = generatorNames(directive, generated);
  const names = commandsInScript(words[flag + 1] ?? "", ".").map((command) => programName(command.words));
  return names.filter((name) => !right.includes(name));
}

/**
 * Returns the name of the generator that a command runs. `echoed` is the name in the generated file's header, which
 * helps if a script wraps the generator.
 */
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

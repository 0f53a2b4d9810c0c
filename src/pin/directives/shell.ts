// Parses enough shell syntax to find the commands in `sh -c "…"` or in a line of a Makefile recipe:
//   (cd sub && gen -o a.go); gofmt -w b.go   →   `gen -o a.go` in sub, and `gofmt -w b.go` in the starting folder
import path from "node:path";

export interface ShellCommand {
  readonly words: readonly string[];
  readonly folder: string;
}

const TOKEN = /#.*|[;&|()\n]+|\d*[<>]+&?[ \t]*[^\s;&|()]*|(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s;&|()<>'"\\])+/g;
const QUOTED = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/g;
/** Matches a word that names a shell, by its name, its path, or a variable such as `$SHELL`. */
const SHELL =
  /(?:^|[/\\])(?:(?:a|ba|c|da|fi|k|mk|pw|tc|ya|z)?sh|powershell)(?:\.exe)?$|^\$\{?(?:\w+_)?(?:SHELL|BASH|SH)\}?$/;
/** The options of a shell whose value is the next word. */
const VALUE_OPTION = /^(?:[-+][a-zA-Z]*[oO]|--rcfile|--init-file)$/;

/** Returns the command itself, followed by the commands of any script that it passes to a shell with `-c`. */
export function commandsOf(words: readonly string[], folder: string): ShellCommand[] {
  return [{ words, folder }, ...commandsInScript(scriptOf(words) ?? "", folder)];
}

/** Returns the script that a command passes to a shell with `-c`, or undefined if it passes none. */
function scriptOf(words: readonly string[]): string | undefined {
  const shell = words.findIndex((word, at) => SHELL.test(word) && /^[-+]/.test(words[at + 1] ?? ""));
  if (shell < 0) return undefined;
  const args = words.slice(shell + 1);
  const operand = args.findIndex((word, at) => !/^[-+]/.test(word) && !VALUE_OPTION.test(args[at - 1] ?? ""));
  const isScript = args.slice(0, operand).some((option) => /^-[a-zA-Z]*c[a-zA-Z]*$/.test(option));
  return isScript ? args[operand] : undefined;
}

/** Splits a shell script into commands, following `cd` from `folder` to find where each one runs. */
export function commandsInScript(script: string, folder: string): ShellCommand[] {
  const commands: ShellCommand[] = [];
  const outerFolders: string[] = [];
  let current: string[] = [];
  for (const token of [...(script.match(TOKEN) ?? []), ";"]) {
    if (/^[;&|()\n]/.test(token)) {
      if (current[0] === "cd") folder = path.resolve(folder, current[1] ?? ".");
      else if (current.length > 0) commands.push({ words: current, folder });
      current = [];
      for (const character of token) {
        if (character === "(") outerFolders.push(folder);
        if (character === ")") folder = outerFolders.pop() ?? folder;
      }
    } else if (!/^(?:#|\d*[<>])/.test(token)) current.push(token.replace(QUOTED, "$1$2$3"));
  }
  return commands;
}

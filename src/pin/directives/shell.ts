// As much of the shell as it takes to find the commands in `sh -c "…"`, or in a line of a recipe.
import path from "node:path";

export interface ShellCommand {
  readonly words: readonly string[];
  readonly folder: string;
}

const TOKEN = /#.*|[;&|()\n]+|\d*[<>]+&?[ \t]*[^\s;&|()]*|(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s;&|()<>'"\\])+/g;
const QUOTED = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/g;
/** By its name or path, or by a variable such as `$SHELL`. */
const SHELL =
  /(?:^|[/\\])(?:(?:a|ba|c|da|fi|k|mk|pw|tc|ya|z)?sh|powershell)(?:\.exe)?$|^\$\{?(?:\w+_)?(?:SHELL|BASH|SH)\}?$/;
/** The options of a shell whose value is the next word. */
const VALUE_OPTION = /^(?:[-+][a-zA-Z]*[oO]|--rcfile|--init-file)$/;

/** The commands that a directive runs: itself, and each one of a script that it hands to a shell. */
export function commandsOf(words: readonly string[], folder: string): ShellCommand[] {
  return [{ words, folder }, ...commandsInScript(scriptOf(words) ?? "", folder)];
}

/** What follows a shell's options, if `-c` is among them. Otherwise that is the name of a file. */
function scriptOf(words: readonly string[]): string | undefined {
  const shell = words.findIndex((word, at) => SHELL.test(word) && /^[-+]/.test(words[at + 1] ?? ""));
  if (shell < 0) return undefined;
  const args = words.slice(shell + 1);
  const operand = args.findIndex((word, at) => !/^[-+]/.test(word) && !VALUE_OPTION.test(args[at - 1] ?? ""));
  const isScript = args.slice(0, operand).some((option) => /^-[a-zA-Z]*c[a-zA-Z]*$/.test(option));
  return isScript ? args[operand] : undefined;
}

/** The commands of a script that starts in a folder. */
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

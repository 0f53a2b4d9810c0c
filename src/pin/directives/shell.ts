// As much of the shell as it takes to find the commands in `sh -c "…"`.
import path from "node:path";

export interface ShellCommand {
  readonly words: readonly string[];
  readonly folder: string;
}

const TOKEN = /[;&|()\n]+|\d*[<>]+&?[ \t]*[^\s;&|()]*|(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s;&|()<>'"\\])+/g;
const QUOTED = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/g;

/** The commands that a directive runs: itself, and each one of a script that it hands to a shell. */
export function commandsOf(words: readonly string[], folder: string): ShellCommand[] {
  const at = words.findIndex((word) => /^-[a-z]*c$/.test(word));
  const script = at > 0 ? words[at + 1] : undefined;
  if (script === undefined) return [{ words, folder }];

  const commands: ShellCommand[] = [{ words, folder }];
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
    } else if (!/^\d*[<>]/.test(token)) current.push(token.replace(QUOTED, "$1$2$3"));
  }
  return commands;
}

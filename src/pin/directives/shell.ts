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
/** The shell keywords that may come before a command. */
const KEYWORD = /^(?:[!{]|do|elif|else|if|then)$/;
/** Matches a path up to the end of the last element that has a variable or a command's output in it. */
const UP_TO_VARIABLE = /^.*[$`][^/]*\/?/;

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
  return new Shell(folder).run(script);
}

/** Yields the lines of a text with their numbers. A line that ends in a backslash is joined to the next. */
export function* logicalLines(source: string): Generator<{ text: string; line: number }, void> {
  let line = 1;
  for (const whole of source.split(/(?<!\\)\n/)) {
    yield { text: whole.replace(/\\\n\t?/g, " "), line };
    line += whole.split("\n").length;
  }
}

/** Follows a shell's working folder from one line of a script to the next. */
export class Shell {
  /** The folders to return to after each open subshell or `pushd`. */
  private readonly outerFolders: string[] = [];
  private previous: string;

  constructor(
    public folder: string,
    /** The folder that a variable in a `cd` is assumed to name, as in `cd "$ROOT/api"`. If unset, it is literal. */
    private readonly home?: string,
  ) {
    this.previous = folder;
  }

  /** Returns the commands in a script, other than those that change the folder. */
  run(script: string): ShellCommand[] {
    const commands: ShellCommand[] = [];
    let words: string[] = [];
    for (const token of [...(script.match(TOKEN) ?? []), ";"]) {
      if (/^[;&|()\n]/.test(token)) {
        if (words.length > 0 && !this.changeFolder(words)) commands.push({ words, folder: this.folder });
        words = [];
        for (const character of token) {
          if (character === "(") this.outerFolders.push(this.folder);
          if (character === ")") this.folder = this.outerFolders.pop() ?? this.folder;
        }
      } else if (!/^(?:#|\d*[<>])/.test(token) && (words.length > 0 || !KEYWORD.test(token)))
        words.push(token.replace(QUOTED, "$1$2$3"));
    }
    return commands;
  }

  /** Returns the commands in a script, each followed by those that it passes to a shell with `-c`. */
  runWithNested(script: string): ShellCommand[] {
    return this.run(script).flatMap(({ words, folder }) => commandsOf(words, folder));
  }

  /** Follows `cd`, `pushd` or `popd`. Returns false for any other command. */
  private changeFolder([name, ...args]: readonly string[]): boolean {
    if (name !== "cd" && name !== "pushd" && name !== "popd") return false;
    const { folder, home, previous } = this;
    const target = args.at(-1) ?? ".";
    if (name === "pushd") this.outerFolders.push(folder);
    if (name === "popd") this.folder = this.outerFolders.pop() ?? folder;
    else if (target === "-") this.folder = previous;
    else if (home !== undefined && UP_TO_VARIABLE.test(target))
      this.folder = path.resolve(home, target.replace(UP_TO_VARIABLE, ""));
    else this.folder = path.resolve(folder, target);
    this.previous = folder;
    return true;
  }
}

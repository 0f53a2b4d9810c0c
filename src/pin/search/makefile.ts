// Parses enough of a Makefile to find its commands. Nothing is executed, so the result of a function is unknown, and
// both branches of a conditional are read. With `GEN = stringer`:
//   kind_string.go: ; cd sub && $(GEN) -output $@   →   `stringer -output kind_string.go` in sub
import path from "node:path";
import { readIfPresent } from "../../base/files/files.js";
import { asShellWord } from "../../base/text/text.js";
import { logicalLines, Shell, type ShellCommand } from "../directives/shell.js";

/** A command in a Makefile or a script. */
export interface RecipeCommand extends ShellCommand {
  /** The path of the file that contains the command, which may be one that a Makefile includes. */
  readonly file: string;
  readonly line: number;
  /** The folder in which a command would run if it were added on the line after this one. */
  readonly nextFolder: string;
  /** How a command is written in the file. Under make's `.ONESHELL`, a `cd` in one line holds for the next. */
  readonly syntax: "shell" | "make" | "oneshell";
}

interface MakeRule {
  readonly makefile: string;
  readonly targets: readonly string[];
  readonly scripts: { readonly text: string; readonly line: number }[];
}

/** The names of a Makefile, in the order in which make looks for them. */
export const MAKEFILE_NAMES = ["GNUmakefile", "makefile", "Makefile"];

const ASSIGNMENT = /^(?:(?:export|override)\s+)*([\w.-]+)\s*(:{0,3}|[?+!])=\s*(.*)$/;
const REFERENCE = /\$(?:\(([\w.-]+)\)|\{([\w.-]+)\}|([^({]))/g;

/** Returns the commands of each rule of a Makefile, in the order in which they run. */
export function readRecipes(makefile: string): RecipeCommand[][] {
  const reader = new MakefileReader(path.dirname(makefile));
  reader.read(makefile);
  return reader.recipes();
}

/** Formats a command for a file of some syntax, escaped so that make and the shell pass on exactly these words. */
export function asRecipeLine(words: readonly string[], syntax: RecipeCommand["syntax"]): string {
  const line = words.map(asShellWord).join(" ");
  return syntax === "shell" ? line : line.split("$").join("$$");
}

class MakefileReader {
  private readonly rules: MakeRule[] = [];
  private readonly seen = new Set<string>();
  private readonly variables: Map<string, string>;

  constructor(private readonly folder: string) {
    // make writes CURDIR with forward slashes on Windows too.
    const current = folder.split(path.sep).join("/");
    this.variables = new Map([["CURDIR", current.split("$").join("$$")]]);
  }

  read(makefile: string): void {
    if (this.seen.has(makefile)) return;
    this.seen.add(makefile);
    const source = (readIfPresent(makefile) ?? "").replaceAll("\r\n", "\n");
    let rule: MakeRule | undefined;
    let isInDefine = false;
    for (const { text, line } of logicalLines(source)) {
      const statement = text.replace(/(?<!\\)#.*/, "").trim();
      if (isInDefine) isInDefine = statement !== "endef";
      else if (rule && text.startsWith("\t")) rule.scripts.push({ text, line });
      else if (/^define\s/.test(statement)) isInDefine = true;
      else if (statement !== "" && !/^(?:ifn?(?:eq|def)|else|endif)\b/.test(statement))
        rule = this.readStatement(statement, makefile, line);
    }
  }

  recipes(): RecipeCommand[][] {
    const syntax = this.rules.some(({ targets }) => targets.includes(".ONESHELL")) ? "oneshell" : "make";
    return this.rules.flatMap((rule) => {
      const variesByTarget = rule.scripts.some(({ text }) => text.includes("$@"));
      return (variesByTarget ? rule.targets : [""]).map((target) => this.recipeFor(rule, target, syntax));
    });
  }

  private recipeFor({ makefile, scripts }: MakeRule, target: string, syntax: RecipeCommand["syntax"]): RecipeCommand[] {
    this.variables.set("@", target);
    const shared = syntax === "oneshell" ? new Shell(this.folder) : undefined;
    return scripts.flatMap(({ text, line }) => {
      const shell = shared ?? new Shell(this.folder);
      const commands = shell.runWithNested(this.expand(text).replace(/^[\s@+-]+/, ""));
      return commands.map((command) => ({ ...command, file: makefile, line, nextFolder: this.folder, syntax }));
    });
  }

  /** Reads a line outside a recipe. Returns the rule that it starts, or undefined if it starts none. */
  private readStatement(statement: string, makefile: string, line: number): MakeRule | undefined {
    const assignment = ASSIGNMENT.exec(statement);
    if (assignment) {
      this.assign(assignment[1]!, assignment[2]!, assignment[3]!);
      return undefined;
    }
    const included = /^[-s]?include\s(.*)/.exec(statement)?.[1];
    if (included !== undefined) {
      for (const name of this.wordsOf(included)) this.read(path.resolve(this.folder, name));
      return undefined;
    }
    const [, targets, script = ""] = /^([^:]*):[^;]*(?:;(.*))?/.exec(statement) ?? [];
    if (targets === undefined) return undefined;
    const rule = { makefile, targets: this.wordsOf(targets), scripts: [{ text: script, line }] };
    this.rules.push(rule);
    return rule;
  }

  private assign(name: string, operator: string, value: string): void {
    const old = this.variables.get(name);
    if (operator === "!") this.variables.delete(name);
    else if (operator === "?") this.variables.set(name, old ?? value);
    else if (operator === "+") this.variables.set(name, `${old ?? ""} ${value}`);
    else if (operator === "") this.variables.set(name, value);
    else this.variables.set(name, this.expand(value).split("$").join("$$"));
  }

  private wordsOf(text: string): string[] {
    return this.expand(text).match(/\S+/g) ?? [];
  }

  /** Expands make's variables in a text. An unknown or recursive variable is left as `${NAME}`. */
  private expand(text: string, outer: readonly string[] = []): string {
    return text.replace(REFERENCE, (_, round?: string, curly?: string, single?: string) => {
      const name = round ?? curly ?? single!;
      if (name === "$") return "$";
      const value = outer.includes(name) ? undefined : this.variables.get(name);
      return value === undefined ? `\${${name}}` : this.expand(value, [...outer, name]);
    });
  }
}

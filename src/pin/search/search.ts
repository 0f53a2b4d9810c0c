// Finds the commands that run a pin or a generator anywhere in a repository: in directives, Makefiles and scripts.
// Pinning, `convert` and `--unpin` all ask this one search, which reads a repository when it is first asked about.
import path from "node:path";
import { cached, memoized } from "../../base/cached.js";
import { findUpwards, isAbsent } from "../../base/files/files.js";
import { withCaseOnDisk } from "../../base/files/letter-case.js";
import { addTo } from "../../base/lists.js";
import type { Form } from "../../codemod/transform-api.js";
import { SourceFile } from "../../go/syntax/source-file.js";
import { GENERATE, readDirectives } from "../directives/directives.js";
import { commandIn, Generators, knownGeneratorAt, type Generated } from "../directives/generators.js";
import { PathIndex } from "../directives/path-index.js";
import { COMMAND, kindOf, pinnedFiles, pinnedForm, programOf, runsPin, type PinKind } from "../directives/pin-line.js";
import { commandsOf, type ShellCommand } from "../directives/shell.js";
import { isPinProgram } from "../program/mark.js";
import { MAKEFILE_NAMES, readRecipes, type RecipeCommand } from "./makefile.js";
import { isPlainCommand, mayBeScript, readScript } from "./scripts.js";
import { repositoryOf, textFilesUnder } from "./text-files.js";

/** A command that redoes the migration of generated files, with the file that contains it. */
export interface FoundPin extends ShellCommand {
  readonly file: string;
  readonly files: readonly string[];
  readonly kind: PinKind;
  /** The path of the Go program that the command runs, or undefined if it runs stringer-migrate itself. */
  readonly program: string | undefined;
  /** The assertion syntax, array or map, that the command writes. Undefined if its `--to` value is invalid. */
  readonly form: Form | undefined;
}

/** A command that redoes the migration and is in a Makefile or a script, which the user maintains. */
export type ScriptPin = FoundPin & RecipeCommand;

/** A command in a Makefile recipe or a script, with its index among the commands there. */
interface RecipeStep<T = RecipeCommand> {
  readonly command: T;
  readonly recipe: readonly RecipeCommand[];
  readonly at: number;
}

/** Returns the files that git ignores. Other clones lack them, so their commands and programs do not count. */
type IgnoredAmong = (files: readonly string[], cwd: string) => readonly string[];

export class PinSearch {
  private readonly byRoot = memoized((root: string) => new RepositoryCommands(root, this.cwd, this.ignoredAmong));
  /** Returns the search results for commands that redo the migration, in the repository that contains a folder. */
  readonly around = memoized((folder: string) => this.byRoot(repositoryOf(folder, this.cwd)));

  constructor(
    private readonly cwd: string,
    private readonly ignoredAmong: IgnoredAmong,
  ) {}

  /** Returns the commands in Makefiles and scripts that redo a file's migration after it is generated. */
  pinsOf(generated: Generated): ScriptPin[] {
    return this.around(path.dirname(generated.path)).pinsOf(generated);
  }
}

export class RepositoryCommands {
  readonly pins: FoundPin[] = [];
  /** The paths of the copies of the Go program that redoes the migration, recognised by their header comment. */
  readonly programs: string[] = [];
  readonly unreadable: string[] = [];
  private readonly scriptPins = new PathIndex<RecipeStep<ScriptPin>>();
  private readonly generators = new Generators<RecipeStep>();
  /** The commands that run a known generator such as stringer, keyed by the generator's arguments. */
  private readonly byArguments = new Map<string, RecipeCommand[]>();
  private readonly makefiles = new Map<string, string | undefined>();

  constructor(
    readonly root: string,
    cwd: string,
    ignoredAmong: IgnoredAmong,
  ) {
    const texts = new Map<string, string>();
    const makefiles = new Set<string>();
    for (const { file, bytes } of textFilesUnder(root)) {
      if (bytes === undefined) this.unreadable.push(file);
      else if (MAKEFILE_NAMES.includes(path.basename(file))) makefiles.add(this.makefileFor(path.dirname(file))!);
      else if (mayHaveCommands(file, bytes)) texts.set(file, bytes.toString());
    }
    // Without git to mark the root, a Makefile further up may belong to the project too.
    for (let above = this.makefileAbove(root); above; above = this.makefileAbove(path.dirname(above)))
      makefiles.add(above);

    for (const recipe of [...makefiles].flatMap(readRecipes)) {
      this.addRecipe([recipe]);
      // A file that a Makefile includes is not read again as a script.
      for (const { file } of recipe) texts.delete(file);
    }
    for (const file of ignoredAmong([...texts.keys()], cwd)) texts.delete(file);
    for (const [file, text] of texts) {
      if (file.endsWith(".go")) this.addGoFile(file, text);
      else this.addScript(file, text);
    }
  }

  /** Returns the Makefile and script commands that migrate a file, except any whose work its generator overwrites. */
  pinsOf(generated: Generated): ScriptPin[] {
    const writers = [...this.generators.of(generated).keys()];
    const pins = this.scriptPins.get(generated.path).map(([pin]) => pin);
    const effective = pins.filter((pin) => !writers.some(({ recipe, at }) => recipe === pin.recipe && at > pin.at));
    return effective.map(({ command }) => command);
  }

  /** Returns the first Makefile or script command that redoes a file's migration, even if it precedes the generator. */
  firstPinOf(generated: Generated): ScriptPin | undefined {
    return this.scriptPins.get(generated.path)[0]?.[0].command;
  }

  /** Returns the last command in a Makefile or a script that writes a generated file. */
  generatorOf(generated: Generated): RecipeCommand | undefined {
    return [...this.generators.of(generated).keys()].at(-1)?.command;
  }

  /** Guesses the command that generates a file: the first, in any folder, with the arguments in the file's header. */
  likelyGeneratorOf({ header }: Generated): RecipeCommand | undefined {
    return this.byArguments.get(commandIn(header).args ?? "")?.[0];
  }

  /** Returns the nearest Makefile at or above a folder, within its git repository if it has one. */
  makefileFor(folder: string): string | undefined {
    return cached(this.makefiles, folder, () => {
      const own = MAKEFILE_NAMES.map((name) => path.join(folder, name)).find((file) => !isAbsent(file));
      return own === undefined ? this.makefileAbove(folder) : withCaseOnDisk(own);
    });
  }

  private makefileAbove(folder: string): string | undefined {
    const parent = path.dirname(folder);
    const isTop = parent === folder || !isAbsent(path.join(folder, ".git"));
    return isTop ? undefined : this.makefileFor(parent);
  }

  private addGoFile(file: string, text: string): void {
    if (isPinProgram(text)) this.programs.push(file);
    const directives = readDirectives(new SourceFile(text, file));
    const commands = directives.flatMap(({ words, folder }) => commandsOf(words, folder));
    for (const command of commands.filter(runsPin)) this.pins.push(asPin({ ...command, file }));
  }

  /** Adds a script's commands, whose paths may start at its own folder or at the root of its repository. */
  private addScript(file: string, text: string): void {
    const folder = path.dirname(file);
    const starts = new Set([folder, findUpwards(folder, ".git") ?? this.root]);
    const readings = [...starts].map((start) => readScript(file, text, start));
    for (const index of readings[0]!.keys()) this.addRecipe(readings.map((recipes) => recipes[index]!));
  }

  /** Indexes the commands of a make recipe or a script. `readings` holds them once for each possible working folder. */
  private addRecipe(readings: readonly (readonly RecipeCommand[])[]): void {
    const recipe = readings[0]!;
    for (const [at, first] of recipe.entries()) {
      const commands = readings.map((reading) => reading[at]!);
      const pins = commands.filter((each) => runsPin(each) && (each.syntax !== "shell" || isPlainCommand(each)));
      const pin = likeliest(pins.map(asPin));
      if (pin) {
        this.pins.push(pin);
        for (const file of pin.files) this.scriptPins.add(file, { command: pin, recipe, at });
      } else if (first.words[0] !== "echo") {
        for (const command of commands.toReversed())
          this.generators.add(command.words, command.folder, { command, recipe, at });
        const tool = knownGeneratorAt(first.words);
        if (tool >= 0) addTo(this.byArguments, first.words.slice(tool + 1).join(" "), first);
      }
    }
  }
}

function mayHaveCommands(file: string, bytes: Buffer): boolean {
  if (!file.endsWith(".go")) return mayBeScript(file, bytes);
  // The pin program has this tool's name in its header.
  return !/[/\\]testdata[/\\]/.test(file) && (bytes.includes(GENERATE) || bytes.includes(COMMAND));
}

function asPin<T extends ShellCommand & { file: string }>(command: T): T & FoundPin {
  const files = pinnedFiles(command);
  return { ...command, files, kind: kindOf(command)!, program: programOf(command), form: pinnedForm(command) };
}

/** Given one command as resolved from each possible working folder, prefers a version whose paths exist on disk. */
function likeliest(readings: readonly ScriptPin[]): ScriptPin | undefined {
  const possible = readings.filter(({ files }) => files.some((file) => !isAbsent(file)));
  return possible.find(({ program }) => program === undefined || !isAbsent(program)) ?? possible[0] ?? readings[0];
}

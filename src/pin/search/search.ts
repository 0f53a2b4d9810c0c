// Finds the pins in Makefile recipes, such as `stringer-migrate -w kind_string.go` after `stringer -type=Kind`.
import path from "node:path";
import { cached } from "../../base/cached.js";
import { isAbsent } from "../../base/files/files.js";
import { withCaseOnDisk, pathKey } from "../../base/files/letter-case.js";
import type { Form } from "../../codemod/transform-api.js";
import { Generators, type Generated } from "../directives/generators.js";
import { kindOf, pinnedFiles, pinnedForm, programOf, runsPin, type PinKind } from "../directives/pin-line.js";
import { readRecipes, type RecipeCommand } from "./makefile.js";

export interface MakePin {
  /** The path of the Makefile, or of the included file, that contains the pin. */
  readonly makefile: string;
  readonly line: number;
  /** The folder in which the pin's command runs. */
  readonly folder: string;
  readonly files: readonly string[];
  readonly kind: PinKind;
  /** The path of the pin program, or undefined for a pin that runs the stringer-migrate command. */
  readonly program: string | undefined;
  /** The form that the pin writes, or undefined if the value of its `--to` is not a known form. */
  readonly form: Form | undefined;
  /** The commands that follow the pin in its recipe. */
  readonly later: readonly RecipeCommand[];
}

/** The names of a Makefile, in the order in which make looks for them. */
const NAMES = ["GNUmakefile", "makefile", "Makefile"];

export class Makefiles {
  private readonly byFolder = new Map<string, readonly string[]>();
  private readonly pins = new Map<string, readonly MakePin[]>();

  /** Returns the Makefiles of a folder and of the folders above it in its repository, nearest first. */
  above(folder: string): readonly string[] {
    return cached(this.byFolder, folder, () => {
      const own = NAMES.map((name) => path.join(folder, name)).find((file) => !isAbsent(file));
      const parent = path.dirname(folder);
      const isTop = parent === folder || !isAbsent(path.join(folder, ".git"));
      return [...(own === undefined ? [] : [withCaseOnDisk(own)]), ...(isTop ? [] : this.above(parent))];
    });
  }

  /** Returns the Makefile pins of a generated file, except any that runs before the generator in the same recipe. */
  pinsOf(generated: Generated): MakePin[] {
    const pins = this.above(path.dirname(generated.path)).flatMap((makefile) =>
      cached(this.pins, makefile, () => readRecipes(makefile).flatMap(pinsInRecipe)),
    );
    const naming = pins.filter(({ files }) => files.some((file) => pathKey(file) === pathKey(generated.path)));
    return naming.filter(({ later }) => !writes(later, generated));
  }
}

function pinsInRecipe(recipe: readonly RecipeCommand[]): MakePin[] {
  return recipe.flatMap((command, at) => {
    if (!runsPin(command)) return [];
    const { makefile, line, folder } = command;
    const files = pinnedFiles(command, folder);
    const program = programOf(command, folder);
    const later = recipe.slice(at + 1);
    return { makefile, line, folder, files, kind: kindOf(command)!, program, form: pinnedForm(command), later };
  });
}

function writes(commands: readonly RecipeCommand[], generated: Generated): boolean {
  const generators = new Generators<RecipeCommand>();
  for (const command of commands) generators.add(command.words, command.folder, command);
  return generators.of(generated).size > 0;
}

// Words the advice for generated files that no directive writes, whose pins the user must add.
import path from "node:path";
import { memoized } from "../base/cached.js";
import { displayPath, isAbsent } from "../base/files/files.js";
import { addTo } from "../base/lists.js";
import type { Form } from "../codemod/transform-api.js";
import { misspeltDirectives } from "./directives/misspelt.js";
import { pinCommand, type Pin } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import { asRecipeLine, readRecipes, type RecipeCommand } from "./search/makefile.js";
import type { PinSearch } from "./search/search.js";
import { asGenerated } from "./migrated.js";
import type { FilePaths } from "./planned-file.js";

/** The Makefile or script position where the user is told to paste the command that redoes the migration. */
interface PastePosition extends Pick<RecipeCommand, "nextFolder" | "syntax"> {
  /** The start of the advice, which tells the user where to add the command that follows it. */
  readonly instruction: string;
  /** A shell expression for the folder to `cd` to before the command, if any: `$(git rev-parse --show-toplevel)`. */
  readonly root?: string | undefined;
}

export class ManualPins {
  /** The generated files, grouped by where the user should paste the command that redoes their migration. */
  private readonly groups = new Map<string, { generated: PinDraft; pin: Pin; destination: PastePosition }[]>();
  private readonly syntaxOf = memoized((makefile: string) => readRecipes(makefile).flat()[0]?.syntax ?? "make");

  constructor(
    private readonly search: PinSearch,
    private readonly cwd: string,
  ) {}

  add(generated: PinDraft, pin: Pin): void {
    const destination = this.destinationOf(generated);
    const key = JSON.stringify([generated.folder, pin.form, pin.program, destination]);
    addTo(this.groups, key, { generated, pin, destination });
  }

  /** Returns a message for each generated file that tells the user how to migrate it again after regenerating it. */
  advice(searched: readonly FilePaths[]): Map<PinDraft, string> {
    const advice = new Map<PinDraft, string>();
    if (this.groups.size === 0) return advice;
    const misspelt = misspeltDirectives(searched);
    for (const group of this.groups.values()) {
      const files = group.map(({ generated }) => generated.place.file).sort();
      const remedy = remedyAt(group[0]!.destination, { ...group[0]!.pin, files });
      for (const { generated, pin } of group) {
        const [problem] = misspelt.of(asGenerated(generated.source)).keys();
        advice.set(generated, `${this.causeOf(generated, pin.form, problem)} ${remedy}`);
      }
    }
    return advice;
  }

  private causeOf({ folder, source }: PinDraft, form: Form, problem: string | undefined): string {
    if (problem) return `${problem}, so go generate passes over it; correct it and pin again, or`;
    const [afterGenerator] = this.search.pinsOf(asGenerated(source));
    const unusable = afterGenerator ?? this.search.around(folder).firstPinOf(asGenerated(source));
    if (!unusable) return "no //go:generate line that writes this file was found;";
    const subject = `the command at ${displayPath(this.cwd, unusable.file)}:${unusable.line}`;
    if (!afterGenerator) return `${subject} comes before the generator; in its place,`;
    if (unusable.form !== form) return `${subject} writes another form than this file has; in its place,`;
    return `${subject} runs ${displayPath(this.cwd, unusable.program!)}, which is missing; in its place,`;
  }

  /** Returns where the user should paste the command that migrates a file again each time it is regenerated. */
  private destinationOf({ folder, source }: PinDraft): PastePosition {
    const repository = this.search.around(folder);
    const after = "after the command that generates it";
    const inFile = (file: string): string => `on a line of its own in ${displayPath(this.cwd, file)}, ${after}`;
    const exact = repository.generatorOf(asGenerated(source));
    if (exact) return { instruction: inFile(exact.file), nextFolder: exact.nextFolder, syntax: exact.syntax };

    const likely = repository.likelyGeneratorOf(asGenerated(source));
    if (likely?.syntax === "shell") {
      // The command's own folder is unknown, as under Task's `dir:`, so the pin goes to the root first.
      const hasGit = !isAbsent(path.join(repository.root, ".git"));
      const instruction =
        inFile(likely.file) + (hasGit ? "" : ", and with the root of the repository as the working folder");
      const root = hasGit ? "$(git rev-parse --show-toplevel)" : undefined;
      return { instruction, nextFolder: repository.root, syntax: "shell", root };
    }
    const makefile = repository.makefileFor(folder);
    if (makefile === undefined) return { instruction: after, nextFolder: this.cwd, syntax: "shell" };
    return { instruction: inFile(makefile), nextFolder: path.dirname(makefile), syntax: this.syntaxOf(makefile) };
  }
}

function remedyAt({ instruction, nextFolder, syntax, root }: PastePosition, pin: Pin): string {
  const line = asRecipeLine(pinCommand(pin, nextFolder), syntax);
  const folder = syntax === "oneshell" ? "$(CURDIR)" : root;
  return `${instruction}, run: ${folder === undefined ? line : `(cd "${folder}" && ${line})`}`;
}

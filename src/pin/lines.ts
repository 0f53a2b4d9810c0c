// The directives of a tree, by the files that they write, move, edit and pin.
import path from "node:path";
import { byPath } from "../base/files/files.js";
import type { Directive } from "./directives/directives.js";
import { Generators, type Generated } from "./directives/generators.js";
import { PathIndex } from "./directives/path-index.js";
import { kindOf, pinnedFiles } from "./directives/pin-line.js";
import { commandsOf } from "./directives/shell.js";
import type { PinDraft } from "./draft.js";

/** A directive, with the file that it stands in. */
export interface DirectiveLine {
  readonly holder: PinDraft;
  readonly directive: Directive;
}

/** The line is the generator's, or one in a later file that moves its output into place. */
export interface Writer extends DirectiveLine {
  readonly generator: Directive;
  /** The path of the generated file, as the directive spells it. */
  readonly output: string;
}

export class Lines {
  readonly pins: DirectiveLine[] = [];
  private readonly generators = new Generators<DirectiveLine>();
  private readonly moves = new PathIndex<DirectiveLine>();
  private readonly edits = new PathIndex<DirectiveLine>();
  private readonly pinsByFile = new PathIndex<DirectiveLine>();

  constructor(holders: Iterable<PinDraft>) {
    for (const holder of holders) {
      for (const directive of holder.directives) this.add({ holder, directive });
    }
  }

  /** The directives that write a file. Of several in one holder, the last has the last word. */
  writersOf(generated: Generated): Writer[] {
    const last = new Map<PinDraft, Writer>();
    for (const [line, output] of this.generators.of(generated)) {
      const mover = this.laterMoverOf(generated.path, line);
      const writer = { ...(mover ?? line), generator: line.directive, output: mover ? generated.path : output };
      const rival = last.get(writer.holder);
      if (!rival || writer.directive.start > rival.directive.start) last.set(writer.holder, writer);
    }
    return [...last.values()];
  }

  /** `go generate` takes a folder's files in the order of their names. */
  private laterMoverOf(file: string, { holder }: DirectiveLine): DirectiveLine | undefined {
    const movers = this.moves.get(file).map(([line]) => line);
    const later = movers.filter(
      (line) => line.holder.folder === holder.folder && line.holder.place.file > holder.place.file,
    );
    return later.toSorted((a, b) => byPath(a.holder.place, b.holder.place)).at(-1);
  }

  /** The directive after which a file is in its place: its writer, or a later one that moves it there. */
  finisherOf(file: string, writer: DirectiveLine): Directive {
    return lastOf(this.moves.get(file), writer);
  }

  /** The last directive, from a file's finisher on, that may edit it. Each was written for the generator's text. */
  private lastEditorOf(file: string, writer: DirectiveLine): Directive {
    return lastOf([...this.moves.get(file), ...this.edits.get(file)], writer);
  }

  /** The directive that a new pin follows: the last editor, or a later one whose `$GOLINE` the pin would change. */
  anchorOf(file: string, writer: DirectiveLine): Directive {
    const editor = this.lastEditorOf(file, writer);
    const numbered = writer.holder.directives.findLast(({ usesLineNumber }) => usesLineNumber);
    return numbered && numbered.start > editor.start ? numbered : editor;
  }

  pinsOf(file: string): DirectiveLine[] {
    return this.pinsByFile.get(file).map(([line]) => line);
  }

  private add(line: DirectiveLine): void {
    const { directive, holder } = line;
    const { words } = directive;
    if (kindOf(directive)) {
      this.pins.push(line);
      for (const file of pinnedFiles(directive, holder.folder)) this.pinsByFile.add(file, line);
      return;
    }
    this.generators.add(words, holder.folder, line);
    if (words[0] === "mv" || words[0] === "cp") this.moves.add(path.resolve(holder.folder, words.at(-1)!), line);
    for (const file of filesEditedBy(line)) this.edits.add(file, line);
  }
}

/** The last directive, of a line's own and those in its file among some entries. */
function lastOf(
  entries: readonly (readonly [DirectiveLine, string])[],
  { holder, directive }: DirectiveLine,
): Directive {
  const rivals = entries.filter(([line]) => line.holder === holder).map(([line]) => line.directive);
  return rivals.reduce((last, rival) => (rival.start > last.start ? rival : last), directive);
}

/** Any Go file that a command names. A copy is no edit, and should be made of the migrated text. */
function filesEditedBy({ holder, directive }: DirectiveLine): string[] {
  const commands = commandsOf(directive.words, holder.folder).filter(({ words }) => words[0] !== "cp");
  return commands.flatMap(({ words, folder }) =>
    words.filter((word) => word.endsWith(".go")).map((word) => path.resolve(folder, word)),
  );
}

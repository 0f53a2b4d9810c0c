// Indexes directives by the files that they write, move, edit and pin. For kind.go here, the first line is the writer,
// the second the last mover, and the third the anchor that a new pin follows:
//   //go:generate stringer -type=Kind
//   //go:generate mv kind_string.go kind.go
//   //go:generate gofmt -w kind.go
import path from "node:path";
import { byPath } from "../base/files/files.js";
import type { Directive } from "./directives/directives.js";
import { Generators, type Generated } from "./directives/generators.js";
import { PathIndex } from "./directives/path-index.js";
import { kindOf, pinnedFiles } from "./directives/pin-line.js";
import { commandsOf } from "./directives/shell.js";
import type { PinDraft } from "./draft.js";

export interface DirectiveLine {
  readonly draft: PinDraft;
  readonly directive: Directive;
}

/** The `//go:generate` line that writes a file: it runs the generator, or a later `mv` or `cp` of its output. */
export interface Writer extends DirectiveLine {
  readonly generator: Directive;
  /** The path of the generated file, with any `${GOOS}` or `${GOARCH}` that the directive has in it. */
  readonly output: string;
}

export class DirectiveIndex {
  readonly pins: DirectiveLine[] = [];
  private readonly generators = new Generators<DirectiveLine>();
  private readonly moves = new PathIndex<DirectiveLine>();
  private readonly edits = new PathIndex<DirectiveLine>();
  private readonly pinsByFile = new PathIndex<DirectiveLine>();

  constructor(drafts: Iterable<PinDraft>) {
    for (const draft of drafts) {
      for (const directive of draft.directives) this.add({ draft, directive });
    }
  }

  /** Returns the `//go:generate` lines that write a generated file. Of several in one Go file, only the last counts. */
  writersOf(generated: Generated): Writer[] {
    const last = new Map<PinDraft, Writer>();
    for (const [line, output] of this.generators.of(generated)) {
      const mover = this.laterMoverOf(generated.path, line);
      const writer = { ...(mover ?? line), generator: line.directive, output: mover ? generated.path : output };
      const other = last.get(writer.draft);
      if (!other || writer.directive.start > other.directive.start) last.set(writer.draft, writer);
    }
    return [...last.values()];
  }

  /** Finds the last `//go:generate` line that moves or copies onto `file`, among sibling files sorted after `draft`. */
  private laterMoverOf(file: string, { draft }: DirectiveLine): DirectiveLine | undefined {
    const movers = this.moves.get(file).map(([line]) => line);
    const later = movers.filter(
      (line) => line.draft.folder === draft.folder && line.draft.place.file > draft.place.file,
    );
    return later.toSorted((a, b) => byPath(a.draft.place, b.draft.place)).at(-1);
  }

  /** Returns the last `//go:generate` line after `writer` in its file to move or copy onto `file`, else `writer`. */
  lastMoverOf(file: string, writer: DirectiveLine): Directive {
    return lastOf(this.moves.get(file), writer);
  }

  /**
   * Returns the `//go:generate` line after which to add the one that redoes the migration: the last that changes
   * `file`, or a later one that uses `$GOLINE`, whose line number must not shift.
   */
  anchorOf(file: string, writer: DirectiveLine): Directive {
    // The user's edits were written for the generator's unmigrated text.
    const editor = lastOf([...this.moves.get(file), ...this.edits.get(file)], writer);
    const numbered = writer.draft.directives.findLast(({ usesLineNumber }) => usesLineNumber);
    return numbered && numbered.start > editor.start ? numbered : editor;
  }

  pinsOf(file: string): DirectiveLine[] {
    return this.pinsByFile.get(file).map(([line]) => line);
  }

  private add(line: DirectiveLine): void {
    const { directive, draft } = line;
    const { words } = directive;
    if (kindOf(directive)) {
      this.pins.push(line);
      for (const file of pinnedFiles(directive)) this.pinsByFile.add(file, line);
      return;
    }
    this.generators.add(words, draft.folder, line);
    if (words[0] === "mv" || words[0] === "cp") this.moves.add(path.resolve(draft.folder, words.at(-1)!), line);
    for (const file of filesEditedBy(line)) this.edits.add(file, line);
  }
}

function lastOf(
  entries: readonly (readonly [DirectiveLine, string])[],
  { draft, directive }: DirectiveLine,
): Directive {
  const others = entries.filter(([line]) => line.draft === draft).map(([line]) => line.directive);
  return others.reduce((last, other) => (other.start > last.start ? other : last), directive);
}

/** Returns the Go files a `//go:generate` line names and so may edit. Skips `cp`, which should copy migrated text. */
function filesEditedBy({ draft, directive }: DirectiveLine): string[] {
  const commands = commandsOf(directive.words, draft.folder).filter(({ words }) => words[0] !== "cp");
  return commands.flatMap(({ words, folder }) =>
    words.filter((word) => word.endsWith(".go")).map((word) => path.resolve(folder, word)),
  );
}

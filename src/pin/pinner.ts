// Decides the pin of each generated file, and where it goes.
import path from "node:path";
import { displayPath, findUpwards, isAbsent } from "../base/files.js";
import { asShellWord } from "../base/text.js";
import type { Finding, Note } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import { generatedBy } from "../go/syntax/outline.js";
import { companionOf } from "./companion.js";
import type { Directive } from "./directives.js";
import type { Draft } from "./draft.js";
import { Generators } from "./generators.js";
import { functionsOf, migratedForm, type GuardForms } from "./migrated.js";
import { PathIndex } from "./path-index.js";
import { hasLostProgram, kindOf, lineOf, pinnedFiles, withForm, wordsOf, type Pin, type PinKind } from "./pin-line.js";
import { hasProgram, PROGRAM, programRevision } from "./program.js";
import type { Place, Revision } from "./revision.js";

export interface Pinning {
  readonly cwd: string;
  readonly includeGenerated: boolean;
  /** The form, if the user named one. Otherwise a file that is already migrated keeps its own. */
  readonly to: Form | undefined;
  /** The kind, if the user named one. Otherwise a pin keeps its own, and a new one takes its module's. */
  readonly kind: PinKind | undefined;
  readonly isExcluded: (path: string) => boolean;
  readonly guards: GuardForms;
  /** What the transforms made of a file, if they changed it. */
  readonly planned: (file: string) => Revision | undefined;
  /** A generated file's text with its guards in the form `to`. */
  readonly convert: (place: Place, text: string) => Promise<string>;
}

export interface Pinned {
  readonly changes: Revision[];
  /** One for each generated file that cannot have a pin. */
  readonly findings: (Finding & Place)[];
  readonly notes: Note[];
}

/** A directive, with the file that it stands in. */
interface Line {
  readonly holder: Draft;
  readonly directive: Directive;
}

export class Pinner {
  private readonly generators = new Generators<Line>();
  private readonly pins = new PathIndex<Line>();
  /** The kind of the pins that each module has. */
  private readonly kinds = new Map<string | undefined, PinKind>();
  private readonly programs = new Set<string>();
  private readonly converted = new Set<string>();
  private readonly deadPins: Note[] = [];
  private readonly findings: Pinned["findings"] = [];

  constructor(
    private readonly drafts: Map<string, Draft>,
    private readonly pinning: Pinning,
  ) {
    for (const holder of drafts.values()) {
      for (const directive of holder.directives) {
        const [line, kind] = [{ holder, directive }, kindOf(directive)];
        if (!kind) this.generators.add(directive.words, holder.folder, line);
        else {
          for (const file of pinnedFiles(directive, holder.folder)) {
            this.pins.add(file, line);
            if (file.includes("$") || !isAbsent(file)) continue;
            const message = `this pin names ${path.basename(file)}, which does not exist; remove the line unless that is generated`;
            this.deadPins.push({
              path: holder.place.path,
              line: holder.source.position(directive.start).line,
              message,
            });
          }
          const root = findUpwards(holder.folder, "go.mod");
          if (this.kinds.get(root) !== "go") this.kinds.set(root, kind);
        }
      }
    }
  }

  pin(generated: Draft): void {
    const { file } = generated.place;
    // Of several directives in one file, the last has the last word.
    const last = new Map<Draft, [Line, string]>();
    for (const [line, spelt] of this.generators.of({ path: file, header: generatedBy(generated.source.header)! })) {
      if (line.directive.start > (last.get(line.holder)?.[0].directive.start ?? -1))
        last.set(line.holder, [line, spelt]);
    }
    for (const [line, spelt] of last.values()) this.pinAfter(line, generated, spelt);
    if (last.size > 0) return;

    const pin = this.pinFor(generated, generated.folder, file);
    if (!pin) return;
    const command = wordsOf(pin, this.pinning.cwd).map(asShellWord).join(" ");
    this.refuse(
      generated,
      `no //go:generate line that writes this file was found; after the command that generates it, run: ${command}`,
    );
  }

  result(): Pinned {
    const { cwd } = this.pinning;
    const changes = [...this.drafts.values()].flatMap((draft) => draft.revision() ?? []);
    const programs = [...this.programs].flatMap((file) => programRevision(file, cwd) ?? []);
    const message = "pins that ran this program now run the command; delete it once none is left";
    const notes = [...this.converted].map((file) => ({ path: displayPath(cwd, file), message }));
    return { changes: [...changes, ...programs], findings: this.findings, notes: [...notes, ...this.deadPins] };
  }

  private pinAfter({ holder, directive: writer }: Line, generated: Draft, spelt: string): void {
    // A later line may move the output to where it is.
    const movesIt = ({ start, words }: Directive): boolean =>
      start > writer.start &&
      /^(?:mv|cp)$/.test(words[0]!) &&
      path.resolve(holder.folder, words.at(-1)!) === generated.place.file;
    const generator = holder.directives.findLast(movesIt) ?? writer;
    const isGenerated = holder.source.isGenerated;
    const comesLater = (line: Line): boolean =>
      isGenerated
        ? line.holder.folder === holder.folder && line.holder.place.file > holder.place.file
        : line.holder === holder && line.directive.start > generator.start;
    const pins = this.pins.get(generated.place.file).map(([line]) => line);
    const existing = pins.findLast((line) => comesLater(line) && !line.holder.source.isGenerated);
    const pin = this.pinFor(generated, holder.folder, spelt, existing && kindOf(existing.directive));
    if (!pin) return;

    const home = existing?.holder ?? (isGenerated ? companionOf(holder, this.drafts, this.pinning.cwd) : holder);
    if (existing) this.update(existing, pin, generated);
    else {
      home.add(lineOf(pin, home.folder), isGenerated ? undefined : generator);
      // A pin above its generator runs too early to do anything.
      const early = pins.findLast(
        (line) => line.holder === home && pinnedFiles(line.directive, home.folder).length === 1,
      );
      if (early) home.replaced.set(early.directive, null);
    }
    home.partners.add(generated.place.file);
    generated.partners.add(home.place.file);
    home.program = generated.program ?? home.program;
  }

  private update({ holder, directive }: Line, pin: Pin, generated: Draft): void {
    if (kindOf(directive) !== pin.kind || hasLostProgram(directive, holder.folder, pin)) {
      holder.replaced.set(directive, lineOf({ ...pin, files: pinnedFiles(directive, holder.folder) }, holder.folder));
      if (pin.kind === "command" && pin.moduleRoot !== undefined)
        this.converted.add(path.join(pin.moduleRoot, PROGRAM));
    } else if (this.pinning.to || generated.source.source !== generated.before) {
      holder.replaced.set(directive, withForm(holder.source.source.slice(directive.start, directive.end), pin.form));
    }
  }

  /** The pin to run in a folder, unless the Go program is wanted and cannot serve. */
  private pinFor(generated: Draft, folder: string, file: string, existing?: PinKind): Pin | undefined {
    const { guards, to, includeGenerated } = this.pinning;
    const moduleRoot = findUpwards(folder, "go.mod");
    const usual = (): PinKind =>
      this.kinds.get(moduleRoot) ?? (moduleRoot && hasProgram(moduleRoot) ? "go" : "command");
    const kind = this.pinning.kind ?? existing ?? usual();
    const form = migratedForm(generated.source, guards)!;
    if (kind === "command") return { kind, form: to ?? form, files: [file], moduleRoot, includeGenerated };

    const functions = functionsOf(generated.source).filter(guards.formOf);
    if (moduleRoot === undefined)
      this.refuse(generated, "the pin program needs a module, and there is no go.mod; use --pin-with command");
    else if (!functions.every((text) => guards.isPlain(text, form)))
      this.refuse(
        generated,
        "the pin program knows only guards like stringer's, and this is another; use --pin-with command for this file",
      );
    else {
      this.programs.add((generated.program = path.join(moduleRoot, PROGRAM)));
      // The program cannot tell where a map will not do, so it is told the form that the file has.
      return { kind, form, files: [file], moduleRoot, includeGenerated };
    }
    return undefined;
  }

  private refuse({ place }: Draft, message: string): void {
    this.findings.push({ file: place.file, path: place.path, line: 1, column: 1, code: "unpinned", message });
  }
}

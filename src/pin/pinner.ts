// Adds or updates the pin of each generated file. A new pin follows the last directive that writes or edits the file:
//     //go:generate stringer -type=Kind
//     //go:generate gofmt -w kind_string.go
//   + //go:generate stringer-migrate --write --quiet --to array kind_string.go
import path from "node:path";
import { displayPath, isAbsent } from "../base/files/files.js";
import { pathKey, realPath } from "../base/files/letter-case.js";
import type { Note } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { ManualPins } from "./by-hand.js";
import { generatorNames, mistakenNames } from "./directives/generator-names.js";
import { kindOf, pinnedFiles, programOf, type PinKind } from "./directives/pin-line.js";
import { lineOf, withForm, withNames, withoutNames, type Pin } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import { DirectiveIndex, type DirectiveLine, type Writer } from "./lines.js";
import { Makefiles, type MakePin } from "./search/search.js";
import { asGenerated, functionsOf, migratedForm } from "./migrated.js";
import { Modules } from "./modules.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { FilePaths } from "./planned-file.js";
import { companionOf, COMPANION_MARK } from "./program/companion.js";
import { isForOtherSystem } from "./program/other-system.js";
import { afterProgram } from "./program/prediction.js";
import { holdsProgram, programIn, programRevision } from "./program/program.js";

export class Pinner {
  private readonly lines: DirectiveIndex;
  private readonly modules: Modules;
  private readonly programs = new Set<string>();
  private readonly companions = new Set<string>();
  /** The programs that pins ran before they were converted to the command. */
  private readonly unusedPrograms = new Set<string>();
  private readonly rebuilt = new Set<DirectiveLine>();
  private readonly withheld = new Set<PinDraft>();
  private readonly notes: Note[] = [];
  private readonly findings: Pinned["findings"] = [];
  private readonly makefiles = new Makefiles();
  private readonly manualPins: ManualPins;

  constructor(
    private readonly drafts: Map<string, PinDraft>,
    /** Every file that was searched for directives. */
    private readonly searched: readonly FilePaths[],
    private readonly pinning: Pinning,
  ) {
    this.lines = new DirectiveIndex(drafts.values());
    this.manualPins = new ManualPins(this.makefiles, pinning.cwd);
    this.modules = new Modules(pinning.filesOf);
    for (const line of this.lines.pins) {
      this.modules.notePin(line.draft.folder, kindOf(line.directive)!);
      this.noteMissingFiles(line);
    }
  }

  pin(generated: PinDraft): void {
    const writers = this.lines.writersOf(asGenerated(generated.source));
    for (const writer of writers) this.pinAfter(writer, generated);
    if (writers.length === 0) this.pinWithoutDirective(generated);
    const { to, guards } = this.pinning;
    const form = migratedForm(generated.source, guards);
    if (to === undefined || form === to) return;
    const message = `this guard keeps the ${form} form, since it cannot be converted to the ${to} form`;
    this.notes.push({ path: generated.place.path, message });
  }

  result(): Pinned {
    const { cwd } = this.pinning;
    for (const [generated, advice] of this.manualPins.advice(this.searched)) this.refuse(generated, advice);
    const drafts = [...this.drafts.values()].filter((draft) => !this.withheld.has(draft));
    const changes = drafts.flatMap((draft) => draft.revision() ?? []);
    const programs = [...this.programs].flatMap(
      (file) => programRevision(file, cwd, () => this.modules.licenceFor(path.dirname(file))) ?? [],
    );
    const message = "pins that ran this program now run the command; delete it once none is left";
    const notes = [...this.unusedPrograms].map((file) => ({ path: displayPath(cwd, file), message }));
    return {
      changes: [...changes, ...programs],
      findings: this.findings,
      notes: [...notes, ...this.notes],
      needed: [...this.programs, ...this.companions],
      withheld: [...this.withheld].map(({ place }) => place.file),
    };
  }

  private pinAfter(writer: Writer, generated: PinDraft): void {
    const { draft } = writer;
    const { file } = generated.place;
    const { isGenerated } = draft.source;
    const lastMover = this.lines.lastMoverOf(file, writer);
    const comesLater = (line: DirectiveLine): boolean =>
      isGenerated
        ? line.draft.folder === draft.folder && line.draft.place.file > draft.place.file
        : line.draft === draft && line.directive.start > lastMover.start;
    const pins = this.lines.pinsOf(file);
    const existing = pins.findLast((line) => comesLater(line) && !line.draft.source.isGenerated);
    const kind = this.pinning.kind ?? (existing && kindOf(existing.directive));
    const pin = this.pinFor(generated, draft.folder, writer.output, kind);
    if (!pin) return;
    const anchor = isGenerated ? undefined : this.lines.anchorOf(file, writer);
    if (pin.program !== undefined && (existing?.directive ?? anchor)?.isGoRedefined) {
      const cause = `a -command line in ${draft.place.path} redefines go, which the pin must run`;
      this.refuse(generated, `${cause}; rename that alias, or use --pin-with command for this file`);
      return;
    }

    const destination = existing?.draft ?? this.destinationFor(draft);
    if (existing) this.update(existing, pin, writer, generated);
    else {
      const names = generatorNames(writer.generator, asGenerated(generated.source));
      destination.add(withNames(lineOf(pin, destination.folder), names), anchor);
      this.relyOn(pin.program, generated);
      // An existing pin above the generator runs too early to have any effect, so the new pin replaces it.
      const early = pins.findLast(
        (line) => line.draft === destination && pinnedFiles(line.directive, destination.folder).length === 1,
      );
      const isNumbered = destination.directives.some(({ usesLineNumber }) => usesLineNumber);
      if (early && !isNumbered) destination.replaced.set(early.directive, null);
    }
    if (isGenerated) this.companions.add(destination.place.file);
    destination.isCompanion ||= isGenerated && destination.source.source.includes(COMPANION_MARK);
    if (pin.program !== undefined) this.warnOfOtherSystem(writer, generated, existing);
    destination.partners.add(file);
    generated.partners.add(destination.place.file);
    destination.program = generated.program ?? destination.program;
  }

  private destinationFor(draft: PinDraft): PinDraft {
    return draft.source.isGenerated ? companionOf(draft, this.drafts, this.modules, this.pinning.cwd) : draft;
  }

  /** Brings an existing pin's kind, form and names up to date. A line with several files is updated once for each. */
  private update(line: DirectiveLine, pin: Pin, writer: Writer, generated: PinDraft): void {
    const { draft, directive } = line;
    const names = generatorNames(writer.generator, asGenerated(generated.source));
    const ran = programOf(directive, draft.folder);
    const isConverted = (ran === undefined) !== (pin.program === undefined);
    const isElsewhere = ran !== undefined && pin.program !== undefined && pathKey(ran) !== pathKey(pin.program);
    // Moving a package breaks the relative path to the program.
    const isProgramMissing = isElsewhere && isAbsent(ran);
    let text = draft.lineOf(directive);
    if ((isConverted || isProgramMissing) && !this.rebuilt.has(line)) {
      text = lineOf({ ...pin, files: pinnedFiles(directive, draft.folder) }, draft.folder);
      this.rebuilt.add(line);
    }
    if (isConverted && ran !== undefined && !isAbsent(ran)) this.unusedPrograms.add(ran);
    const hasNewForm = this.pinning.to !== undefined || generated.source.source !== generated.before;
    if (hasNewForm) text = withForm(text, pin.form);

    // Version 1 of the program rejects `-after`, so names are added only if the program is updated too.
    const runsOther = isElsewhere && !isProgramMissing;
    const isUsersOwn = runsOther && !holdsProgram(ran);
    const isAliased = directive.alias !== undefined && !this.rebuilt.has(line);
    if (isUsersOwn) this.noteMissingNames(line, names, "runs a program of your own");
    else if (isAliased) this.noteMissingNames(line, names, "runs through a -command line");
    else text = withNames(withoutNames(text, mistakenNames(writer.generator, asGenerated(generated.source))), names);
    if (!isUsersOwn) this.relyOn(runsOther ? realPath(ran) : pin.program, generated);
    if (text !== draft.lineOf(directive)) draft.replaced.set(directive, text);
  }

  private pinWithoutDirective(generated: PinDraft): void {
    const { folder, place, source } = generated;
    const form = migratedForm(source, this.pinning.guards)!;
    const makePins = this.makefiles.pinsOf(asGenerated(source));
    const existing = makePins.find((each) => each.form === form && this.canRun(each, folder));
    const kind = existing ? existing.kind : (this.pinning.kind ?? makePins[0]?.kind);
    const pin = this.pinFor(generated, folder, place.file, kind);
    if (!pin) return;
    if (!existing) {
      this.relyOn(pin.program, generated);
      this.manualPins.add(generated, { ...pin, form });
      return;
    }
    const { program, makefile, line } = existing;
    if (program !== undefined && isAbsent(program)) this.relyOn(pin.program, generated);
    else if (program !== undefined && holdsProgram(program)) this.relyOn(realPath(program), generated);
    if (kind !== (this.pinning.kind ?? kind)) {
      const message = `this pin of ${path.basename(place.file)} keeps its kind; to convert it, remove it and pin again`;
      this.notes.push({ path: displayPath(this.pinning.cwd, makefile), line, message });
    }
  }

  /** Reports whether a Makefile's pin can run: it needs no program, or its program exists or will be written. */
  private canRun({ program }: MakePin, folder: string): boolean {
    if (program === undefined || !isAbsent(program)) return true;
    const root = this.modules.rootOf(folder);
    return root !== undefined && pathKey(program) === pathKey(programIn(root));
  }

  /** Returns the pin for a file. If the pin program is wanted but unsuitable, reports why and returns undefined. */
  private pinFor(generated: PinDraft, folder: string, file: string, wanted: PinKind | undefined): Pin | undefined {
    const { guards, to, includeGenerated } = this.pinning;
    const kind = wanted ?? this.modules.usualKind(folder);
    const form = migratedForm(generated.source, guards)!;
    if (kind === "command") return { form: to ?? form, files: [file], program: undefined, includeGenerated };

    const moduleRoot = this.modules.rootOf(folder);
    if (moduleRoot === undefined) {
      this.refuse(generated, "the pin program needs a module, and there is no go.mod; use --pin-with command");
      return undefined;
    }
    const functions = functionsOf(generated.source).filter((text) => guards.formOf([text]));
    if (!functions.every((text) => guards.isPlain(text, form))) {
      const cause = "the pin program knows only guards like stringer's, and this is another";
      this.refuse(generated, `${cause}; use --pin-with command for this file`);
      return undefined;
    }
    if (this.programWouldDiffer(generated, form)) {
      // The file stays unmigrated, since a later run could not tell from migrated text that the program is unsuitable.
      this.withheld.add(generated);
      const cause = "the pin program would not make this change to what the generator writes, so the file is left";
      this.refuse(generated, `${cause}; use --pin-with command for this file, or have it written as stringer does`);
      return undefined;
    }
    // The program cannot tell where the map form is invalid, so it is given the form that the file has.
    return { form, files: [file], program: programIn(moduleRoot), includeGenerated };
  }

  /** Reports whether the pin program's result would differ from this run's. Unknowable (false) if already migrated. */
  private programWouldDiffer({ before = "", source }: PinDraft, form: Form): boolean {
    const { isMigrationOnly, guards } = this.pinning;
    if (!isMigrationOnly || migratedForm(new SourceFile(before, source.path), guards)) return false;
    return afterProgram(before, form, guards) !== source.source;
  }

  /** Records that a generated file needs the pin program, so that the program is written or updated. */
  private relyOn(program: string | undefined, generated: PinDraft): void {
    if (program === undefined) return;
    this.programs.add(program);
    generated.program = program;
  }

  private warnOfOtherSystem(writer: Writer, generated: PinDraft, existing: DirectiveLine | undefined): void {
    const { draft, directive, output } = writer;
    const isNamedForTarget = /\$\{GO(?:OS|ARCH)\}/.test(output);
    if (!isForOtherSystem(draft.source) && !(isNamedForTarget && isForOtherSystem(generated.source))) return;
    if (existing?.directive.words.some((word) => /^GO(?:OS|ARCH)=/.test(word))) return;
    const message =
      `this directive writes ${path.basename(generated.place.file)} only for another system, and under that ` +
      "GOOS or GOARCH, go generate builds a pin program that cannot run here; generate on that system, " +
      'put "env GOOS= GOARCH=" before "go run" in the pin, or use --pin-with command for this file';
    const { line } = draft.source.position(directive.start);
    this.notes.push({ path: draft.place.path, line, message, isWarning: true });
  }

  private noteMissingFiles(line: DirectiveLine): void {
    for (const file of pinnedFiles(line.directive, line.draft.folder)) {
      if (file.includes("$") || !isAbsent(file)) continue;
      const name = path.basename(file);
      this.note(line, `this pin names ${name}, which does not exist; remove the line unless that is generated`);
    }
  }

  private noteMissingNames(line: DirectiveLine, [name]: readonly string[], cause: string): void {
    if (name === undefined) return;
    this.note(line, `this pin ${cause}, so it is yours to see that go generate -run ${name} reaches it`);
  }

  private note({ draft, directive }: DirectiveLine, message: string): void {
    this.notes.push({ path: draft.place.path, line: draft.source.position(directive.start).line, message });
  }

  private refuse({ place }: PinDraft, message: string): void {
    this.findings.push({ file: place.file, path: place.path, line: 1, column: 1, code: "unpinned", message });
  }
}

// Adds or updates the pin of each generated file. A new pin follows the last directive that writes or edits the file:
//     //go:generate stringer -type=Kind
//     //go:generate gofmt -w kind_string.go
//   + //go:generate stringer-migrate --write --quiet --to array kind_string.go
import path from "node:path";
import { cached } from "../base/cached.js";
import { MigrateError } from "../base/errors.js";
import { displayPath, isAbsent, readIfPresent } from "../base/files/files.js";
import { pathKey, realPath } from "../base/files/letter-case.js";
import type { Note } from "../codemod/findings.js";
import { readHeader } from "../go/syntax/outline.js";
import { ManualPins } from "./by-hand.js";
import { generatorNames, mistakenNames } from "./directives/generator-names.js";
import { kindOf, pinnedFiles, programOf, type PinKind } from "./directives/pin-line.js";
import { lineOf, withForm, withNames, withoutNames, withProgram, type Pin } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import { DirectiveIndex, type DirectiveLine, type Writer } from "./lines.js";
import { asGenerated, migratedForm } from "./migrated.js";
import { Modules } from "./modules.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import { companionOf, COMPANION_MARK } from "./program/companion.js";
import { isSameFile, refuseMisplaced } from "./program/location.js";
import { holdsProgram } from "./program/mark.js";
import { isForOtherSystem } from "./program/other-system.js";
import { mismatchWithProgram } from "./program/prediction.js";
import { programRevision } from "./program/program.js";
import { programRemovals } from "./program/removal.js";
import type { ScriptPin } from "./search/search.js";

/** The facts used to plan the `//go:generate` line that migrates a file again each time it is regenerated. */
interface PinContext {
  /** What redoes the migration: a Go program ("go") or this tool ("command"). From the user or the existing line. */
  readonly kind: PinKind | undefined;
  /** The path of the Go program that the existing `//go:generate` line runs to redo the migration. */
  readonly ran: string | undefined;
  /** Whether another `//go:generate` line edits the file after it is generated and before it is migrated again. */
  readonly isEditedLater: boolean;
}

export class Pinner {
  private readonly lines: DirectiveIndex;
  private readonly modules: Modules;
  /** The Go programs needed to redo migrations, each with the folder of one generated file that needs it. */
  private readonly programs = new Map<string, string>();
  /** Maps each replaced path of the Go program that redoes the migration to the files whose directives ran it. */
  private readonly replacedPrograms = new Map<string, Set<string>>();
  private readonly companions = new Set<string>();
  /** The Go programs that directives ran to redo the migration, until they were changed to run this tool. */
  private readonly unusedPrograms = new Set<string>();
  private readonly rebuilt = new Set<DirectiveLine>();
  private readonly seenScriptPins = new Set<ScriptPin>();
  private readonly withheld = new Set<PinDraft>();
  private readonly notes: Note[] = [];
  private readonly findings: Pinned["findings"] = [];
  private readonly manualPins: ManualPins;

  constructor(
    private readonly drafts: Map<string, PinDraft>,
    /** Every file that was searched for directives. */
    private readonly searched: readonly FilePaths[],
    private readonly pinning: Pinning,
  ) {
    this.lines = new DirectiveIndex(drafts.values());
    this.manualPins = new ManualPins(pinning.search, pinning.cwd);
    this.modules = new Modules(pinning.filesOf, pinning.search);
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
    const programs = [...this.programs].flatMap(([file, user]) => this.revisionOfProgram(file, user) ?? []);
    const replaced = [...this.replacedPrograms].filter(([file]) => !this.programs.has(file));
    const removals = programRemovals(new Map(replaced), [...changes, ...programs], this.pinning);
    const message = "pins that ran this program now run the command; delete it once none is left";
    const notes = [...this.unusedPrograms].map((file) => ({ path: displayPath(cwd, file), message }));
    return {
      changes: [...changes, ...programs, ...removals.changes],
      findings: this.findings,
      notes: [...notes, ...this.notes, ...removals.notes],
      needed: [...this.programs.keys(), ...this.companions],
      withheld: [...this.withheld].map(({ place }) => place.file),
    };
  }

  /** Returns the change that writes or updates the Go program that redoes the migration. Folder `user` runs it. */
  private revisionOfProgram(file: string, user: string): PlannedFile | undefined {
    const folder = path.dirname(file);
    const licence = (): string | undefined => this.modules.licenceFor(this.modules.rootOf(folder) ?? user);
    const revision = programRevision(file, this.pinning.cwd, licence);
    if (revision?.isNew) this.noteMissing(revision.path, "the pin program is missing, and pins cannot run without it");
    return revision;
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
    const anchor = isGenerated ? undefined : this.lines.anchorOf(file, writer);
    const ran = existing && programOf(existing.directive);
    const isEditedLater = anchor !== undefined && anchor !== lastMover;
    const pin = this.pinFor(generated, draft.folder, writer.output, { kind, ran, isEditedLater });
    if (!pin) return;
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
      this.noteMissing(
        generated.place.path,
        `its pin is missing from ${destination.place.path}, so go generate brings the old guard back`,
      );
      this.noteSharedProgram(generated, pin);
      // An existing pin above the generator runs too early to have any effect, so the new pin replaces it.
      const early = pins.findLast((line) => line.draft === destination && pinnedFiles(line.directive).length === 1);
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

  /** Updates an existing `//go:generate` line that redoes the migration. Called once per file that the line names. */
  private update(line: DirectiveLine, pin: Pin, writer: Writer, generated: PinDraft): void {
    const { draft, directive } = line;
    const names = generatorNames(writer.generator, asGenerated(generated.source));
    const ran = programOf(directive);
    const isConverted = (ran === undefined) !== (pin.program === undefined);
    const staysGo = ran !== undefined && pin.program !== undefined;
    const isUsersOwn = staysGo && ran !== pin.program && !isAbsent(ran) && !holdsProgram(ran);
    if (isUsersOwn && readHeader(readIfPresent(ran) ?? "").packageName === undefined) {
      const message = "pins run this file, which is not a Go program; delete it, and pin again to restore it";
      throw new MigrateError(message, displayPath(this.pinning.cwd, ran));
    }
    // The path changes for `--pin-program`, and where moving the package or the program has broken it.
    const isRedirected = staysGo && !isUsersOwn && !isSameFile(ran, pin.program!);
    let text = draft.lineOf(directive);
    const redirected = isRedirected ? withProgram(text, pin.program!, draft.folder) : undefined;
    if (redirected !== undefined) text = redirected;
    else if ((isConverted || isRedirected) && !this.rebuilt.has(line)) {
      text = lineOf({ ...pin, files: pinnedFiles(directive) }, draft.folder);
      this.rebuilt.add(line);
    }
    if (isRedirected) cached(this.replacedPrograms, ran, () => new Set()).add(draft.place.file);
    if (isConverted && ran !== undefined && !isAbsent(ran)) this.unusedPrograms.add(ran);
    const hasNewForm = this.pinning.to !== undefined || generated.source.source !== generated.before;
    if (hasNewForm) text = withForm(text, pin.form);

    // Version 1 of the program rejects `-after`, so names are added only if the program is updated too.
    const isAliased = directive.alias !== undefined && !this.rebuilt.has(line);
    if (isUsersOwn) this.noteMissingNames(line, names, "runs a program of your own");
    else if (isAliased) this.noteMissingNames(line, names, "runs through a -command line");
    else text = withNames(withoutNames(text, mistakenNames(writer.generator, asGenerated(generated.source))), names);
    if (!isUsersOwn) this.relyOn(pin.program, generated);
    if (text !== draft.lineOf(directive)) draft.replaced.set(directive, text);
  }

  private pinWithoutDirective(generated: PinDraft): void {
    const { folder, place, source } = generated;
    const form = migratedForm(source, this.pinning.guards)!;
    const scriptPins = this.pinning.search.pinsOf(asGenerated(source));
    const existing = scriptPins.find((each) => each.form === form && this.canRun(each, folder));
    const kind = existing ? existing.kind : (this.pinning.kind ?? scriptPins[0]?.kind);
    const pin = this.pinFor(generated, folder, place.file, { kind, ran: existing?.program, isEditedLater: false });
    if (!pin) return;
    if (!existing) {
      this.relyOn(pin.program, generated);
      this.noteSharedProgram(generated, pin);
      this.manualPins.add(generated, { ...pin, form });
      return;
    }
    const { program, file, line } = existing;
    const note = (message: string): void => {
      const subject = `this pin of ${path.basename(place.file)}`;
      this.notes.push({ path: displayPath(this.pinning.cwd, file), line, message: `${subject} ${message}` });
    };
    if (!this.seenScriptPins.has(existing)) {
      for (const name of missingAmong(existing.files))
        note(`also names ${name}, which does not exist; take that out unless it is generated`);
    }
    this.seenScriptPins.add(existing);
    if (kind !== (this.pinning.kind ?? kind)) note("keeps its kind; to convert it, remove it and pin again");
    if (program === undefined || (!isAbsent(program) && !holdsProgram(program))) return;
    this.relyOn(pin.program, generated);
    if (!isSameFile(program, pin.program!))
      note(`keeps its program; make it run ${displayPath(existing.folder, pin.program!)}, and then delete the old one`);
  }

  /** Reports whether a script's command to redo the migration has the Go program it needs, now or after this run. */
  private canRun({ program }: ScriptPin, folder: string): boolean {
    if (program === undefined || !isAbsent(program)) return true;
    return pathKey(program) === pathKey(this.programFor(folder, undefined) ?? "");
  }

  /**
   * Picks the Go program to redo a folder's migration: `--pin-program`, else `ran`, which `go generate` runs now, else
   * the module's default, which is undefined outside a module.
   */
  private programFor(folder: string, ran: string | undefined): string | undefined {
    const { program, cwd } = this.pinning;
    if (program === undefined)
      return ran !== undefined && holdsProgram(ran) ? realPath(ran) : this.modules.programFor(folder);
    refuseMisplaced(program, folder, cwd);
    return program;
  }

  /** Returns the command that redoes a file's migration. If none can, it reports why and returns undefined. */
  private pinFor(generated: PinDraft, folder: string, file: string, context: PinContext): Pin | undefined {
    const { guards, to, includeGenerated } = this.pinning;
    const kind = context.kind ?? this.modules.usualKind(folder);
    const form = migratedForm(generated.source, guards)!;
    if (kind === "command") return { form: to ?? form, files: [file], program: undefined, includeGenerated };

    const program = this.programFor(folder, context.ran);
    if (program === undefined) {
      this.refuse(generated, "the pin program needs a module, and there is no go.mod; use --pin-with command");
      return undefined;
    }
    const mismatch = mismatchWithProgram(generated, form, context.isEditedLater, this.pinning);
    if (mismatch === "shape") {
      const cause = "the pin program knows only guards like stringer's, and this is another";
      this.refuse(generated, `${cause}; use --pin-with command for this file`);
    } else if (mismatch === "result") {
      // The file stays unmigrated, since a later run could not tell from migrated text that the program is unsuitable.
      this.withheld.add(generated);
      const cause = "the pin program would not make this change to what the generator writes, so the file is left";
      this.refuse(generated, `${cause}; use --pin-with command for this file, or have it written as stringer does`);
    }
    // The program cannot tell where the map form is invalid, so it is given the form that the file has.
    return mismatch ? undefined : { form, files: [file], program, includeGenerated };
  }

  /** Schedules `program`, the Go program that migrates a file again after `go generate`, to be written or updated. */
  private relyOn(program: string | undefined, generated: PinDraft): void {
    if (program === undefined) return;
    this.programs.set(program, this.programs.get(program) ?? generated.folder);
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

  /** Adds a note that suggests `--pin-program`, to reuse the Go program with which other modules redo the migration. */
  private noteSharedProgram({ folder, place }: PinDraft, { program }: Pin): void {
    const { cwd, kind, search } = this.pinning;
    if (this.pinning.program !== undefined || kind === "command") return;
    if (program !== undefined && !isAbsent(program)) return;
    const shared = this.modules.sharedProgramIn(search.around(folder));
    if (shared === undefined) return;
    const message = `other modules share one pin program; to use it here too, add --pin-program ${displayPath(cwd, shared)}`;
    this.notes.push({ path: place.path, message });
  }

  /** Under `--check`, adds a note that a `//go:generate` line or its program is missing. Other runs add them. */
  private noteMissing(shown: string, message: string): void {
    if (this.pinning.isCheck) this.notes.push({ path: shown, message });
  }

  private noteMissingFiles(line: DirectiveLine): void {
    for (const name of missingAmong(pinnedFiles(line.directive))) {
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

function missingAmong(files: readonly string[]): string[] {
  return files.filter((file) => !file.includes("$") && isAbsent(file)).map((file) => path.basename(file));
}

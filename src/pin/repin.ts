// Gives the pins of converted files the new form, so that regenerating does not bring the old one back. If only a.go is
// converted, `… -w a.go b.go` becomes the two lines `… -w b.go` and `… -w --to map a.go`.
import { displayPath } from "../base/files/files.js";
import type { Note } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { expansionsOf } from "./directives/path-index.js";
import { isPlainPin, pinnedFiles, pinnedForm, runsPin } from "./directives/pin-line.js";
import { commandsOf } from "./directives/shell.js";
import { pinCommand, withForm, withoutFiles } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import type { DirectiveLine } from "./lines.js";
import { asRecipeLine } from "./search/makefile.js";
import { asGenerated, migratedForm } from "./migrated.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { FilePaths } from "./planned-file.js";
import { readDraft, readDrafts } from "./read-drafts.js";
import type { RepositoryCommands } from "./search/search.js";

export function repin(inputs: readonly FilePaths[], form: Form, pinning: Pinning): Pinned {
  const { drafts, generated } = readDrafts(inputs, pinning);
  const converted = generated.filter(({ before, source }) => {
    const old = migratedForm(new SourceFile(before!, source.path), pinning.guards);
    return old !== undefined && old !== form && migratedForm(source, pinning.guards) === form;
  });
  const repinner = new Repinner(converted, form, pinning);
  for (const draft of drafts) repinner.update(draft, !draft.source.isGenerated);
  for (const draft of othersWithPins(converted, drafts, pinning)) repinner.update(draft, false);
  repinner.checkScripts();
  const changes = drafts.filter(({ partners }) => partners.size > 0).flatMap((draft) => draft.revision() ?? []);
  const unreadable = repositoriesOf(converted, pinning).flatMap((repository) => repository.unreadable);
  const message = "this could not be read, so any pin in it keeps the old form";
  const notes = unreadable.map((file): Note => ({ path: displayPath(pinning.cwd, file), message, isWarning: true }));
  return { changes, findings: repinner.findings, notes, needed: [], withheld: [] };
}

class Repinner {
  readonly findings: Pinned["findings"] = [];
  private readonly converted: ReadonlyMap<string, PinDraft>;

  constructor(
    converted: readonly PinDraft[],
    private readonly form: Form,
    private readonly pinning: Pinning,
  ) {
    this.converted = new Map(converted.map((draft) => [draft.place.file, draft]));
  }

  update(draft: PinDraft, mayEdit: boolean): void {
    for (const directive of draft.directives) {
      const pins = commandsOf(directive.words, draft.folder).filter(runsPin);
      const stale = pins.filter((command) => pinnedForm(command) !== this.form);
      const files = stale.flatMap((command) => pinnedFiles(command));
      const moving = files.filter((file) => this.convertedAt(file).length > 0);
      if (moving.length === 0) continue;
      const isDone = mayEdit && isPlainPin(directive) && this.rewrite({ draft, directive }, files, moving);
      const place = `${draft.place.path}:${draft.source.position(directive.start).line}`;
      for (const generated of moving.flatMap((file) => this.convertedAt(file))) {
        if (isDone) {
          draft.partners.add(generated.place.file);
          generated.partners.add(draft.place.file);
        } else this.report(generated, `the pin at ${place}`, `make it say --to ${this.form}`);
      }
    }
  }

  checkScripts(): void {
    const { cwd, includeGenerated, search } = this.pinning;
    for (const generated of this.converted.values()) {
      const stale = search.pinsOf(asGenerated(generated.source)).filter(({ form }) => form !== this.form);
      for (const { file: script, line, program, files, folder, syntax } of stale) {
        const pin = {
          form: this.form,
          files: files.filter((file) => this.converted.has(file)),
          program,
          includeGenerated,
        };
        const command = asRecipeLine(pinCommand(pin, folder), syntax);
        const where =
          pin.files.length === files.length ? "in its place" : "take the converted files out of it, and after it";
        this.report(generated, `the command at ${displayPath(cwd, script)}:${line}`, `${where}, run: ${command}`);
      }
    }
  }

  /** Updates a `//go:generate` line's `--to` for only the files in `moving`. Returns false if it cannot. */
  private rewrite({ draft, directive }: DirectiveLine, files: readonly string[], moving: readonly string[]): boolean {
    const staying = files.filter((file) => !moving.includes(file));
    const old = withoutFiles(draft, directive, staying);
    const line = withForm(old, this.form);
    if (line === old) return false;
    if (staying.length === 0) draft.replaced.set(directive, line);
    else {
      draft.replaced.set(directive, withoutFiles(draft, directive, moving));
      draft.add(line, directive);
    }
    return true;
  }

  private convertedAt(pattern: string): PinDraft[] {
    return expansionsOf(pattern).flatMap((file) => this.converted.get(file) ?? []);
  }

  private report({ place }: PinDraft, cause: string, remedy: string): void {
    const message = `${cause} would bring the old form back; ${remedy}`;
    this.findings.push({ ...place, line: 1, column: 1, code: "unpinned", message });
  }
}

/** Reads the other Go files, in the converted files' repositories, whose `//go:generate` lines redo a migration. */
function othersWithPins(converted: readonly PinDraft[], drafts: readonly PinDraft[], pinning: Pinning): PinDraft[] {
  const seen = new Set(drafts.map(({ place }) => place.file));
  const withPins = new Set(repositoriesOf(converted, pinning).flatMap(({ pins }) => pins.map(({ file }) => file)));
  const files = [...withPins].filter((file) => file.endsWith(".go") && !seen.has(file));
  return files.flatMap((file) => readDraft({ file, path: displayPath(pinning.cwd, file) }, pinning) ?? []);
}

function repositoriesOf(drafts: readonly PinDraft[], { search }: Pinning): RepositoryCommands[] {
  return [...new Set(drafts.map(({ folder }) => search.around(folder)))];
}

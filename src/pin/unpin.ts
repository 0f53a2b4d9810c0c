// Removes pins, with the companion files and pin programs that only they needed. Unpinning a.go turns `//go:generate
// stringer-migrate -w a.go b.go` into `//go:generate stringer-migrate -w b.go`.
import { cached } from "../base/cached.js";
import { displayPath, isAbsent, isInside } from "../base/files/files.js";
import type { Note } from "../codemod/findings.js";
import type { Directive } from "./directives/directives.js";
import { expansionsOf } from "./directives/path-index.js";
import { isPlainPin, kindOf, pinnedFiles, programOf, runsPin } from "./directives/pin-line.js";
import { commandsOf } from "./directives/shell.js";
import { withoutFiles } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import { asGenerated } from "./migrated.js";
import { isLeftOut, type Pinned, type Pinning } from "./pinning.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import { COMPANION_MARK } from "./program/companion.js";
import { isPinProgram } from "./program/mark.js";
import { hasOwnHeader, isEmptyCompanion } from "./program/ours.js";
import { programRemovals } from "./program/removal.js";
import { readDrafts } from "./read-drafts.js";
import { Mentions } from "./search/mentions.js";
import { projectOf } from "./search/text-files.js";

/** Plans to remove the `//go:generate` lines that redo the migration of `inputs` or git-ignored files in `folders`. */
export function unpin(inputs: readonly FilePaths[], folders: readonly string[], pinning: Pinning): Pinned {
  const { drafts, generated } = readDrafts(inputs, pinning);
  const unpinner = new Unpinner(inputs, folders, pinning);
  for (const draft of drafts) if (!isPinProgram(draft.source.source)) unpinner.unpin(draft);
  const { changes, notes, freed } = unpinner;
  // A program under the paths may have lost its last pin earlier.
  for (const file of unpinner.programsUnderPaths(drafts)) if (!freed.has(file)) freed.set(file, new Set());
  const removals = programRemovals(freed, [...changes.values()], pinning);
  return {
    changes: [...changes.values(), ...removals.changes],
    notes: [...notes, ...notesOnScripts(generated, pinning), ...removals.notes],
    findings: [],
    needed: [],
    withheld: [],
  };
}

class Unpinner {
  readonly changes = new Map<string, PlannedFile>();
  readonly notes: Note[] = [];
  /** Maps each Go program that redoes the migration to the files that lose a `//go:generate` line which ran it. */
  readonly freed = new Map<string, Set<string>>();
  private readonly inputs: ReadonlySet<string>;
  private readonly mentions: Mentions;

  constructor(
    inputs: readonly FilePaths[],
    private readonly folders: readonly string[],
    private readonly pinning: Pinning,
  ) {
    this.mentions = new Mentions(pinning.cwd);
    this.inputs = new Set(inputs.map(({ file }) => file));
  }

  unpin(draft: PinDraft): void {
    for (const directive of draft.directives) this.removePin(directive, draft);
    const { place, before, source } = draft;
    const revision = draft.revision();
    if (!revision && !this.inputs.has(place.file)) return;
    const after = revision?.after ?? source.source;
    const isEmpty =
      isEmptyCompanion(after, place.file) && !hasOwnHeader(after, projectOf(draft.folder, this.pinning.cwd));
    const [mention] = isEmpty ? this.mentions.ofCompanion(place.file) : [];
    if (isEmpty && !mention) {
      this.changes.set(place.file, { ...place, before: before!, after: "", isDeleted: true });
      return;
    }
    if (!revision) return;
    this.changes.set(place.file, revision);
    const staying = draft.directives.filter((each) => draft.replaced.get(each) !== null);
    if (!after.includes(COMPANION_MARK) || staying.some(kindOf)) return;
    const reason = mention
      ? `${displayPath(this.pinning.cwd, mention.file)}:${mention.line} names it`
      : "it holds something of yours";
    this.notes.push({ path: place.path, message: `this file stays, since ${reason}` });
  }

  /** Returns the paths of the Go programs that redo the migration under the user's paths, hidden folders included. */
  programsUnderPaths(drafts: readonly PinDraft[]): string[] {
    const programs = drafts.filter(({ source }) => isPinProgram(source.source)).map(({ place }) => place.file);
    const folders = this.folders.filter((folder) => !isAbsent(folder) && !this.inputs.has(folder));
    const found = folders.flatMap((folder) =>
      this.pinning.search.around(folder).programs.filter((file) => isInside(folder, file)),
    );
    return [
      ...programs.filter((file) => this.inputs.has(file)),
      ...found.filter((file) => !isLeftOut(file, this.pinning)),
    ];
  }

  private removePin(directive: Directive, draft: PinDraft): void {
    const { folder } = draft;
    const pins = commandsOf(directive.words, folder).filter(runsPin);
    if (pins.length === 0) return;
    const files = pins.flatMap((command) => pinnedFiles(command));
    const leaving = files.filter((file) => this.isUnderPaths(file, draft));
    if (leaving.length === 0 && !this.inputs.has(draft.place.file)) return;
    const reason = this.reasonToKeep(directive, draft, leaving);
    if (reason) {
      const { line } = draft.source.position(directive.start);
      this.notes.push({ path: draft.place.path, line, message: `this line stays, since ${reason}` });
      return;
    }
    const isWhole = leaving.length === files.length;
    draft.replaced.set(directive, isWhole ? null : withoutFiles(draft, directive, leaving));
    const program = programOf(directive);
    if (program !== undefined) cached(this.freed, program, () => new Set()).add(draft.place.file);
  }

  private reasonToKeep(directive: Directive, draft: PinDraft, leaving: readonly string[]): string | undefined {
    if (!isPlainPin(directive)) return "it is more than a pin of the files that it names; edit it by hand";
    if (leaving.length === 0) return "what it pins is not under the paths";
    if (draft.source.isGenerated && !this.pinning.includeGenerated)
      return "its file is generated; take it out of what writes the file";
    return undefined;
  }

  private isUnderPaths(pattern: string, draft: PinDraft): boolean {
    if (expansionsOf(pattern).some((file) => this.inputs.has(file))) return true;
    if (isLeftOut(pattern, this.pinning)) return false;
    if (!this.inputs.has(draft.place.file)) return false;
    return isAbsent(pattern) || this.folders.some((folder) => isInside(folder, pattern));
  }
}

function notesOnScripts(generated: readonly PinDraft[], { cwd, search }: Pinning): Note[] {
  return generated.flatMap(({ source, place }) =>
    search.pinsOf(asGenerated(source)).map(({ file, line }) => ({
      path: displayPath(cwd, file),
      line,
      message: `this command still pins ${place.path}; remove it by hand`,
    })),
  );
}

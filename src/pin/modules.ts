// Answers and caches pinning's questions about Go modules.
import path from "node:path";
import { cached, memoized } from "../base/cached.js";
import { findUpwards, readIfPresent } from "../base/files/files.js";
import type { PinKind } from "./directives/pin-line.js";
import { COMPANION_MARK } from "./program/companion.js";
import { sharedLicence } from "./program/licence.js";
import { programFor, sharedProgram } from "./program/location.js";
import { holdsProgram, isPinProgram } from "./program/mark.js";
import type { PinSearch, RepositoryCommands } from "./search/search.js";

export class Modules {
  /** Returns the root of the module that contains a folder. */
  readonly rootOf = memoized((folder: string) => findUpwards(folder, "go.mod"));
  private readonly kinds = new Map<string | undefined, PinKind>();
  private readonly programs = new Map<string, string>();
  private readonly licences = new Map<string, string | undefined>();
  private readonly moduleOf = (file: string): string | undefined => this.rootOf(path.dirname(file));
  /** Finds a Go program that redoes the migration and is shared: some command runs it on a file of another module. */
  readonly sharedProgramIn = memoized((repository: RepositoryCommands) => sharedProgram(repository, this.moduleOf));

  constructor(
    /** Lists the Go files under a folder, except those of nested modules. */
    private readonly filesOf: (root: string) => readonly string[],
    private readonly search: PinSearch,
  ) {}

  /** Records what re-migrates a module's generated files: this tool or a Go program. If both do, the program wins. */
  notePin(folder: string, kind: PinKind): void {
    const root = this.rootOf(folder);
    if (this.kinds.get(root) !== "go") this.kinds.set(root, kind);
  }

  /** Returns the default way to redo a folder's migration: its module's Go program, if it has one, or this tool. */
  usualKind(folder: string): PinKind {
    const root = this.rootOf(folder);
    return cached(this.kinds, root, () => (holdsProgram(this.programFor(folder) ?? "") ? "go" : "command"));
  }

  /** Returns the path of the Go program that is to redo the migration in a folder, or undefined outside a module. */
  programFor(folder: string): string | undefined {
    const root = this.rootOf(folder);
    if (root === undefined) return undefined;
    return cached(this.programs, root, () => programFor(root, this.search.around(root), this.moduleOf));
  }

  /** Returns the licence header for a new file in a folder, or undefined if its module has no common one. */
  licenceFor(folder: string): string | undefined {
    const root = this.rootOf(folder) ?? folder;
    return cached(this.licences, root, () => sharedLicence(this.usersTexts(root)));
  }

  private *usersTexts(root: string): Generator<string, void> {
    for (const file of this.filesOf(root)) {
      const text = readIfPresent(file) ?? "";
      if (!text.includes(COMPANION_MARK) && !isPinProgram(text)) yield text;
    }
  }
}

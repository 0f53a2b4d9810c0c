// Answers and caches pinning's questions about Go modules.
import { cached } from "../base/cached.js";
import { findUpwards, readIfPresent } from "../base/files/files.js";
import type { PinKind } from "./directives/pin-line.js";
import { COMPANION_MARK } from "./program/companion.js";
import { sharedLicence } from "./program/licence.js";
import { isPinProgram } from "./program/mark.js";
import { holdsProgram, programIn } from "./program/program.js";

export class Modules {
  private readonly roots = new Map<string, string | undefined>();
  private readonly kinds = new Map<string | undefined, PinKind>();
  private readonly licences = new Map<string, string | undefined>();

  /** `filesOf` lists the Go files under a folder, except those of nested modules. */
  constructor(private readonly filesOf: (root: string) => readonly string[]) {}

  rootOf(folder: string): string | undefined {
    return cached(this.roots, folder, () => findUpwards(folder, "go.mod"));
  }

  /** Records the kind of an existing pin for its module. If a module has both kinds, "go" wins. */
  notePin(folder: string, kind: PinKind): void {
    const root = this.rootOf(folder);
    if (this.kinds.get(root) !== "go") this.kinds.set(root, kind);
  }

  /** Returns the kind that a new pin in a folder gets by default: the one its module uses, or else "command". */
  usualKind(folder: string): PinKind {
    const root = this.rootOf(folder);
    return cached(this.kinds, root, () => (root !== undefined && holdsProgram(programIn(root)) ? "go" : "command"));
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

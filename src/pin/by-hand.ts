// Words the advice for generated files that no directive writes, whose pins the user must add.
import path from "node:path";
import { displayPath } from "../base/files/files.js";
import { addTo } from "../base/lists.js";
import { asShellWord } from "../base/text/text.js";
import { misspeltDirectives } from "./directives/misspelt.js";
import { pinCommand, type Pin } from "./directives/write-pin.js";
import type { PinDraft } from "./draft.js";
import type { Makefiles } from "./search/search.js";
import { asRecipeLine, inFolderOf } from "./search/makefile.js";
import { asGenerated } from "./migrated.js";
import type { FilePaths } from "./planned-file.js";

export class ManualPins {
  /** The generated files, grouped by folder, form and program, so that one command can pin each group. */
  private readonly groups = new Map<string, { generated: PinDraft; pin: Pin }[]>();

  constructor(
    private readonly makefiles: Makefiles,
    private readonly cwd: string,
  ) {}

  add(generated: PinDraft, pin: Pin): void {
    addTo(this.groups, JSON.stringify([generated.folder, pin.form, pin.program]), { generated, pin });
  }

  /** Returns the advice for each added file. The files in `searched` are checked for malformed directives. */
  advice(searched: readonly FilePaths[]): Map<PinDraft, string> {
    const advice = new Map<PinDraft, string>();
    if (this.groups.size === 0) return advice;
    const misspelt = misspeltDirectives(searched);
    for (const group of this.groups.values()) {
      const files = group.map(({ generated }) => generated.place.file).sort();
      for (const { generated, pin } of group) {
        const [problem] = misspelt.of(asGenerated(generated.source)).keys();
        advice.set(generated, `${this.causeOf(generated, problem)} ${this.remedyFor(generated, { ...pin, files })}`);
      }
    }
    return advice;
  }

  private causeOf({ source }: PinDraft, problem: string | undefined): string {
    if (problem) return `${problem}, so go generate passes over it; correct it and pin again, or`;
    const [unusable] = this.makefiles.pinsOf(asGenerated(source));
    if (!unusable) return "no //go:generate line that writes this file was found;";
    const place = `${displayPath(this.cwd, unusable.makefile)}:${unusable.line}`;
    return `the command at ${place} writes another form than this file has, or runs a program that is missing; in its place,`;
  }

  private remedyFor({ folder }: PinDraft, pin: Pin): string {
    const [makefile] = this.makefiles.above(folder);
    if (makefile === undefined)
      return `after the command that generates it, run: ${pinCommand(pin, this.cwd).map(asShellWord).join(" ")}`;
    const line = inFolderOf(makefile, asRecipeLine(pinCommand(pin, path.dirname(makefile))));
    return `on a line of its own in ${displayPath(this.cwd, makefile)}, after the command that generates it, run: ${line}`;
  }
}

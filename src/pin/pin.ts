// Keeps generated files migrated, with a `//go:generate` line after the one that generates each.
import path from "node:path";
import { cached } from "../base/cached.js";
import { readFolder } from "../go/packages/folder.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { GENERATE, readDirectives, type Directive } from "./directives/directives.js";
import { PathIndex } from "./directives/path-index.js";
import { kindOf, pinnedFiles } from "./directives/pin-line.js";
import { Makefiles } from "./search/search.js";
import { asGenerated, migratedForm, type GuardForms } from "./migrated.js";
import { Pinner } from "./pinner.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import { readDrafts } from "./read-drafts.js";

export async function pin(inputs: readonly FilePaths[], pinning: Pinning): Promise<Pinned> {
  const { drafts, generated, searched } = readDrafts(inputs, pinning);
  const byFile = new Map(drafts.map((draft) => [draft.place.file, draft]));
  const pinner = new Pinner(byFile, searched, pinning);
  for (const draft of generated) {
    const { place, source } = draft;
    if (pinning.to) draft.source = new SourceFile(await pinning.convert(place, source.source), place.file);
    pinner.pin(draft);
  }
  return pinner.result();
}

/** Reports whether any of the changed files has a migrated guard and no pin, so that regenerating would revert it. */
export function needsPin(changes: readonly PlannedFile[], guards: GuardForms): boolean {
  const pinsByFolder = new Map<string, PathIndex<Directive>>();
  const makefiles = new Makefiles();
  for (const { after, file } of changes) {
    const source = new SourceFile(after, file);
    const form = migratedForm(source, guards);
    if (!form) continue;
    const folder = path.dirname(file);
    if (cached(pinsByFolder, folder, () => pinsIn(folder)).get(file).length > 0) continue;
    if (!makefiles.pinsOf(asGenerated(source)).some((each) => each.form === form)) return true;
  }
  return false;
}

function pinsIn(folder: string): PathIndex<Directive> {
  const pins = new PathIndex<Directive>();
  const candidates = readFolder(folder).filter((member) => member.mentions(GENERATE));
  for (const directive of candidates.flatMap(({ file }) => readDirectives(file)).filter(kindOf)) {
    for (const file of pinnedFiles(directive, folder)) pins.add(file, directive);
  }
  return pins;
}

// Keeps generated files migrated, with a `//go:generate` line after the one that generates each.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { cached } from "../base/cached.js";
import { displayPath, isAbsent } from "../base/files.js";
import { readFolder, type Member } from "../go/packages/folder.js";
import { readBytes } from "../go/packages/read-source.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { GENERATE, readDirectives, type Directive } from "./directives/directives.js";
import { PathIndex } from "./directives/path-index.js";
import { kindOf, pinnedFiles } from "./directives/pin-line.js";
import { PinDraft } from "./draft.js";
import { Makefiles } from "./makefile/make-pins.js";
import { asGenerated, migratedForm, type GuardForms } from "./migrated.js";
import { Pinner } from "./pinner.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { Place, PlannedFile } from "./planned-file.js";
import { PURPOSE } from "./program/companion.js";

export async function pin(inputs: readonly Place[], pinning: Pinning): Promise<Pinned> {
  const named = inputs.flatMap((input) => readDraft(input, pinning) ?? []);
  const generated = named.filter(({ source }) => migratedForm(source, pinning.guards));
  // A generated file that was named outright has its directive in a file that was not.
  const neighbours = neighboursOf(generated, inputs, pinning);
  const holders = neighbours.filter(({ member }) => member.mentions(GENERATE) || member.mentions(PURPOSE));
  const drafts = [...named, ...holders.flatMap(({ place }) => readDraft(place, pinning) ?? [])];

  const byFile = new Map(drafts.map((draft) => [draft.place.file, draft]));
  const pinner = new Pinner(byFile, [...inputs, ...neighbours.map(({ place }) => place)], pinning);
  for (const draft of generated) {
    if (pinning.to) draft.replaceText(await pinning.convert(draft.place, draft.source.source));
    pinner.pin(draft);
  }
  return pinner.result();
}

/** Whether regenerating would bring an old guard back to any of some changed files. */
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
  const holders = readFolder(folder).filter((member) => member.mentions(GENERATE));
  for (const directive of holders.flatMap(({ file }) => readDirectives(file)).filter(kindOf)) {
    for (const file of pinnedFiles(directive, folder)) pins.add(file, directive);
  }
  return pins;
}

/** Nothing for a file that has no directive or migrated guard, and is no companion. */
function readDraft({ path, file }: Place, { planned, guards }: Pinning): PinDraft | undefined {
  const bytes = readBytes({ file });
  const isHolder = bytes.includes(GENERATE) || bytes.includes(PURPOSE);
  if (!isHolder && !bytes.includes("// Code generated ")) return undefined;
  const before = bytes.toString();
  const change = planned(file);
  const draft = new PinDraft({ path, file }, change?.before ?? before, change?.after ?? before, isUtf8(bytes));
  return isHolder || migratedForm(draft.source, guards) ? draft : undefined;
}

/** The other files in the folders of some drafts, apart from the inputs. */
function neighboursOf(
  drafts: readonly PinDraft[],
  inputs: readonly Place[],
  { cwd, isExcluded }: Pinning,
): { member: Member; place: Place }[] {
  const seen = new Set(inputs.map(({ file }) => file));
  const folders = new Set(drafts.map(({ folder }) => folder));
  const members = [...folders].flatMap((folder) => readFolder(folder)).filter((member) => !seen.has(member.path));
  return members
    .map((member) => ({ member, place: { path: displayPath(cwd, member.path), file: member.path } }))
    .filter(({ member, place }) => !isExcluded(place.path) && !isAbsent(place.file) && !member.isLink);
}

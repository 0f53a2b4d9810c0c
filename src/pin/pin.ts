// Keeps generated files migrated, with a `//go:generate` line after the one that generates each.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { displayPath } from "../base/files.js";
import { readFolder } from "../go/packages/folder.js";
import { readBytes } from "../go/packages/read-source.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { GENERATE, readDirectives, type Directive } from "./directives.js";
import { Draft } from "./draft.js";
import { migratedForm, type GuardForms } from "./migrated.js";
import { PathIndex } from "./path-index.js";
import { kindOf, pinnedFiles } from "./pin-line.js";
import { Pinner, type Pinned, type Pinning } from "./pinner.js";
import type { Place, Revision } from "./revision.js";

export async function pin(inputs: readonly Place[], pinning: Pinning): Promise<Pinned> {
  const drafts = readDrafts(inputs, pinning);
  const named = new Set(inputs.map(({ file }) => file));
  const generated = [...drafts.values()].filter(
    ({ place, source }) => named.has(place.file) && migratedForm(source, pinning.guards),
  );
  const pinner = new Pinner(drafts, pinning);
  for (const draft of generated) {
    if (pinning.to) draft.replaceText(await pinning.convert(draft.place, draft.source.source));
    pinner.pin(draft);
  }
  return pinner.result();
}

/** Whether regenerating a changed file would bring its old guard back. */
export function needsPin({ after, file }: Revision, guards: GuardForms): boolean {
  if (!migratedForm(new SourceFile(after, file), guards)) return false;
  const pins = new PathIndex<Directive>();
  for (const member of readFolder(path.dirname(file)).filter((each) => each.mentions(GENERATE))) {
    for (const directive of readDirectives(member.file).filter(kindOf))
      for (const pinned of pinnedFiles(directive, path.dirname(file))) pins.add(pinned, directive);
  }
  return pins.get(file).length === 0;
}

/** The files that have directives or migrated guards. */
function readDrafts(inputs: readonly Place[], { planned, guards, cwd, isExcluded }: Pinning): Map<string, Draft> {
  const drafts = new Map<string, Draft>();
  const folders = new Set<string>();
  const read = ({ path, file }: Place): void => {
    const bytes = readBytes({ file });
    const hasDirectives = bytes.includes(GENERATE);
    if (!hasDirectives && !bytes.includes("// Code generated ")) return;
    const before = bytes.toString();
    const change = planned(file);
    const draft = new Draft({ path, file }, change?.before ?? before, change?.after ?? before, isUtf8(bytes));
    const isMigrated = migratedForm(draft.source, guards) !== undefined;
    if (isMigrated) folders.add(draft.folder);
    if (hasDirectives || isMigrated) drafts.set(file, draft);
  };
  inputs.forEach(read);
  // A generated file that was named outright has its directive in a file that was not.
  const seen = new Set(inputs.map(({ file }) => file));
  for (const member of [...folders].flatMap(readFolder)) {
    if (seen.has(member.path) || !member.mentions(GENERATE)) continue;
    const shown = displayPath(cwd, member.path);
    if (!isExcluded(shown) && !member.isLink) read({ path: shown, file: member.path });
  }
  return drafts;
}

// Reads the files that may contain a pin or be pinned.
import { isUtf8 } from "node:buffer";
import { displayPath, isAbsent } from "../base/files/files.js";
import { readFolder, type Member } from "../go/packages/folder.js";
import { readBytes } from "../go/packages/read-source.js";
import { GENERATE } from "./directives/directives.js";
import { PinDraft } from "./draft.js";
import { migratedForm } from "./migrated.js";
import type { Pinning } from "./pinning.js";
import type { FilePaths } from "./planned-file.js";
import { COMPANION_MARK } from "./program/companion.js";
import { PROGRAM_MARK } from "./program/mark.js";

export interface Drafts {
  readonly drafts: PinDraft[];
  /** The stringer-generated input files whose assertions are migrated. Running stringer again would undo that. */
  readonly generated: PinDraft[];
  /** Every file that was searched for `//go:generate` lines: the input files and their neighbours. */
  readonly searched: FilePaths[];
}

export function readDrafts(inputs: readonly FilePaths[], pinning: Pinning): Drafts {
  const named = inputs.flatMap((input) => readDraft(input, pinning) ?? []);
  const generated = named.filter(({ source }) => migratedForm(source, pinning.guards));
  // If the user named only a generated file, its directive is in a file that is not an input.
  const neighbours = neighboursOf(named, inputs, pinning);
  const candidates = neighbours.filter(({ member }) => member.mentions(GENERATE) || member.mentions(COMPANION_MARK));
  const drafts = [...named, ...candidates.flatMap(({ place }) => readDraft(place, pinning) ?? [])];
  return { drafts, generated, searched: [...inputs, ...neighbours.map(({ place }) => place)] };
}

/** Reads a file for editing `//go:generate` lines. Undefined if it has none and no generator or this tool wrote it. */
export function readDraft({ path, file }: FilePaths, { planned }: Pinning): PinDraft | undefined {
  const bytes = readBytes({ file });
  const isRelevant = [GENERATE, COMPANION_MARK, PROGRAM_MARK].some((mark) => bytes.includes(mark));
  if (!isRelevant && !bytes.includes("// Code generated ")) return undefined;
  const before = bytes.toString();
  const change = planned(file);
  const draft = new PinDraft({ path, file }, change?.before ?? before, change?.after ?? before, isUtf8(bytes));
  return isRelevant || draft.source.isGenerated ? draft : undefined;
}

/** Returns the Go files beside generated files, which may hold their `//go:generate` lines, unless already inputs. */
function neighboursOf(
  drafts: readonly PinDraft[],
  inputs: readonly FilePaths[],
  { cwd, isExcluded }: Pinning,
): { member: Member; place: FilePaths }[] {
  const seen = new Set(inputs.map(({ file }) => file));
  const folders = new Set(drafts.filter(({ source }) => source.isGenerated).map(({ folder }) => folder));
  const members = [...folders].flatMap((folder) => readFolder(folder)).filter((member) => !seen.has(member.path));
  return members
    .map((member) => ({ member, place: { path: displayPath(cwd, member.path), file: member.path } }))
    .filter(({ member, place }) => !isExcluded(place.path) && !isAbsent(place.file) && !member.isLink);
}

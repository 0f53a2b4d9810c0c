// Keeps generated files migrated, with a `//go:generate` line after the one that generates each.
import path from "node:path";
import { memoized } from "../base/cached.js";
import type { Form } from "../codemod/transform-api.js";
import { readFolder } from "../go/packages/folder.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { GENERATE, readDirectives, type Directive } from "./directives/directives.js";
import { Generators, type Generated } from "./directives/generators.js";
import { PathIndex } from "./directives/path-index.js";
import { kindOf, pinnedFiles } from "./directives/pin-line.js";
import { asGenerated, migratedForm, type GuardForms } from "./migrated.js";
import { Pinner } from "./pinner.js";
import type { Pinned, Pinning } from "./pinning.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import { readDrafts } from "./read-drafts.js";
import type { PinSearch } from "./search/search.js";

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

/** Reports whether regenerating a changed file would undo its migration, because nothing reruns the migration. */
export function needsPin(changes: readonly PlannedFile[], guards: GuardForms, search: PinSearch): boolean {
  const directivesOf = memoized(directivesIn);
  const withoutDirective: { generated: Generated; form: Form; before: string }[] = [];
  for (const { before, after, file } of changes) {
    const source = new SourceFile(after, file);
    const form = migratedForm(source, guards);
    if (!form) continue;
    const { pins, generators } = directivesOf(path.dirname(file));
    if (pins.get(file).length > 0) continue;
    const generated = asGenerated(source);
    if (generators.of(generated).size > 0) return true;
    withoutDirective.push({ generated, form, before });
  }
  // Searching reads the whole repository, so it comes last.
  return withoutDirective.some(({ generated, form, before }) => {
    // `convert` has a finding of its own for a pin that keeps the file's old form.
    const forms = [form, migratedForm(new SourceFile(before, generated.path), guards) ?? form];
    return !search.pinsOf(generated).some((each) => forms.includes(each.form!));
  });
}

function directivesIn(folder: string): { pins: PathIndex<Directive>; generators: Generators<Directive> } {
  const pins = new PathIndex<Directive>();
  const generators = new Generators<Directive>();
  const candidates = readFolder(folder).filter((member) => member.mentions(GENERATE));
  for (const directive of candidates.flatMap(({ file }) => readDirectives(file))) {
    if (kindOf(directive)) for (const file of pinnedFiles(directive)) pins.add(file, directive);
    else generators.add(directive.words, folder, directive);
  }
  return { pins, generators };
}

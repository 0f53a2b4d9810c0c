// Keeps generated files migrated, with a `//go:generate stringer-migrate` line after the one that generates each.
// Users keep these lines in their repositories, so every form ever written must go on working.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { MigrateError } from "../base/errors.js";
import { displayPath } from "../base/files.js";
import { asShellWord, lineEndingAt, nextLineStart } from "../base/text.js";
import type { Finding } from "../codemod/findings.js";
import type { Form } from "../codemod/transform-api.js";
import { readFolder } from "../go/packages/folder.js";
import { readBytes } from "../go/packages/read-source.js";
import { generatedBy } from "../go/syntax/outline.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { asDirectiveWord, GENERATE, readDirectives, type Directive } from "./directives.js";
import { commandName, generates } from "./generators.js";

export interface Place {
  /** As shown to the user. */
  readonly path: string;
  readonly file: string;
}

export interface Revision extends Place {
  readonly before: string;
  readonly after: string;
}

/** The form of the migrated guard in a function's text, if it has one. */
type FormOf = (text: string) => Form | undefined;

export interface Pinning {
  readonly cwd: string;
  readonly includeGenerated: boolean;
  /** The form, if the user named one. Otherwise a file that is already migrated keeps its own. */
  readonly to: Form | undefined;
  readonly isExcluded: (path: string) => boolean;
  readonly formOf: FormOf;
  /** What the transforms made of a file, if they changed it. */
  readonly planned: (file: string) => Revision | undefined;
  /** A generated file's text with its guards in the form `to`. */
  readonly convert: (place: Place, text: string) => Promise<string>;
}

/** A file's text as the plan leaves it. */
interface Draft {
  readonly input: Place;
  readonly before: string;
  readonly isValid: boolean;
  /** The form of its guards before pinning, if it is generated and has migrated ones. */
  readonly migrated: Form | undefined;
  after: string;
}

const COMMAND = "stringer-migrate";

/** The files that pinning changes, and a finding for each generated file that cannot have a pin. */
export async function pin(
  inputs: readonly Place[],
  pinning: Pinning,
): Promise<{ changes: Revision[]; findings: (Finding & Place)[] }> {
  const findings: (Finding & Place)[] = [];
  const changes: Revision[] = [];
  const drafts = new Map<string, Draft>();
  const open = (input: Place): void => {
    if (drafts.has(input.file)) return;
    const bytes = readBytes(input);
    const hasDirectives = bytes.includes(GENERATE);
    if (!hasDirectives && !bytes.includes("// Code generated ")) return;
    const change = pinning.planned(input.file);
    const before = change?.before ?? bytes.toString();
    const after = change?.after ?? before;
    const migrated = migratedForm(new SourceFile(after, input.file), pinning.formOf);
    if (hasDirectives || migrated) drafts.set(input.file, { input, before, after, migrated, isValid: isUtf8(bytes) });
  };
  inputs.forEach(open);
  const generated = [...drafts.values()].filter(({ migrated }) => migrated);
  // A generated file that was named outright has its directive in a file that was not.
  for (const folder of new Set(generated.map(({ input }) => path.dirname(input.file)))) {
    for (const member of readFolder(folder).filter((each) => each.mentions(GENERATE))) {
      const shown = displayPath(pinning.cwd, member.path);
      if (!pinning.isExcluded(shown) && !member.isLink) open({ path: shown, file: member.path });
    }
  }
  // A line added to a generated file would be lost with the next run of its generator.
  const holders = [...drafts.values()]
    .filter((draft) => generatedBy(fileOf(draft).header) === undefined)
    .map((draft) => ({ draft, directives: readDirectives(fileOf(draft)) }));

  for (const draft of generated) {
    const { input } = draft;
    if (pinning.to) draft.after = await pinning.convert(input, draft.after);
    const file = fileOf(draft);
    const form = pinning.to ?? draft.migrated!;
    const flags = ["--write", "--quiet", "--to", form, ...(pinning.includeGenerated ? ["--include-generated"] : [])];
    const owners = holders.filter((each) => generatorOf(file, each.draft.input.file, each.directives));
    for (const { draft: holder } of owners) {
      const updates = pinning.to !== undefined || draft.after !== draft.before;
      holder.after = withPin(fileOf(holder), file, flags, updates ? form : undefined);
    }
    if (owners.length > 0) continue;
    const command = [COMMAND, ...flags, asShellWord(asOperand(input.path))].join(" ");
    const message = `no //go:generate line that writes this file was found; after the command that generates it, run: ${command}`;
    findings.push({ file: input.file, path: input.path, line: 1, column: 1, code: "unpinned", message });
  }

  for (const { input, before, after, isValid } of drafts.values()) {
    if (after === before) continue;
    if (!isValid)
      throw new MigrateError("the file is not valid UTF-8, which Go source must be; convert it", input.path);
    changes.push({ ...input, before, after });
  }
  return { changes, findings };
}

/** Whether regenerating a changed file would bring its old guard back. */
export function needsPin({ after, file }: Revision, formOf: FormOf): boolean {
  const generated = new SourceFile(after, file);
  if (!migratedForm(generated, formOf)) return false;
  return !readFolder(path.dirname(file)).some(
    (member) => member.mentions(COMMAND) && readDirectives(member.file).some((each) => pins(each, member.path, file)),
  );
}

function fileOf({ after, input }: Draft): SourceFile {
  return new SourceFile(after, input.file);
}

/** The form of the guards in a generated file, if it has any that are migrated. */
function migratedForm(file: SourceFile, formOf: FormOf): Form | undefined {
  if (generatedBy(file.header) === undefined || !file.source.includes("struct{}")) return undefined;
  const functions = file.declarations
    .filter(({ keyword }) => keyword === "func")
    .map(({ start, end }) => file.source.slice(start, end));
  return (["map", "array"] as const).find((form) => functions.some((text) => formOf(text) === form));
}

function generatorOf(file: SourceFile, holder: string, directives: readonly Directive[]): Directive | undefined {
  const generated = { path: file.path!, header: generatedBy(file.header)! };
  return directives.findLast((each) => !isPin(each) && generates(each.words, path.dirname(holder), generated));
}

function isPin({ words }: Directive): boolean {
  return words.some((word) => commandName(word) === COMMAND);
}

function pins(directive: Directive, holder: string, file: string): boolean {
  return isPin(directive) && directive.words.some((word) => path.resolve(path.dirname(holder), word) === file);
}

/** The holder's text with a pin after the generator. A pin that is there already has only its form changed, to `form`. */
function withPin(holder: SourceFile, file: SourceFile, flags: readonly string[], form: Form | undefined): string {
  const { source } = holder;
  const directives = readDirectives(holder);
  const generator = generatorOf(file, holder.path!, directives)!;
  const existing = directives.findLast((each) => pins(each, holder.path!, file.path!));
  if (existing && existing.start > generator.start) {
    const line = source.slice(existing.start, existing.end);
    return source.slice(0, existing.start) + (form ? withForm(line, form) : line) + source.slice(existing.end);
  }
  const operand = asDirectiveWord(asOperand(displayPath(path.dirname(holder.path!), file.path!)));
  const ending = lineEndingAt(source, generator.end);
  // The go command rejects a directive on a last line that has no line end.
  const pinned =
    source.slice(0, generator.end) +
    ending +
    [GENERATE, COMMAND, ...flags, operand].join(" ") +
    (source.slice(generator.end) || ending);
  // A pin above its generator runs too early to do anything.
  return existing ? pinned.slice(0, existing.start) + pinned.slice(nextLineStart(pinned, existing.end)) : pinned;
}

/** A pin with no `--to` already means the array form. */
function withForm(line: string, form: Form): string {
  const spelt = /(\s--to[=\s]\s*)(?:array|map)\b/;
  if (spelt.test(line)) return line.replace(spelt, `$1${form}`);
  return form === "map" ? line.replace(/\s(?:--write|-w)(?=\s|$)/, "$& --to map") : line;
}

function asOperand(file: string): string {
  return file.startsWith("-") ? `./${file}` : file;
}

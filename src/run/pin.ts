// Keeps generated files migrated, with a `//go:generate stringer-migrate` line after the one that generates each.
// Users keep these lines in their repositories, so every form ever written must go on working.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import type { Form } from "../codemod/api.js";
import { asDirectiveWord, GENERATE, readDirectives, type Directive } from "../go/directives.js";
import { MigrateError } from "../go/errors.js";
import { readFolder } from "../go/folder.js";
import { commandName, generates } from "../go/generators.js";
import { generatedBy } from "../go/outline.js";
import { SourceFile } from "../go/source-file.js";
import { lineEndingAt, nextLineStart } from "../go/text.js";
import { guardForm } from "./built-ins.js";
import type { Exclusion } from "./discover.js";
import { displayPath, type Change, type Input, type Outcome } from "./model.js";
import { Planner, type Settings } from "./planner.js";
import { readBytes } from "./read.js";

export interface Pinning {
  readonly settings: Settings;
  /** The form, if the user named one. Otherwise a file that is already migrated keeps its own. */
  readonly to: Form | undefined;
  readonly isExcluded: Exclusion;
}

/** A file's text as the plan leaves it. */
interface Draft {
  readonly input: Input;
  readonly before: string;
  readonly isValid: boolean;
  /** The form of its guards before pinning, if it is generated and has migrated ones. */
  readonly migrated: Form | undefined;
  after: string;
}

const COMMAND = "stringer-migrate";
const MIGRATED: Readonly<Record<Form, RegExp>> = {
  array: /[\n{;]\s*var _ \[0\]struct\{\} = \[/,
  map: /[\n{;]\s*_ = map\[bool\]struct\{\}\{/,
};

/** The outcomes with the pins added to their changes, and a finding for each generated file that cannot have one. */
export async function pin(
  inputs: readonly Input[],
  outcomes: readonly Outcome[],
  pinning: Pinning,
): Promise<Outcome[]> {
  const result = new Map(outcomes.map((outcome) => [outcome.input.file, outcome]));
  const drafts = new Map<string, Draft>();
  const open = (input: Input): void => {
    if (drafts.has(input.file)) return;
    const bytes = readBytes(input);
    const hasDirectives = bytes.includes(GENERATE);
    if (!hasDirectives && !bytes.includes("// Code generated ")) return;
    const change = result.get(input.file)?.change;
    const before = change?.before ?? bytes.toString();
    const after = change?.after ?? before;
    const migrated = migratedForm(new SourceFile(after, input.file));
    if (hasDirectives || migrated) drafts.set(input.file, { input, before, after, migrated, isValid: isUtf8(bytes) });
  };
  inputs.forEach(open);
  const generated = [...drafts.values()].filter(({ migrated }) => migrated);
  // A generated file that was named outright has its directive in a file that was not.
  for (const folder of new Set(generated.map(({ input }) => path.dirname(input.file)))) {
    for (const member of readFolder(folder).filter((each) => each.mentions(GENERATE))) {
      const shown = displayPath(pinning.settings.cwd, member.path);
      if (!pinning.isExcluded(shown) && !member.isLink) open({ path: shown, file: member.path, location: member.path });
    }
  }
  // A line added to a generated file would be lost with the next run of its generator.
  const holders = [...drafts.values()]
    .filter((draft) => generatedBy(fileOf(draft).header) === undefined)
    .map((draft) => ({ draft, directives: readDirectives(fileOf(draft)) }));

  for (const draft of generated) {
    const { input } = draft;
    if (pinning.to) draft.after = await inForm(draft, pinning.settings);
    const file = fileOf(draft);
    const form = pinning.to ?? draft.migrated!;
    const flags = [
      "--write",
      "--quiet",
      "--to",
      form,
      ...(pinning.settings.options.includeGenerated ? ["--include-generated"] : []),
    ];
    const owners = holders.filter((each) => generatorOf(file, each.draft.input.file, each.directives));
    for (const { draft: holder } of owners) {
      const updates = pinning.to !== undefined || draft.after !== draft.before;
      holder.after = withPin(fileOf(holder), file, flags, updates ? form : undefined);
    }
    if (owners.length > 0) continue;
    const command = [COMMAND, ...flags, asShellWord(asOperand(input.path))].join(" ");
    const message = `no //go:generate line that writes this file was found; after the command that generates it, run: ${command}`;
    const outcome = result.get(input.file);
    result.set(input.file, {
      ...outcome,
      input,
      findings: [...(outcome?.findings ?? []), { path: input.path, line: 1, column: 1, code: "unpinned", message }],
    });
  }

  for (const { input, before, after, isValid } of drafts.values()) {
    if (after === before) continue;
    if (!isValid)
      throw new MigrateError("the file is not valid UTF-8, which Go source must be; convert it", input.path);
    result.set(input.file, { ...result.get(input.file), input, change: { ...input, before, after } });
  }
  return [...result.values()];
}

/** Whether regenerating a changed file would bring its old guard back. */
export function needsPin({ after, file }: Change): boolean {
  const generated = new SourceFile(after, file);
  if (!migratedForm(generated)) return false;
  return !readFolder(path.dirname(file)).some(
    (member) => member.mentions(COMMAND) && readDirectives(member.file).some((each) => pins(each, member.path, file)),
  );
}

function fileOf({ after, input }: Draft): SourceFile {
  return new SourceFile(after, input.file);
}

/** The form of the guards in a generated file, if it has any that are migrated. */
function migratedForm(file: SourceFile): Form | undefined {
  if (generatedBy(file.header) === undefined || !/struct\{\}(?: = \[|\{)/.test(file.source)) return undefined;
  const functions = file.declarations
    .filter(({ keyword }) => keyword === "func")
    .map(({ start, end }) => file.source.slice(start, end));
  return (["map", "array"] as const).find((form) => functions.some((text) => MIGRATED[form].test(text)));
}

async function inForm({ input, after }: Draft, settings: Settings): Promise<string> {
  const planner = new Planner([{ name: "--pin", transform: guardForm }], settings);
  const outcome = await planner.plan({ ...input, bytes: Buffer.from(after) });
  if (outcome?.error) throw new MigrateError(outcome.error.message, input.path);
  return outcome?.change?.after ?? after;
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

function asShellWord(text: string): string {
  return /^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

import path from "node:path";
import MagicString from "magic-string";
import { MigrateError } from "../base/errors.js";
import { lineEndingAt, nextLineStart, type Span } from "../base/text/text.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { readDirectives, type Directive } from "./directives/directives.js";
import type { FilePaths, PlannedFile } from "./planned-file.js";
import { withPlusBuild } from "./program/plus-build.js";

/** A Go file's text after the transforms, with the edits to its `//go:generate` lines that are yet to be applied. */
export class PinDraft {
  readonly partners = new Set<string>();
  program: string | undefined;
  /** True for a file like api_pin.go, made to hold a `//go:generate` line that would be erased in generated api.go. */
  isCompanion = false;
  /** The new line for each directive that is to be rewritten, or null for one that is to be removed. */
  readonly replaced = new Map<Directive, string | null>();
  /** The lines to add after each directive. Lines under the key undefined go at the end of the file. */
  private readonly added = new Map<Directive | undefined, Set<string>>();
  /** The file after the transforms. Do not replace it while `//go:generate` edits, which point into it, are pending. */
  source: SourceFile;
  #directives: readonly Directive[] | undefined;

  constructor(
    readonly place: FilePaths,
    /** The text on disk, or undefined if the file does not exist yet. */
    readonly before: string | undefined,
    text: string,
    private readonly isValid = true,
  ) {
    this.source = new SourceFile(text, place.file);
  }

  get folder(): string {
    return path.dirname(this.place.file);
  }

  get directives(): readonly Directive[] {
    return (this.#directives ??= readDirectives(this.source));
  }

  lineOf(directive: Directive): string {
    return this.replaced.get(directive) ?? this.source.source.slice(directive.start, directive.end);
  }

  add(line: string, after?: Directive): void {
    this.added.set(after, (this.added.get(after) ?? new Set<string>()).add(line));
  }

  revision(): PlannedFile | undefined {
    const { place, before, program } = this;
    const after = this.isCompanion ? withPlusBuild(this.render(), place.file) : this.render();
    if (after === before) return undefined;
    if (!this.isValid)
      throw new MigrateError("the file is not valid UTF-8, which Go source must be; convert it", place.path);
    return {
      ...place,
      before: before ?? "",
      after,
      isNew: before === undefined,
      partners: [...this.partners],
      program,
    };
  }

  private render(): string {
    const { source } = this.source;
    const text = new MagicString(source);
    for (const directive of this.directives) {
      if (this.replaced.has(directive) || this.added.has(directive)) this.edit(text, directive);
    }
    for (const { start, end } of this.unusedDefinitions()) text.remove(start, nextLineStart(source, end));
    const ending = lineEndingAt(source, source.length);
    const lastLines = [...(this.added.get(undefined) ?? [])];
    if (lastLines.length > 0 && text.lastChar() !== "\n") text.append(ending);
    for (const line of lastLines) text.append(line + ending);
    return text.toString();
  }

  /** Returns the spans of the `//go:generate -command` lines that define a now unused alias for this tool. */
  private unusedDefinitions(): Span[] {
    const kept = this.directives.filter((directive) => this.replaced.get(directive) !== null);
    const inUse = new Set(kept.map(({ definition }) => definition));
    const ofPins = this.directives.flatMap(({ definition }) => definition ?? []).filter((span) => !inUse.has(span));
    return ofPins.filter(({ start, end }) => /fixguards|stringer-migrate/.test(this.source.source.slice(start, end)));
  }

  private edit(text: MagicString, directive: Directive): void {
    const { source } = this.source;
    const { start, end } = directive;
    const next = nextLineStart(source, end);
    const ending = lineEndingAt(source, end);
    const replacement = this.replaced.get(directive);
    if (replacement === null) text.remove(start, next);
    else {
      if (replacement !== undefined) text.update(start, end, replacement);
      // The go command rejects a directive on a last line that has no line end.
      if (next === end) text.appendLeft(end, ending);
    }
    for (const line of this.added.get(directive) ?? []) text.appendLeft(next, line + ending);
  }
}

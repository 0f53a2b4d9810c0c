import path from "node:path";
import MagicString from "magic-string";
import { MigrateError } from "../base/errors.js";
import { lineEndingAt, nextLineStart, type Span } from "../base/text/text.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { readDirectives, type Directive } from "./directives/directives.js";
import type { Place, PlannedFile } from "./planned-file.js";
import { withPlusBuild } from "./program/plus-build.js";

/** A file that pinning may change, with its text as the plan leaves it. */
export class PinDraft {
  readonly partners = new Set<string>();
  program: string | undefined;
  /** Whether it is a companion that a pin relies on. */
  isCompanion = false;
  /** Lines that are to be rewritten, or with null removed. */
  readonly replaced = new Map<Directive, string | null>();
  /** Lines to add after a directive, or with undefined at the end. */
  private readonly added = new Map<Directive | undefined, Set<string>>();
  #source: SourceFile;
  #directives: readonly Directive[] | undefined;

  constructor(
    readonly place: Place,
    /** Nothing for a file that does not exist yet. */
    readonly before: string | undefined,
    text: string,
    private readonly isValid = true,
  ) {
    this.#source = new SourceFile(text, place.file);
  }

  get source(): SourceFile {
    return this.#source;
  }

  get folder(): string {
    return path.dirname(this.place.file);
  }

  get directives(): readonly Directive[] {
    return (this.#directives ??= readDirectives(this.#source));
  }

  /** For a generated file, before any line is edited. */
  replaceText(text: string): void {
    this.#source = new SourceFile(text, this.place.file);
  }

  /** A directive's line as the edits so far leave it. */
  lineOf(directive: Directive): string {
    return this.replaced.get(directive) ?? this.#source.source.slice(directive.start, directive.end);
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
    const { source } = this.#source;
    const text = new MagicString(source);
    for (const directive of this.directives) {
      if (this.replaced.has(directive) || this.added.has(directive)) this.edit(text, directive);
    }
    for (const { start, end } of this.idleDefinitions()) text.remove(start, nextLineStart(source, end));
    const ending = lineEndingAt(source, source.length);
    const lastLines = [...(this.added.get(undefined) ?? [])];
    if (lastLines.length > 0 && text.lastChar() !== "\n") text.append(ending);
    for (const line of lastLines) text.append(line + ending);
    return text.toString();
  }

  /** The `-command` lines that served only pins which are removed. */
  private idleDefinitions(): Span[] {
    const kept = this.directives.filter((directive) => this.replaced.get(directive) !== null);
    const inUse = new Set(kept.map(({ definition }) => definition));
    const ofPins = this.directives.flatMap(({ definition }) => definition ?? []).filter((span) => !inUse.has(span));
    return ofPins.filter(({ start, end }) => /fixguards|stringer-migrate/.test(this.#source.source.slice(start, end)));
  }

  private edit(text: MagicString, directive: Directive): void {
    const { source } = this.#source;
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

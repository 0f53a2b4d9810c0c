import path from "node:path";
import { MigrateError } from "../base/errors.js";
import { lineEndingAt, nextLineStart } from "../base/text.js";
import { SourceFile } from "../go/syntax/source-file.js";
import { readDirectives, type Directive } from "./directives.js";
import type { Place, Revision } from "./revision.js";

/** A file that pinning may change, with its text as the plan leaves it. */
export class Draft {
  readonly partners = new Set<string>();
  program: string | undefined;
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

  /** For a generated file, in which no line is ever edited. */
  replaceText(text: string): void {
    this.#source = new SourceFile(text, this.place.file);
  }

  add(line: string, after?: Directive): void {
    this.added.set(after, (this.added.get(after) ?? new Set<string>()).add(line));
  }

  revision(): Revision | undefined {
    const { place, before, program } = this;
    const after = this.render();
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
    let [text, copied] = ["", 0];
    for (const directive of this.directives.filter((each) => this.replaced.has(each) || this.added.has(each))) {
      const { start, end } = directive;
      const own = this.replaced.has(directive) ? this.replaced.get(directive) : source.slice(start, end);
      const lines = [own ?? [], ...(this.added.get(directive) ?? [])].flat();
      // The go command rejects a directive on a last line that has no line end.
      text += source.slice(copied, start) + lines.map((line) => line + lineEndingAt(source, end)).join("");
      copied = nextLineStart(source, end);
    }
    text += source.slice(copied);
    const ending = lineEndingAt(source, source.length);
    for (const line of this.added.get(undefined) ?? []) text += (text.endsWith("\n") ? "" : ending) + line + ending;
    return text;
  }
}

import { addTo } from "../../../base/lists.js";
import { firstIndex, type Span } from "../../../base/text/text.js";
import { codeTokens, type Token } from "../../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";

/** The tokens of one top-level declaration. */
export class Tokens {
  #offsets: Map<string, number[]> | undefined;

  private constructor(private readonly all: readonly Token[]) {}

  static around({ file, start }: SyntaxNode): Tokens {
    return file.memoize(Tokens.#of, file.nodeOf(file.declarationAt(start)!));
  }

  static #of(declaration: SyntaxNode): Tokens {
    return new Tokens(codeTokens(declaration.file.source, declaration));
  }

  at(index: number): Token | undefined {
    return this.all[index];
  }

  indexAt(offset: number): number {
    return firstIndex(this.all, ({ start }) => start >= offset);
  }

  textsIn({ start, end }: Span): string[] {
    return this.all.slice(this.indexAt(start), this.indexAt(end)).map(({ text }) => text);
  }

  areEqual(a: Span, b: Span): boolean {
    const first = this.indexAt(a.start);
    const second = this.indexAt(b.start);
    const length = this.indexAt(a.end) - first;
    if (length !== this.indexAt(b.end) - second) return false;
    for (let at = 0; at < length; at++) if (this.all[first + at]!.text !== this.all[second + at]!.text) return false;
    return true;
  }

  /** Returns the offset of the first token with a given text at or after `from`, or undefined if there is none. */
  next(text: string, from: number): number | undefined {
    this.#offsets ??= this.#offsetsByText();
    const offsets = this.#offsets.get(text) ?? [];
    return offsets[firstIndex(offsets, (offset) => offset >= from)];
  }

  #offsetsByText(): Map<string, number[]> {
    const offsets = new Map<string, number[]>();
    for (const { text, start } of this.all) addTo(offsets, text, start);
    return offsets;
  }
}

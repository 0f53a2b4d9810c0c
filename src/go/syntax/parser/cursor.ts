// The parser is recursive descent over the grammar in the Go specification, in layers that each extend the one
// before: this cursor, then types, expressions, statements and declarations. Like go/parser it reads types and
// values alike wherever both are allowed, and leaves it to the type checker to reject the wrong one.
import type { Span } from "../../../base/text/text.js";
import { isWellFormed } from "../literals.js";
import type { NodeType } from "../public-node.js";
import { Scanner, type Token } from "../scanner.js";
import type { SourceFile } from "../source-file.js";
import { SyntaxNode } from "../syntax-node.js";

/** Thrown at the first token that the grammar does not allow. Not an `Error`, since capturing a stack is slow. */
export class Unexpected {
  constructor(readonly offset: number) {}
}

/** A node's parts in source order, with undefined for an optional part that is absent. */
export type Parts = readonly (SyntaxNode | undefined)[];

/** The values of `token` for a name, a number, a string or rune, and the end of the text. */
export const [NAME, NUMBER, STRING, END] = ["<name>", "<number>", "<string>", "<end>"] as const;

export abstract class Cursor {
  /** The current token: the text of an operator or keyword, or else `NAME`, `NUMBER`, `STRING` or `END`. */
  protected token = "";
  /** The offset at which the last consumed token ends. */
  protected passed = 0;
  /** Whether the parser is between `if`, `for` or `switch` and its block, where `T{` does not start a literal. */
  protected inHeader = false;
  protected readonly comments: Span[] = [];
  /** The nodes that could be types or values until their names are resolved, inner nodes before outer ones. */
  protected readonly undecided: SyntaxNode[] = [];
  protected readonly source: string;
  protected scanner: Scanner;

  constructor(
    protected readonly file: SourceFile,
    span: Span,
    /** Whether the text is a pattern, where `$` starts a placeholder that may replace more than a name. */
    protected readonly isPattern: boolean,
  ) {
    this.source = file.source.slice(0, span.end);
    this.scanner = new Scanner(this.source, span.start);
    this.advance();
  }

  protected get start(): number {
    return this.scanner.start;
  }

  protected advance(): void {
    const { scanner } = this;
    // An automatically inserted semicolon is empty.
    if (scanner.end > scanner.start) this.passed = scanner.end;
    let kind = scanner.next();
    for (; kind === "comment"; kind = scanner.next()) {
      if (!isWellFormed(kind, scanner.text)) this.fail();
      this.file.countNodes(1);
      this.comments.push({ start: scanner.start, end: scanner.end });
    }
    if (kind === "operator" || kind === "keyword") this.token = scanner.text;
    else if (kind === "terminator") this.token = ";";
    else if (kind === undefined) this.token = END;
    else {
      if (!isWellFormed(kind, scanner.text) && !(kind === "name" && this.isPattern)) this.fail();
      this.token = kind === "name" ? NAME : kind === "number" ? NUMBER : STRING;
    }
  }

  protected at(token: string): boolean {
    return this.token === token;
  }

  protected atString(): boolean {
    return this.token === STRING && this.source[this.start] !== "'";
  }

  protected accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  protected expect(token: string): void {
    if (!this.accept(token)) this.fail();
  }

  protected fail(offset = this.start): never {
    throw new Unexpected(offset);
  }

  /** Looks at the token after the current one or, if the current one is an opening bracket, after its closer. */
  protected peek(): Pick<Token, "text"> & { readonly isName: boolean } {
    const scanner = this.scanner.copy();
    if (scanner.atOpener()) scanner.skipBrackets();
    const kind = scanner.nextCode();
    return { text: kind === "terminator" ? ";" : scanner.text, isName: kind === "name" };
  }

  /** Returns the result of `read`, or false if it hits a syntax error, and then rewinds to the current token. */
  protected looksLike(read: () => boolean): boolean {
    const { scanner, token, passed, inHeader } = this;
    const commentCount = this.comments.length;
    const undecidedCount = this.undecided.length;
    this.scanner = scanner.copy();
    try {
      return read();
    } catch (error) {
      if (error instanceof Unexpected) return false;
      throw error;
    } finally {
      Object.assign(this, { scanner, token, passed, inHeader });
      this.comments.length = commentCount;
      this.undecided.length = undecidedCount;
    }
  }

  protected leaf(type: NodeType): SyntaxNode {
    const node = new SyntaxNode(this.file, type, this.start, this.scanner.end);
    this.advance();
    return node;
  }

  protected name(type: NodeType): SyntaxNode {
    return this.token === NAME ? this.leaf(type) : this.fail();
  }

  protected names(type: NodeType): SyntaxNode[] {
    const names = [this.name(type).in("name")];
    while (this.accept(",")) names.push(this.name(type).in("name"));
    return names;
  }

  /** Creates a node that spans from `start` to `end`, by default the end of the last consumed token. */
  protected node(type: NodeType, start: number, parts: Parts, end = this.passed): SyntaxNode {
    const present = parts.includes(undefined) ? parts.filter((part) => part !== undefined) : parts;
    // The copy has no spare capacity. And if V8 sees the arrays of one literal survive, it makes later ones in the old
    // generation, where each would keep its whole tree alive until a full collection.
    return new SyntaxNode(this.file, type, start, end).adopt(present.slice() as SyntaxNode[]);
  }

  protected around(type: NodeType, parts: readonly SyntaxNode[]): SyntaxNode {
    return this.node(type, parts[0]!.start, parts, parts.at(-1)!.end);
  }

  /** Parses a list of elements in brackets. The separator is optional before the closing bracket. */
  protected list<T>(opener: string, separator: string, closer: string, element: (index: number) => T): T[] {
    const { inHeader } = this;
    const elements: T[] = [];
    this.expect(opener);
    this.inHeader = false;
    while (this.token !== closer) {
      elements.push(element(elements.length));
      if (!this.accept(separator)) break;
    }
    this.inHeader = inHeader;
    this.expect(closer);
    return elements;
  }

  /** Calls `read` for code inside brackets, where `T{` starts a literal even in the header of an `if` or `for`. */
  protected nested<T>(read: () => T): T {
    const { inHeader } = this;
    this.inHeader = false;
    const result = read();
    this.inHeader = inHeader;
    return result;
  }

  /** In a pattern, consumes and returns a placeholder like `$X` if the token after it is one of `followers`. */
  protected placeholder(...followers: string[]): SyntaxNode | undefined {
    const isPlaceholder = this.isPattern && this.source[this.start] === "$" && followers.includes(this.peek().text);
    return isPlaceholder ? this.leaf("run") : undefined;
  }

  protected atSequence(): boolean {
    return this.isPattern && this.source.startsWith("$$$", this.start);
  }
}

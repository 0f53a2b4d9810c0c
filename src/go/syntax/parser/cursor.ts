// The parser is recursive descent over the grammar in the Go specification, in layers that each extend the one
// before: this cursor, then types, expressions, statements and declarations. Like go/parser it reads types and
// values alike wherever both can stand, and leaves it to the type checker to reject the wrong one.
import type { Span } from "../../../base/text/text.js";
import { isWellFormed } from "../literals.js";
import type { NodeType } from "../public-node.js";
import { Scanner, type Token } from "../scanner.js";
import type { SourceFile } from "../source-file.js";
import { SyntaxNode } from "../syntax-node.js";

/** Thrown at the first token that cannot stand where it does. It is not an `Error`, whose stack costs time. */
export class Unexpected {
  constructor(readonly offset: number) {}
}

/** A node's parts in order. Those that are missing are left out. */
export type Parts = readonly (SyntaxNode | undefined)[];

/** These stand for tokens whose text varies. No operator or keyword is spelt like them. */
export const [NAME, NUMBER, STRING, END] = ["<name>", "<number>", "<string>", "<end>"] as const;

export abstract class Cursor {
  /** The text of the current operator or keyword, or one of the constants above. */
  protected token = "";
  /** Where the last token that was passed ends. */
  protected passed = 0;
  /** Between `if`, `for` or `switch` and its block, where `T{` does not start a literal. */
  protected inHeader = false;
  protected readonly comments: Span[] = [];
  /** The nodes that only their names can tell from another reading, each after those that it holds. */
  protected readonly undecided: SyntaxNode[] = [];
  protected readonly source: string;
  protected scanner: Scanner;

  constructor(
    protected readonly file: SourceFile,
    span: Span,
    /** In a pattern, a `$` starts a placeholder, which may stand for more than a name. */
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
    // A semicolon that the language inserts takes no room.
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

  /** A string, and not a rune. */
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

  /** The token after this one, or after the brackets that this one opens. */
  protected peek(): Pick<Token, "text"> & { readonly isName: boolean } {
    const scanner = this.scanner.copy();
    if (scanner.atOpener()) scanner.skipBrackets();
    const kind = scanner.nextCode();
    return { text: kind === "terminator" ? ";" : scanner.text, isName: kind === "name" };
  }

  /** Reads ahead to settle an ambiguity, and then goes back. Text that does not parse counts as a no. */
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

  /** A node of the current token alone. */
  protected leaf(type: NodeType): SyntaxNode {
    const node = new SyntaxNode(this.file, type, this.start, this.scanner.end);
    this.advance();
    return node;
  }

  protected name(type: NodeType): SyntaxNode {
    return this.token === NAME ? this.leaf(type) : this.fail();
  }

  /** One or more names with commas between them, for a `name` field. */
  protected names(type: NodeType): SyntaxNode[] {
    const names = [this.name(type).in("name")];
    while (this.accept(",")) names.push(this.name(type).in("name"));
    return names;
  }

  /** A node from `start` to the end of the last token passed. */
  protected node(type: NodeType, start: number, parts: Parts, end = this.passed): SyntaxNode {
    const present = parts.includes(undefined) ? parts.filter((part) => part !== undefined) : parts;
    return new SyntaxNode(this.file, type, start, end).adopt(present as readonly SyntaxNode[]);
  }

  /** A node with no text beyond that of its parts. */
  protected around(type: NodeType, parts: readonly SyntaxNode[]): SyntaxNode {
    return this.node(type, parts[0]!.start, parts, parts.at(-1)!.end);
  }

  /** What stands in a pair of brackets. The separator may be left out before the closing one. */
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

  /** Reads inside brackets, where a literal needs no parentheses even in a header. */
  protected nested<T>(read: () => T): T {
    const { inHeader } = this;
    this.inHeader = false;
    const result = read();
    this.inHeader = inHeader;
    return result;
  }

  /** In a pattern, a placeholder that is followed by one of these tokens and so stands for a whole element. */
  protected hole(...followers: string[]): SyntaxNode | undefined {
    const isHole = this.isPattern && this.source[this.start] === "$" && followers.includes(this.peek().text);
    return isHole ? this.leaf("run") : undefined;
  }

  protected atRun(): boolean {
    return this.isPattern && this.source.startsWith("$$$", this.start);
  }
}

import { dirname } from "node:path";
import { cached } from "../../base/cached.js";
import { MigrateError } from "../../base/errors.js";
import { BOM, byStart, firstIndex, spanAt, type Position, type Span } from "../../base/text/text.js";
import { TimeBudget } from "../../base/time-limit.js";
import { bytesPerCharacter, checkHeldNodes, checkNodeCount, exceededLimit, roomForText } from "./limits.js";
import {
  generatedBy,
  outline,
  readHeader,
  readImports,
  type Declaration,
  type Header,
  type Import,
  type Outline,
} from "./outline.js";
import { parseDeclaration } from "./parser/declarations.js";
import { Scanner } from "./scanner.js";
import { LazyNode, SyntaxNode } from "./syntax-node.js";
import { decide, type MeaningOf } from "./type-or-value.js";

/** The memory that a top-level declaration takes, parsed or not, measured in syntax nodes. */
const NODES_PER_DECLARATION = 4;
/** The memory that a comment between declarations takes, measured in syntax nodes. */
const NODES_PER_COMMENT = 2;
/** For the memory estimate, how often a parsed declaration's text is copied: once to edit it, once to format it. */
const COPIES_OF_PARSED_TEXT = 2;

/** The text of one Go file, with its header, imports and syntax trees, each computed on first use. */
export class SourceFile {
  readonly root: SyntaxNode;
  readonly folder: string | undefined;
  /** The declarations that have failed to parse so far, each with the offset of its error. */
  readonly errors = new Map<Declaration, number>();
  #nodeCount = 0;
  #nodesOfOtherVersions = 0;
  #textBytes: number;
  #bytesPerCharacter: number | undefined;
  #isGenerated: boolean | undefined;
  #header: Header | undefined;
  #searchTime: TimeBudget | undefined;
  #unscanned: ReturnType<typeof outline> | undefined;
  readonly #outline = { declarations: [] as Declaration[], comments: [] as Span[] };
  #imports: readonly Import[] | undefined;
  #declarationTexts: ReadonlySet<string> | undefined;
  #lineStarts: number[] | undefined;
  readonly #declared = new Map<string, Declaration>();
  readonly #caches = new Map<unknown, Map<unknown, unknown>>();
  #meaningOf: MeaningOf | undefined;
  readonly #undecided: SyntaxNode[] = [];
  readonly #parsed = new Set<Declaration>();
  readonly #nodes = new Map<object, SyntaxNode>();

  constructor(
    readonly source: string,
    /** The file's absolute path, or undefined for a text that belongs to no package. */
    readonly path?: string,
  ) {
    this.folder = path === undefined ? undefined : dirname(path);
    this.#textBytes = roomForText(source);
    this.#unscanned = outline(source);
    this.root = new LazyNode(this, { start: 0, end: source.length }, undefined, () => {
      const declarations = this.declarations.map((declaration) => this.nodeOf(declaration));
      const comments = this.outline.comments.map((comment) => this.#commentNode(comment));
      return { type: "source_file", parts: [...declarations, ...comments].sort(byStart) };
    });
  }

  get header(): Header {
    return (this.#header ??= readHeader(this.source));
  }

  get isTest(): boolean {
    return this.path?.endsWith("_test.go") ?? false;
  }

  get isGenerated(): boolean {
    return (this.#isGenerated ??= generatedBy(this.header) !== undefined);
  }

  /** The time that patterns and regular expressions may still spend searching this file. */
  get searchTime(): TimeBudget {
    return (this.#searchTime ??= new TimeBudget());
  }

  get outline(): Outline {
    this.#scanUntil(() => false);
    return this.#outline;
  }

  get declarations(): readonly Declaration[] {
    return this.outline.declarations;
  }

  get imports(): readonly Import[] {
    const { declarations } = this.#outline;
    if (!this.#imports) this.#scanUntil(() => /^(?:func|type|var|const)$/.test(declarations.at(-1)?.keyword ?? ""));
    return (this.#imports ??= readImports(this.source, declarations));
  }

  get usesCgo(): boolean {
    return this.imports.some((each) => each.path === "C");
  }

  /** Returns this file's top-level declaration of a name, or undefined if it has none. */
  declarationOf(name: string): Declaration | undefined {
    this.#scanUntil(() => this.#declared.has(name));
    return this.#declared.get(name);
  }

  hasDeclaration(text: string): boolean {
    this.#declarationTexts ??= new Set(this.declarations.map(({ start, end }) => this.source.slice(start, end)));
    return this.#declarationTexts.has(text);
  }

  declarationAt(offset: number): Declaration | undefined {
    const { declarations } = this.#outline;
    this.#scanUntil(() => (declarations.at(-1)?.end ?? 0) > offset);
    return spanAt(declarations, offset);
  }

  /** Returns the top-level declaration or comment at an offset. Only that node is built, to save memory. */
  topLevelAt(offset: number): SyntaxNode | undefined {
    const declaration = this.declarationAt(offset);
    if (declaration) return this.nodeOf(declaration);
    const comment = spanAt(this.#outline.comments, offset);
    return comment && this.#commentNode(comment);
  }

  #commentNode(span: Span): SyntaxNode {
    return cached(this.#nodes, span, () => new SyntaxNode(this, "comment", span.start, span.end, [], this.root));
  }

  /** Returns a declaration's node, parsed lazily. A syntax error gives an `ERROR` node, never a partial tree. */
  nodeOf(declaration: Declaration): SyntaxNode {
    const load = (): Pick<SyntaxNode, "type" | "parts"> => this.#parse(declaration);
    return cached(this.#nodes, declaration, () => new LazyNode(this, declaration, this.root, load));
  }

  /** Returns the offset of a declaration's syntax error, or undefined if it parses. */
  errorIn(declaration: Declaration): number | undefined {
    return this.nodeOf(declaration).type === "ERROR" ? this.errors.get(declaration) : undefined;
  }

  /** Adds a declaration to `errors` if it does not parse. Unlike `errorIn`, this keeps no tree in memory. */
  checkSyntax(declaration: Declaration): void {
    if (this.#parsed.has(declaration)) return;
    const copy = this.withText(this.source);
    copy.#bytesPerCharacter = this.#bytesPerCharacter ??= bytesPerCharacter(this.source);
    const offset = copy.errorIn(declaration);
    if (offset !== undefined) this.errors.set(declaration, offset);
  }

  position(offset: number): Position {
    const { source } = this;
    if (!this.#lineStarts) {
      this.#lineStarts = [source.startsWith(BOM) ? 1 : 0];
      for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.#lineStarts.push(at + 1);
    }
    const line = firstIndex(this.#lineStarts, (start) => start > offset) || 1;
    return { line, column: Math.max(1, offset - this.#lineStarts[line - 1]! + 1) };
  }

  /** Whether the file holds memory that could be freed: syntax nodes, or the name lookup given to `readWith`. */
  get isParsed(): boolean {
    return this.#nodes.size > 0 || this.#meaningOf !== undefined;
  }

  /** Sets the name lookup that tells whether the `T` of `f[T]` is a type or an index. Without one, it is an index. */
  readWith(meaningOf: MeaningOf): this {
    this.#meaningOf = meaningOf;
    this.decideReadings();
    return this;
  }

  /** Queues nodes like `f[T]`, where `T` may be a type or a value, for name lookup after parsing. Inner ones first. */
  leaveUndecided(nodes: readonly SyntaxNode[]): void {
    for (const node of nodes) this.#undecided.push(node);
  }

  decideReadings(): void {
    if (!this.#meaningOf) return;
    for (const node of this.#undecided.splice(0).reverse()) decide(node, this.#meaningOf);
  }

  /**
   * Returns `make(key, file)`, computed once and cached for as long as this file lives. A `WeakMap` would do the same,
   * but V8 keeps its values until a full collection, and with them every tree that they refer to.
   */
  memoize<K, V>(make: (key: K, file: SourceFile) => V, key: K): V {
    const values = cached(this.#caches, make, () => new Map());
    return (values.get(key) ?? cached(values, key, () => make(key, this))) as V;
  }

  /** Adds `count` nodes to the file's estimated memory, and throws if the total no longer fits in the heap. */
  countNodes(count: number): void {
    this.#nodeCount += count;
    checkNodeCount(this.#nodeCount, this.#textBytes);
    checkHeldNodes(this.#nodeCount + this.#nodesOfOtherVersions);
  }

  /** Makes this file's memory check count the nodes of its other `versions` too, as they share the heap. */
  shareHeapWith(versions: readonly SourceFile[]): this {
    this.#nodesOfOtherVersions = versions.reduce((sum, each) => sum + (each === this ? 0 : each.#nodeCount), 0);
    return this;
  }

  /** Returns this file with a new text. Its memory estimate includes the older versions, which are still in memory. */
  withText(source: string): SourceFile {
    const edited = new SourceFile(source, this.path);
    edited.#nodesOfOtherVersions = this.#nodeCount + this.#nodesOfOtherVersions;
    return edited;
  }

  /** Adds `length` characters of copied text to the file's estimated memory, and throws if it no longer fits. */
  countText(length: number): void {
    this.#bytesPerCharacter ??= bytesPerCharacter(this.source);
    this.#textBytes += length * this.#bytesPerCharacter;
    this.checkRoomFor(0);
  }

  /** Throws if `count` more nodes would not fit in the heap. Does not add them to the file's estimated memory. */
  checkRoomFor(count: number): void {
    checkNodeCount(this.#nodeCount + count, this.#textBytes);
  }

  tokenAfter(offset: number): number {
    const scanner = new Scanner(this.source, offset);
    scanner.nextCode();
    return scanner.start;
  }

  #scanUntil(isEnough: () => boolean): void {
    while (this.#unscanned && !isEnough()) {
      const { value } = this.#unscanned.next();
      if (!value) this.#unscanned = undefined;
      else if (!("keyword" in value)) {
        this.countNodes(NODES_PER_COMMENT);
        this.#outline.comments.push(value);
      } else {
        this.countNodes(NODES_PER_DECLARATION + value.names.length);
        this.#outline.declarations.push(value);
        // The blank identifier binds nothing.
        for (const name of value.names) if (name !== "_") this.#declared.set(name, value);
      }
    }
  }

  #parse(declaration: Declaration): Pick<SyntaxNode, "type" | "parts"> {
    const refuse = (why: string): never => {
      throw new MigrateError(`the declaration at line ${this.position(declaration.start).line} ${why}`);
    };
    const limit = exceededLimit(declaration);
    if (limit) refuse(limit);
    this.countText(COPIES_OF_PARSED_TEXT * (declaration.end - declaration.start));
    try {
      const tree = parseDeclaration(this, declaration);
      this.#parsed.add(declaration);
      if (typeof tree !== "number") return tree;
      this.errors.set(declaration, tree);
      return { type: "ERROR", parts: [] };
    } catch (error) {
      if (error instanceof RangeError) refuse("is nested too deep to parse");
      throw error;
    }
  }
}

/** Parses a text that is a single declaration and returns its tree, or the offset of its first syntax error. */
export function parseAlone(text: string, isPattern = false): SyntaxNode | number {
  return parseDeclaration(new SourceFile(text), { start: 0, end: text.length }, isPattern);
}

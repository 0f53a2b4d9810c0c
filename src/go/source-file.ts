import { dirname } from "node:path";
import { MigrateError } from "./errors.js";
import { outline, readHeader, readImports } from "./outline.js";
import type { Declaration, Header, Import, Outline } from "./outline.js";
import { parse, type RawNode, type Tree } from "./parser.js";
import { SyntaxNode } from "./syntax-node.js";
import { BOM, firstIndex, type Position, type Span } from "./text.js";

export const MAX_FILE_BYTES = 64 << 20;
export const MAX_NESTING = 1000;
/** A tree takes up to a hundred times its text, and WebAssembly's memory ends at 2 GiB. */
export const MAX_DECLARATION_LENGTH = 16 << 20;

/** The grammar also accepts statements at the top level. Go does not. */
const TOP_LEVEL = /^(?:package_clause|(?:import|function|method|const|var|type)_declaration)$/;

/** One Go file. Everything about it is worked out when first asked for. */
export class SourceFile {
  released = false;
  readonly root: SyntaxNode;
  readonly folder: string | undefined;
  /** The declarations that have failed to parse so far, and where. */
  readonly errors = new Map<Declaration, number>();
  /** The nodes made so far, by the id of the parser's node, so that each is made once. */
  readonly wrapped = new Map<number, SyntaxNode>();
  #header: Header | undefined;
  #unscanned: ReturnType<typeof outline> | undefined;
  readonly #outline = { declarations: [] as Declaration[], comments: [] as Span[] };
  #imports: readonly Import[] | undefined;
  #lineStarts: number[] | undefined;
  readonly #declared = new Map<string, Declaration>();
  readonly #trees: Tree[] = [];
  readonly #nodes = new Map<object, SyntaxNode>();

  constructor(
    readonly source: string,
    /** Absolute. A text that is not placed in any package has none. */
    readonly path?: string,
  ) {
    this.folder = path === undefined ? undefined : dirname(path);
    this.#unscanned = outline(source);
    this.root = new SyntaxNode(this, "source_file", 0, source.length, undefined, () =>
      [...this.declarations.map((declaration) => this.nodeOf(declaration)), ...this.comments()].sort(
        (a, b) => a.start - b.start,
      ),
    );
  }

  get header(): Header {
    return (this.#header ??= readHeader(this.source));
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

  /** The top-level declaration of a name. */
  declarationOf(name: string): Declaration | undefined {
    this.#scanUntil(() => this.#declared.has(name));
    return this.#declared.get(name);
  }

  declarationAt(offset: number): Declaration | undefined {
    const declaration = this.declarations[firstIndex(this.declarations, ({ end }) => end > offset)];
    return declaration && declaration.start <= offset ? declaration : undefined;
  }

  /** The comments outside every declaration. */
  comments(): SyntaxNode[] {
    return this.outline.comments.map((_, index) => this.comment(index));
  }

  comment(index: number): SyntaxNode {
    const span = this.outline.comments[index]!;
    return this.#remember(span, () => new SyntaxNode(this, "comment", span.start, span.end, this.root));
  }

  /** If a declaration does not parse, its node is an `ERROR` with no children: half a tree could mislead. */
  nodeOf(declaration: Declaration): SyntaxNode {
    return this.#remember(declaration, () => SyntaxNode.declaration(this, declaration, () => this.#parse(declaration)));
  }

  /** Where a declaration stops parsing, if it does. */
  errorIn(declaration: Declaration): number | undefined {
    return this.nodeOf(declaration).type === "ERROR" ? this.errors.get(declaration) : undefined;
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

  get isParsed(): boolean {
    return this.#nodes.size > 0;
  }

  /** Frees the trees, which live outside the garbage collector's reach. */
  release(): void {
    this.released = true;
    for (const tree of this.#trees.splice(0)) tree.delete();
  }

  #scanUntil(isEnough: () => boolean): void {
    while (this.#unscanned && !isEnough()) {
      const { value } = this.#unscanned.next();
      if (!value) this.#unscanned = undefined;
      else if (!("keyword" in value)) this.#outline.comments.push(value);
      else {
        this.#outline.declarations.push(value);
        for (const name of value.names) this.#declared.set(name, value);
      }
    }
  }

  #parse(declaration: Declaration): RawNode | undefined {
    const { start, end } = declaration;
    const limit = limitPassed(declaration);
    if (limit) throw new MigrateError(`the declaration at line ${this.position(start).line} ${limit}`);
    if (this.released) throw new MigrateError("a file was queried after its transform had returned");
    const tree = parse(this.source.slice(start, end));
    if (typeof tree !== "number") {
      this.#trees.push(tree);
      const [raw, ...rest] = tree.rootNode.namedChildren;
      if (raw && rest.length === 0 && TOP_LEVEL.test(raw.type)) return raw;
    }
    this.errors.set(declaration, start + (typeof tree === "number" ? tree : 0));
    return undefined;
  }

  #remember(key: object, make: () => SyntaxNode): SyntaxNode {
    let node = this.#nodes.get(key);
    if (!node) this.#nodes.set(key, (node = make()));
    return node;
  }
}

/** Why a declaration is not to be parsed, if it is not. */
export function limitPassed({ keyword, depth, start, end }: Declaration): string | undefined {
  // A site's own brackets and those of its function do not count towards its depth.
  if (depth > MAX_NESTING + (keyword === "func" ? 2 : 1)) return "is nested over 1,000 deep, which is the limit";
  if (end - start > MAX_DECLARATION_LENGTH) return "is over 16 MiB, which is the limit for one that must be parsed";
  return undefined;
}

import { MigrateError } from "./errors.js";
import { outline, readHeader, readImports } from "./outline.js";
import type { Declaration, Header, Import, Outline } from "./outline.js";
import { parse, type Tree } from "./parser.js";
import { SyntaxNode } from "./syntax-node.js";
import { BOM, firstIndex, type Position } from "./text.js";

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
  #header: Header | undefined;
  #outline: Outline | undefined;
  #imports: readonly Import[] | undefined;
  #lineStarts: number[] | undefined;
  #declared: Map<string, Declaration> | undefined;
  readonly #trees: Tree[] = [];
  readonly #nodes = new Map<object, SyntaxNode>();
  readonly #errors = new Map<Declaration, number>();

  constructor(
    readonly source: string,
    /** Absolute. A text that is not placed in any package has none. */
    readonly path?: string,
  ) {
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
    return (this.#outline ??= outline(this.source));
  }

  get declarations(): readonly Declaration[] {
    return this.outline.declarations;
  }

  get imports(): readonly Import[] {
    return (this.#imports ??= readImports(this.source, this.declarations));
  }

  /** The top-level declaration of a name. */
  declarationOf(name: string): Declaration | undefined {
    if (!this.#declared) {
      this.#declared = new Map();
      for (const declaration of this.declarations)
        for (const each of declaration.names) this.#declared.set(each, declaration);
    }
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

  /** Parses one declaration. If that fails, the node is an `ERROR` with no children: half a tree could mislead. */
  nodeOf(declaration: Declaration): SyntaxNode {
    return this.#remember(declaration, () => {
      const { start, end } = declaration;
      const limit = limitPassed(declaration);
      if (limit) throw new MigrateError(`the declaration at line ${this.position(start).line} ${limit}`);
      if (this.released) throw new MigrateError("a file was queried after its transform had returned");
      const tree = parse(this.source.slice(start, end));
      if (typeof tree !== "number") {
        this.#trees.push(tree);
        const [raw, ...rest] = tree.rootNode.namedChildren;
        const node = raw && rest.length === 0 ? SyntaxNode.wrap(raw, this.root, start) : undefined;
        if (node && TOP_LEVEL.test(node.type)) return node;
      }
      this.#errors.set(declaration, start + (typeof tree === "number" ? tree : 0));
      return new SyntaxNode(this, "ERROR", start, end, this.root);
    });
  }

  /** Where a declaration stops parsing, if it does. */
  errorIn(declaration: Declaration): number | undefined {
    this.nodeOf(declaration);
    return this.#errors.get(declaration);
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

import { MigrateError } from "./errors.js";
import { FIELDS } from "./grammar.generated.js";
import type { NodeType } from "./node.js";
import type { RawNode } from "./parser.js";
import type { SourceFile } from "./source-file.js";
import { firstIndex, type Span } from "./text.js";

const NONE: readonly SyntaxNode[] = [];
const ALL_FIELDS = new Set(Object.values(FIELDS).flat());
const HAS_OPERATOR = new Set<string>(["binary_expression", "unary_expression", "assignment_statement"]);

/** The implementation of the public `Node`. Children are read from the parser's tree when first asked for. */
export class SyntaxNode implements Span {
  /** The nearest ancestor that is not a binary expression, so that a name in a long sum finds its scope at once. */
  readonly outer: SyntaxNode | undefined;
  /** The field of the parent that holds this node. */
  role: string | undefined;
  #type: NodeType | (() => NodeType);
  #load: (() => readonly SyntaxNode[]) | undefined;
  #parts = NONE;
  #children: readonly SyntaxNode[] | undefined;

  constructor(
    readonly file: SourceFile,
    type: NodeType | (() => NodeType),
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
    load?: () => readonly SyntaxNode[],
  ) {
    this.outer = parent && parent.#type === "binary_expression" ? parent.outer : parent;
    this.#type = type;
    this.#load = load;
  }

  /** Wraps a node of a tree whose text starts at `base` in the file. */
  static wrap(raw: RawNode, parent: SyntaxNode, base: number, type = raw.type as NodeType): SyntaxNode {
    const { file } = parent;
    const start = base + raw.startIndex;
    let end = base + raw.endIndex;
    // The grammar counts a line end into statement lists, and a carriage return into comments.
    if (!type.endsWith("_content")) while (end > start && !(file.source.charCodeAt(end - 1) > 32)) end--;
    const node: SyntaxNode = new SyntaxNode(file, type, start, end, parent, () => node.unwrap(raw, base));
    return node;
  }

  /** The children of `raw`, as this node's. */
  unwrap(raw: RawNode, base: number): readonly SyntaxNode[] {
    if (this.type.endsWith("identifier") || this.type === "operator") return NONE;
    if (this.file.released) throw new MigrateError("a node was used after its file's transform had returned");
    const hasFields = FIELDS[this.type]!.length > 0;
    const parts = raw.namedChildren.map((child, index) => {
      const part = SyntaxNode.wrap(child, this, base);
      if (hasFields && part.type !== "comment") part.role = raw.fieldNameForNamedChild(index) ?? undefined;
      return part;
    });
    if (!HAS_OPERATOR.has(this.type)) return parts;
    const operator = SyntaxNode.wrap(raw.childForFieldName("operator")!, this, base, "operator");
    operator.role = "operator";
    parts.splice(parts.findLastIndex((part) => part.start < operator.start) + 1, 0, operator);
    return parts;
  }

  /** For a top-level declaration, asking is what parses it. */
  get type(): NodeType {
    return typeof this.#type === "string" ? this.#type : (this.#type = this.#type());
  }

  /** The children, with comments and operators. */
  get parts(): readonly SyntaxNode[] {
    if (this.#load) {
      this.#parts = this.#load();
      this.#load = undefined;
    }
    return this.#parts;
  }

  get children(): readonly SyntaxNode[] {
    return (this.#children ??= this.parts.filter((part) => part.type !== "comment" && part.type !== "operator"));
  }

  get text(): string {
    return this.file.source.slice(this.start, this.end);
  }

  get line(): number {
    return this.file.position(this.start).line;
  }

  get column(): number {
    return this.file.position(this.start).column;
  }

  field(name: string): SyntaxNode | undefined {
    checkField(name);
    return this.parts.find((part) => part.role === name);
  }

  fields(name: string): SyntaxNode[] {
    checkField(name);
    return this.parts.filter((part) => part.role === name);
  }

  is(...types: string[]): boolean {
    types.forEach(checkType);
    return types.includes(this.type);
  }

  /** The child that covers an offset. */
  partAt(offset: number): SyntaxNode | undefined {
    const part = this.parts[firstIndex(this.parts, ({ end }) => end > offset)];
    return part && part.start <= offset ? part : undefined;
  }

  /** The nearest ancestor that passes. */
  ancestor(passes: (node: SyntaxNode) => boolean): SyntaxNode | undefined {
    let node = this.parent;
    while (node && !passes(node)) node = node.parent;
    return node;
  }

  toJSON(): object {
    return { type: this.type, text: this.text, line: this.line, column: this.column };
  }

  toString(): string {
    return this.text;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return this.toJSON();
  }
}

export function checkType(type: string): void {
  if (!Object.hasOwn(FIELDS, type)) throw unknown("node type", type, Object.keys(FIELDS));
}

export function checkField(name: string, type?: string): void {
  if (type === undefined ? ALL_FIELDS.has(name) : FIELDS[type]!.includes(name)) return;
  throw type === undefined ? unknown("field", name, [...ALL_FIELDS]) : unknown(`field of ${type}`, name, FIELDS[type]!);
}

function unknown(what: string, name: string, known: readonly string[]): MigrateError {
  const stem = String(name).slice(0, 3).toLowerCase();
  const near = known.length < 8 ? known : known.filter((other) => other.startsWith(stem));
  return new MigrateError(`"${name}" is not a ${what}${near.length > 0 ? `; try ${near.join(", ")}` : ""}`);
}

export function unparen(node: SyntaxNode): SyntaxNode {
  while (node.type === "parenthesized_expression" || node.type === "parenthesized_type") node = node.children[0]!;
  return node;
}

/** Visits the nodes below `root` in source order. Returning false from `visit` skips a node's children. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode) => boolean): void {
  // Not recursive: a sum of thousands of terms is a tree thousands deep.
  const pending = root.parts.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node)) for (let index = node.parts.length; index-- > 0;) pending.push(node.parts[index]!);
  }
}

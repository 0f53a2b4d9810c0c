import { MigrateError } from "./errors.js";
import { FIELDS } from "./grammar.generated.js";
import type { NodeType } from "./node.js";
import type { RawNode } from "./parser.js";
import type { SourceFile } from "./source-file.js";
import { firstIndex, type Span } from "./text.js";

const NONE: readonly SyntaxNode[] = [];
const ALL_FIELDS = new Set(Object.values(FIELDS).flat());
const LEAF = /identifier$|^operator$|^(?:int|float|rune)_literal$/;
const HAS_OPERATOR = new Set<string>(["binary_expression", "unary_expression", "assignment_statement"]);

/**
 * The implementation of the public `Node`. Crossing into the parser's tree is slow, so a node learns
 * its children, and one that a search found learns its parent, only when asked.
 */
export class SyntaxNode implements Span {
  #type: NodeType | (() => NodeType);
  #parent: SyntaxNode | undefined;
  #outer: SyntaxNode | undefined;
  #role: string | undefined;
  #raw: RawNode | undefined;
  /** Where the text of the raw node's tree starts in the file. */
  #base = 0;
  #parts: readonly SyntaxNode[] | (() => readonly SyntaxNode[]) | undefined;
  #children: readonly SyntaxNode[] | undefined;

  constructor(
    readonly file: SourceFile,
    type: NodeType | (() => NodeType),
    readonly start: number,
    readonly end: number,
    parent?: SyntaxNode,
    parts?: () => readonly SyntaxNode[],
  ) {
    this.#type = type;
    this.#parent = this.#outer = parent;
    this.#parts = parts;
  }

  /** A top-level declaration, which `parse` parses when its type or its children are first asked for. */
  static declaration(file: SourceFile, { start, end }: Span, parse: () => RawNode | undefined): SyntaxNode {
    const type = (): NodeType => ((node.#raw = parse())?.type as NodeType | undefined) ?? "ERROR";
    const node: SyntaxNode = new SyntaxNode(file, type, start, end, file.root);
    node.#base = start;
    return node;
  }

  get parent(): SyntaxNode | undefined {
    if (this.#parent || !this.#raw) return this.#parent;
    // Each ancestor, in listing its children, tells them who it is.
    let ancestor = this.file.nodeOf(this.file.declarationAt(this.start)!);
    while (ancestor.parts && !this.#parent) ancestor = ancestor.partAt(this.start)!;
    return this.#parent;
  }

  /** The nearest ancestor that is not a binary expression, so that a name in a long sum finds its scope at once. */
  get outer(): SyntaxNode | undefined {
    return this.parent && this.#outer;
  }

  /** The field of the parent that holds this node. */
  get role(): string | undefined {
    return this.parent && this.#role;
  }

  /** The nodes of one of the grammar's types below this one. Nothing for a node that is not from a tree. */
  descendants(type: string): SyntaxNode[] | undefined {
    const raw = this.#live();
    return raw
      ?.descendantsOfType(type)
      .flatMap((each) => (each.id === raw.id ? [] : this.#wrap(each, type as NodeType)));
  }

  #live(): RawNode | undefined {
    if (this.type === "ERROR" || LEAF.test(this.type) || !this.#raw) return undefined;
    if (this.file.released) throw new MigrateError("a node was used after its file's transform had returned");
    return this.#raw;
  }

  #wrap(raw: RawNode, known?: NodeType): SyntaxNode {
    const { file } = this;
    let node = file.wrapped.get(raw.id);
    if (node) return node;
    const type = known ?? (raw.type as NodeType);
    const start = this.#base + raw.startIndex;
    let end = this.#base + raw.endIndex;
    // The grammar counts a line end into statement lists, and a carriage return into comments.
    if (!type.endsWith("_content")) while (end > start && !(file.source.charCodeAt(end - 1) > 32)) end--;
    file.wrapped.set(raw.id, (node = new SyntaxNode(file, type, start, end)));
    node.#raw = raw;
    node.#base = this.#base;
    return node;
  }

  #readParts(): readonly SyntaxNode[] {
    const raw = this.#live();
    if (!raw) return NONE;
    const hasFields = FIELDS[this.type]!.length > 0;
    const adopt = (part: SyntaxNode, role: string | null): SyntaxNode => {
      part.#parent = this;
      part.#outer = this.type === "binary_expression" ? this.outer : this;
      part.#role = role ?? undefined;
      // Most nodes are leaves, and the parser's node is most of a node's memory.
      if (LEAF.test(part.type)) part.#raw = undefined;
      return part;
    };
    const parts = raw.namedChildren.map((child, index) => {
      const part = this.#wrap(child);
      return adopt(part, hasFields && part.type !== "comment" ? raw.fieldNameForNamedChild(index) : null);
    });
    if (!HAS_OPERATOR.has(this.type)) return parts;
    const operator = adopt(this.#wrap(raw.childForFieldName("operator")!, "operator"), "operator");
    return parts.toSpliced(parts.findLastIndex((part) => part.start < operator.start) + 1, 0, operator);
  }

  /** For a top-level declaration, asking is what parses it. */
  get type(): NodeType {
    return typeof this.#type === "string" ? this.#type : (this.#type = this.#type());
  }

  /** The children, with comments and operators. */
  get parts(): readonly SyntaxNode[] {
    if (typeof this.#parts !== "object") this.#parts = this.#parts?.() ?? this.#readParts();
    return this.#parts;
  }

  get children(): readonly SyntaxNode[] {
    const isChild = ({ type }: SyntaxNode): boolean => type !== "comment" && type !== "operator";
    return (this.#children ??= this.parts.every(isChild) ? this.parts : this.parts.filter(isChild));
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

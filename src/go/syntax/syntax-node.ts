import { MigrateError } from "../../base/errors.js";
import { spanAt, words, type Span } from "../../base/text/text.js";
import { FIELDS, SPEC_TYPES } from "./node-types.js";
import type { NodeType } from "./public-node.js";
import type { SourceFile } from "./source-file.js";

const NONE: readonly SyntaxNode[] = [];
const CHAINED = words("binary_expression call_expression selector_expression index_expression");
const ALL_FIELDS = new Set(Object.values(FIELDS).flat());

/** A node of the syntax tree. This class implements the public `Node` interface. */
export class SyntaxNode implements Span {
  #type: NodeType;
  #parts: readonly SyntaxNode[];
  #parent: SyntaxNode | undefined;
  #role: string | undefined;
  #children: readonly SyntaxNode[] | undefined;
  #outer: SyntaxNode | undefined;

  /** Creates a node without becoming the parent of `parts`, so that it can share them with another node. */
  constructor(
    readonly file: SourceFile,
    type: NodeType,
    readonly start: number,
    readonly end: number,
    parts = NONE,
    parent?: SyntaxNode,
  ) {
    this.#type = type;
    this.#parts = parts;
    this.#parent = parent;
    if (type !== "run" && parts === NONE) file.countNodes(1);
  }

  /** Sets the node's parts, and optionally its type, and makes the node their parent. For the parser only. */
  adopt(parts: readonly SyntaxNode[], type = this.#type): this {
    for (const part of parts) part.#parent = this;
    this.#parts = parts;
    this.#children = undefined;
    this.#type = type;
    return this;
  }

  /** Sets the name of the parent's field that holds this node, and returns the node. For the parser only. */
  in(role: string | undefined): this {
    this.#role = role;
    return this;
  }

  get type(): NodeType {
    return this.#type;
  }

  get parent(): SyntaxNode | undefined {
    return this.#parent;
  }

  /** The name of the parent's field that holds this node, such as "left", or undefined if it is in no field. */
  get role(): string | undefined {
    return this.#role;
  }

  /** The nearest ancestor outside a chain like `a.b(c)[i] + d`. Such chains open no scope, so lookups skip them. */
  get outer(): SyntaxNode | undefined {
    if (!this.#parent || !CHAINED.has(this.#parent.type)) return this.#parent;
    const links: SyntaxNode[] = [];
    let node = this.#parent;
    while (CHAINED.has(node.type)) {
      links.push(node);
      node = node.#outer ?? node.#parent!;
    }
    for (const link of links) link.#outer = node;
    return node;
  }

  /** The node's children together with its comments and operators, in source order. */
  get parts(): readonly SyntaxNode[] {
    return this.#parts;
  }

  get children(): readonly SyntaxNode[] {
    // A sequence that a query captured may consist of comments.
    if (this.#type === "run") return this.parts;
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
    return this.parts.find((part) => part.#role === name);
  }

  fields(name: string): SyntaxNode[] {
    checkField(name);
    return this.parts.filter((part) => part.#role === name);
  }

  is(...types: string[]): boolean {
    types.forEach(checkType);
    return types.includes(this.type);
  }

  /** Returns the part (child, comment or operator) that covers an offset, or undefined if none does. */
  partAt(offset: number): SyntaxNode | undefined {
    return spanAt(this.parts, offset);
  }

  innermostAt(start: number, end = start): SyntaxNode {
    let node: SyntaxNode | undefined;
    for (let part = this.partAt(start); part && end <= part.end; part = part.partAt(start)) node = part;
    return node ?? this;
  }

  /** Returns the nearest ancestor for which `passes` is true, or undefined if there is none. */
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

/** A node that is parsed only when its type or its parts are first read. */
export class LazyNode extends SyntaxNode {
  #load: (() => Pick<SyntaxNode, "type" | "parts">) | undefined;

  constructor(
    file: SourceFile,
    { start, end }: Span,
    parent: SyntaxNode | undefined,
    load: () => Pick<SyntaxNode, "type" | "parts">,
  ) {
    super(file, parent ? "ERROR" : "source_file", start, end, NONE, parent);
    this.#load = load;
  }

  override get type(): NodeType {
    if (this.parent) this.#ensureLoaded();
    return super.type;
  }

  override get parts(): readonly SyntaxNode[] {
    this.#ensureLoaded();
    return super.parts;
  }

  override partAt(offset: number): SyntaxNode | undefined {
    return this.parent ? super.partAt(offset) : this.file.topLevelAt(offset);
  }

  #ensureLoaded(): void {
    if (!this.#load) return;
    const { parts, type } = this.#load();
    this.#load = undefined;
    this.adopt(parts, type);
    // Resolving a name needs the complete tree, so this comes last.
    this.file.decideReadings();
  }
}

function isChild(node: SyntaxNode): boolean {
  // Listing a file's declarations must not parse them.
  return node instanceof LazyNode || (node.type !== "comment" && node.type !== "operator");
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

/** Reports whether a declaration or spec list has its specs in parentheses, as `const (A = 1)` and `const ()` do. */
export function isGroup(node: SyntaxNode): boolean {
  return node.children.at(-1)?.end !== node.end;
}

/** Reports whether a node is a spec in a group such as `var (…)`, and so has no keyword of its own. */
export function isLineOfGroup({ type, parent }: SyntaxNode): boolean {
  return SPEC_TYPES.has(type) && isGroup(parent!);
}

/** Returns where a node ends, leaving out the comments or semicolon at the end of a statement list or a case. */
export function codeEnd(node: SyntaxNode): number {
  const list = node.type.endsWith("_case") ? node.children.at(-1) : node;
  return list?.type === "statement_list" ? list.children.at(-1)!.end : node.end;
}

/** Visits the nodes below `root` in source order. Returning false from `visit` skips a node's children. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode) => boolean): void {
  // Not recursive: a sum of thousands of terms is a tree thousands deep.
  const pending = root.parts.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!visit(node)) continue;
    const { parts } = node;
    for (let index = parts.length - 1; index >= 0; index--) pending.push(parts[index]!);
  }
}

// Finds where a query's result depends on tree-sitter having misread the code. It can read the call `f[T](x)` as a
// conversion, and then `(call_expression) @match` misses it.
// tree-sitter cannot run a query on our tree. So a loose matcher, which knows types, fields and texts but not order,
// runs on both trees of a declaration. Where the trees agree it finds the same in each, however loose it is.
import type { Span } from "../../../base/text/text.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import { MATCH, type RawNode } from "./messages.js";
import type { Predicate, QueryPattern, QueryStep } from "./outline.js";

/** A syntax node from either this tool's own Go parser or tree-sitter. */
export interface EitherNode extends Span {
  readonly type: string;
  readonly role?: string | undefined;
  readonly parts: readonly EitherNode[];
}

type NodesBySpan = ReadonlyMap<string, EitherNode>;

export interface Disagreement {
  /** The nodes that a query may miss: they could match in this tool's syntax tree, but not in tree-sitter's. */
  readonly missed: readonly EitherNode[];
  /** The nodes that a query could match in tree-sitter's tree, but not in the tree from this tool's parser. */
  readonly mistaken: readonly EitherNode[];
}

export function disagreement(
  patterns: readonly QueryPattern[],
  ours: SyntaxNode,
  raw: readonly RawNode[],
): Disagreement {
  const { source } = ours.file;
  const forGo = candidates(patterns, ours, source);
  const forGrammar = candidates(patterns, treeOf(raw), source);
  return { missed: without(forGo, forGrammar), mistaken: without(forGrammar, forGo) };
}

function without(some: NodesBySpan, others: NodesBySpan): EitherNode[] {
  return [...some].filter(([span]) => !others.has(span)).map(([, node]) => node);
}

function treeOf(nodes: readonly RawNode[]): EitherNode {
  const open: (RawNode & { parts: EitherNode[] })[] = [];
  for (const raw of nodes) {
    const node = { ...raw, parts: [] };
    open[raw.depth - 1]?.parts.push(node);
    open[raw.depth] = node;
  }
  return open[0]!;
}

/** Returns the nodes in a declaration that a tree-sitter query might match, keyed by their offset and length. */
function candidates(patterns: readonly QueryPattern[], declaration: EitherNode, source: string): NodesBySpan {
  const { start, end } = declaration;
  const matchers = patterns.map((pattern) => new LooseMatcher(pattern, source));
  const found = new Map<string, EitherNode>();
  const pending: EitherNode[] = [{ type: "source_file", start, end, parts: [declaration] }];
  for (const node of pending) {
    for (const part of node.parts) pending.push(part);
    for (const match of matchers.flatMap((matcher) => matcher.matchesAt(node)))
      found.set(`${match.start} ${textOf(match, source).length}`, match);
  }
  return found;
}

/**
 * Approximates a tree-sitter query by matching node types, fields and texts, but not the order of children. The private
 * methods return the nodes captured as `@match`, or undefined if nothing matches.
 */
class LooseMatcher {
  constructor(
    private readonly pattern: QueryPattern,
    private readonly source: string,
  ) {}

  /** Returns the `@match` nodes of every match that starts at a child of `parent`. */
  matchesAt(parent: EitherNode): EitherNode[] {
    const { step } = this.pattern;
    const asFile = parent.type === "source_file" ? this.at({ ...step, captures: [] }, parent) : undefined;
    return [...(asFile ?? []), ...(this.among(step, parent) ?? [])];
  }

  private among(step: QueryStep, parent: EitherNode, field = step.field): EitherNode[] | undefined {
    if (step.kind === "token") return [];
    const found = this.waysAmong(step, parent, field).filter((way) => way !== undefined);
    // The rest of the file is not in these trees, and may have what the step wants.
    const isNeeded = !step.isOptional && parent.type !== "source_file";
    return found.length === 0 && isNeeded ? undefined : found.flat();
  }

  private waysAmong(step: QueryStep, parent: EitherNode, field: string | undefined): (EitherNode[] | undefined)[] {
    if (step.kind === "node") {
      const parts = parent.parts.filter(({ role }) => field === undefined || role === field);
      return parts.map((part) => this.at(step, part));
    }
    // The captures and the field of a choice apply to each alternative, and those of a group to its first step.
    const ways = step.steps.map((inner, index) => {
      if (step.kind === "group" && index > 0) return this.among(inner, parent);
      return this.among({ ...inner, captures: [...inner.captures, ...step.captures] }, parent, inner.field ?? field);
    });
    return step.kind === "choice" ? ways : [all(ways)];
  }

  private at(step: QueryStep, node: EitherNode): EitherNode[] | undefined {
    if (step.kind !== "node") return step.steps.flatMap((inner) => this.at(inner, node) ?? []);
    if (!isOfType(node, step.type)) return undefined;
    if (step.absentFields.some((field) => node.parts.some(({ role }) => role === field))) return undefined;
    const predicates = this.pattern.predicates.filter(({ captures }) => step.captures.includes(captures[0]!));
    if (!predicates.every((predicate) => mayHold(predicate, textOf(node, this.source)))) return undefined;
    const inside = all(step.steps.map((inner) => this.among(inner, node)));
    return inside && step.captures.includes(MATCH) ? [node, ...inside] : inside;
  }
}

function all(results: readonly (EitherNode[] | undefined)[]): EitherNode[] | undefined {
  return results.every((result) => result !== undefined) ? results.flat() : undefined;
}

function isOfType({ type }: EitherNode, wanted: string): boolean {
  // To tree-sitter an operator is a token, and not a named node.
  if (type === "operator") return false;
  if (!wanted.startsWith("_")) return type === wanted;
  if (wanted.endsWith("_type")) return /_type$|^type_identifier$/.test(type);
  if (wanted === "_expression") return /_expression$|_literal$|^(?:identifier|nil|true|false|iota)$/.test(type);
  return wanted === "_" || /_statement$|_declaration$|^block$/.test(type);
}

/** Reports whether a predicate could hold for a node's text. A predicate that compares captures always could. */
function mayHold({ name, captures, strings }: Predicate, text: string): boolean {
  const [, not, test] = /^(not-)?(eq|match|any-of)\?$/.exec(name) ?? [];
  if (!test || captures.length > 1) return true;
  const passes = test === "match" ? new RegExp(strings[0]!).test(text) : strings.includes(text);
  return not ? !passes : passes;
}

/** Returns a span's text without trailing space, since tree-sitter includes a line end in a statement list. */
function textOf({ start, end }: Span, source: string): string {
  return source.slice(start, end).trimEnd();
}

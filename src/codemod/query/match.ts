import { firstIndex, type Span } from "../../base/text.js";
import { codeTokens, type Token } from "../../go/syntax/scanner.js";
import { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Pattern, Placeholder } from "./pattern.js";

/** A node of a collection. A pattern of several statements gives a `run`. */
export interface Match {
  readonly node: SyntaxNode;
  readonly captures: Readonly<Record<string, SyntaxNode>>;
}

/** The captures of a node that no pattern found. */
export const NO_CAPTURES: Match["captures"] = Object.freeze({});

/** Nodes that only group their members, or that a single placeholder would take for something they are not. */
const NOT_ONE_NODE = new Set(["expression_list", "statement_list", "variadic_argument", "operator", "comment"]);
const WRAPPERS = new Set(["expression_statement", "literal_element", "type_elem", "type_constraint"]);
const LISTS = /_list$|^(?:literal_value|type_arguments|interface_type|(?:const|type)_declaration)$/;
const tokenCache = new WeakMap<object, readonly Token[]>();

export function matchAt(node: SyntaxNode, pattern: Pattern): Match | undefined {
  // An expression statement has the same text as its expression, which is the match.
  if (!pattern.types.has(node.type) || (pattern.isSequence && node.parent!.type !== "statement_list")) return undefined;
  const [first] = pattern.items;
  if (typeof first === "string" && !node.file.source.startsWith(first, node.start)) return undefined;
  return new Attempt(node, pattern).run();
}

/** One backtracking match of a pattern's items against the tokens from a node on. */
class Attempt {
  private readonly scope: SyntaxNode;
  private readonly tokens: readonly Token[];
  private readonly limit: number;
  private readonly captures = new Map<string, SyntaxNode>();
  private last: SyntaxNode;

  constructor(
    private readonly node: SyntaxNode,
    private readonly pattern: Pattern,
  ) {
    const declaration = node.file.declarationAt(node.start)!;
    this.tokens = tokenCache.get(declaration) ?? codeTokens(node.file.source, declaration);
    tokenCache.set(declaration, this.tokens);
    this.scope = pattern.isSequence ? node.parent! : node;
    this.limit = this.indexAt(this.scope.end);
    this.last = node;
  }

  run(): Match | undefined {
    const { node } = this;
    if (!this.from(0, this.indexAt(node.start))) return undefined;
    const captures = Object.fromEntries(this.captures);
    if (!this.pattern.isSequence) return { node, captures };
    const members = this.scope.children.filter(({ start }) => start >= node.start && start <= this.last.start);
    return { node: runOf(members, node, this.scope), captures };
  }

  private from(item: number, token: number): boolean {
    const { items } = this.pattern;
    for (; typeof items[item] === "string"; item++) {
      // A separator beside a run that is empty has nothing to separate.
      if (token < this.limit && this.tokens[token]!.text === items[item]) token++;
      else return isSeparator(items[item]) && isRun(items[item + 1]) && this.emptyRun(item + 1, token, false);
    }
    const placeholder = items[item] as Placeholder | undefined;
    if (!placeholder) return this.endsAt(token);

    const starts = token < this.limit ? this.nodesStartingAt(this.tokens[token]!.start) : [];
    if (!placeholder.isRun) {
      const fits = (node: SyntaxNode): boolean => !NOT_ONE_NODE.has(node.type) && !isWrapper(node);
      return starts.some(
        (node) => fits(node) && this.bind(item, node, () => this.from(item + 1, this.indexAt(node.end))),
      );
    }
    return this.emptyRun(item, token, true) || starts.some((first) => isListMember(first) && this.runFrom(item, first));
  }

  private emptyRun(item: number, token: number, skipSeparator: boolean): boolean {
    const at = this.tokens[token - 1]?.end ?? this.node.start;
    const next = skipSeparator && isSeparator(this.pattern.items[item + 1]) ? item + 2 : item + 1;
    return this.bind(item, runOf([], { start: at, end: at }, this.scope), () => this.from(next, token));
  }

  private runFrom(item: number, first: SyntaxNode): boolean {
    const siblings = first.parent!.children;
    const from = firstIndex(siblings, ({ start }) => start >= first.start);
    const following = this.pattern.items[item + 1];
    for (let to = from; to < siblings.length && siblings[to]!.role === first.role; to++) {
      const token = this.indexAt(siblings[to]!.end);
      const possible =
        typeof following !== "string" || isSeparator(following) || this.tokens[token]?.text === following;
      // At the end of a pattern, a run takes all that is left.
      if (!possible || (following === undefined && token < this.limit)) continue;
      const run = runOf(siblings.slice(from, to + 1), first, first.parent!);
      if (this.bind(item, run, () => this.from(item + 1, token))) return true;
    }
    return false;
  }

  /** A name that is used again must match equal code. `_` matches anything each time. */
  private bind(item: number, node: SyntaxNode, rest: () => boolean): boolean {
    const { name } = this.pattern.items[item] as Placeholder;
    if (name === "_") return rest();
    const earlier = this.captures.get(name);
    if (earlier) return this.equal(earlier, node) && rest();
    this.captures.set(name, node);
    if (rest()) return true;
    this.captures.delete(name);
    return false;
  }

  private equal(a: Span, b: Span): boolean {
    const [first, second] = [this.indexAt(a.start), this.indexAt(b.start)];
    const length = this.indexAt(a.end) - first;
    if (length !== this.indexAt(b.end) - second) return false;
    for (let at = 0; at < length; at++)
      if (this.tokens[first + at]!.text !== this.tokens[second + at]!.text) return false;
    return true;
  }

  private endsAt(token: number): boolean {
    if (!this.pattern.isSequence) return token === this.limit;
    const end = this.tokens[token - 1]!.end;
    this.last = this.scope.partAt(end - 1) ?? this.node;
    return this.last.end === end && end > this.node.start;
  }

  /** Outermost first. The node being matched counts only for a pattern that is one placeholder. */
  private nodesStartingAt(offset: number): SyntaxNode[] {
    const nodes = this.pattern.items.length === 1 ? [this.node] : [];
    for (let node = this.scope.partAt(offset); node; node = node.partAt(offset)) {
      if (node.start !== offset) continue;
      nodes.push(node);
      // Further down a chain of operators, `$A + $B` could only take an operand of an operand.
      if (node.type === "binary_expression" && nodes.length > this.pattern.items.length) break;
    }
    return nodes;
  }

  private indexAt(offset: number): number {
    return firstIndex(this.tokens, ({ start }) => start >= offset);
  }
}

function runOf(members: readonly SyntaxNode[], first: Span, parent: SyntaxNode): SyntaxNode {
  return new SyntaxNode(parent.file, "run", first.start, members.at(-1)?.end ?? first.end, members, parent);
}

function isListMember({ type, role, parent }: SyntaxNode): boolean {
  if (type === "expression_list" || type === "statement_list") return false;
  return LISTS.test(parent!.type) || type.endsWith("_case") || role === "name" || parent!.type === "type_case";
}

/** A node with no text of its own. The placeholder takes what it wraps. */
function isWrapper(node: SyntaxNode): boolean {
  return WRAPPERS.has(node.type) && node.children.length === 1 && node.children[0]!.type !== "statement_list";
}

function isSeparator(item: string | Placeholder | undefined): boolean {
  return item === "," || item === ";";
}

function isRun(item: string | Placeholder | undefined): boolean {
  return typeof item === "object" && item.isRun;
}

import { firstIndex, spansWithin, type Span } from "../../base/text.js";
import { codeTokens, type Token } from "../../go/syntax/scanner.js";
import type { SyntaxNode } from "../../go/syntax/syntax-node.js";
import type { Pattern, Placeholder } from "./pattern.js";
import { canBeInRun, runOf } from "./runs.js";

/** One token or placeholder of a pattern, with what it matched. */
export interface MatchedItem {
  /** The token, or `$` and the placeholder's name. */
  readonly key: string;
  /** Nothing for a token that the code may lack and does, such as the separator beside an empty run. */
  readonly span: Span | undefined;
  readonly capture?: SyntaxNode;
}

/** A node of a collection. A pattern of several statements or elements gives a `run`. */
export interface Match {
  readonly node: SyntaxNode;
  readonly captures: Readonly<Record<string, SyntaxNode>>;
  /** Only if a pattern found it. */
  readonly items?: readonly MatchedItem[];
  /** Only if a tree-sitter query found it. */
  readonly isFromQuery?: true;
}

/** Whether `$NAME` in its replacement stands for a capture. */
export function takesPlaceholders({ items, isFromQuery }: Match): boolean {
  return items !== undefined || isFromQuery === true;
}

/** The captures of a node that no pattern found. */
export const NO_CAPTURES: Match["captures"] = Object.freeze({});

/** Nodes that only group their members, or that a single placeholder would take for something they are not. */
const NOT_ONE_NODE = new Set(["expression_list", "statement_list", "variadic_argument", "operator", "comment"]);
const WRAPPERS = new Set(["expression_statement", "literal_element", "type_elem", "type_constraint"]);
const tokenCache = new WeakMap<object, readonly Token[]>();

export function matchAt(node: SyntaxNode, pattern: Pattern): Match | undefined {
  const { type, parent } = node;
  if (!pattern.types.has(type) || (pattern.isSequence && !canBeInRun(node))) return undefined;
  // A term in a union of one is matched as itself.
  if (isWrapper(node) && type !== "expression_statement") return undefined;
  const [first] = pattern.items;
  if (type === "import_spec")
    return first === "import" && parent!.type === "import_spec_list" ? new Attempt(node, pattern).run(1) : undefined;
  if (typeof first === "string" && !node.file.source.startsWith(first, node.start)) return undefined;
  return new Attempt(node, pattern).run(0);
}

/** One backtracking match of a pattern's items against the tokens from a node on. */
class Attempt {
  private readonly scope: SyntaxNode;
  private readonly tokens: readonly Token[];
  private readonly limit: number;
  private readonly captures = new Map<string, SyntaxNode>();
  /** What each item has matched, on the way that is being tried. */
  private readonly matched: (Span | undefined)[] = [];
  private last: SyntaxNode;

  constructor(
    private readonly node: SyntaxNode,
    private readonly pattern: Pattern,
  ) {
    const declaration = node.file.declarationAt(node.start)!;
    this.tokens = tokenCache.get(declaration) ?? codeTokens(node.file.source, declaration);
    tokenCache.set(declaration, this.tokens);
    this.scope = pattern.isSequence ? node.parent! : node;
    this.limit = this.indexAt(pattern.isSequence ? this.scope.children.at(-1)!.end : node.end);
    this.last = node;
  }

  run(firstItem: number): Match | undefined {
    const { node, pattern } = this;
    if (!this.from(firstItem, this.indexAt(node.start))) return undefined;
    const captures = Object.fromEntries(this.captures);
    const items = pattern.items.map((item, index): MatchedItem => {
      const span = this.matched[index];
      return typeof item === "string"
        ? { key: item, span }
        : { key: `$${item.name}`, span, capture: span as SyntaxNode };
    });
    if (!pattern.isSequence) return { node, captures, items };
    const members = this.scope.children.filter(({ start }) => start >= node.start && start <= this.last.start);
    return { node: runOf(members, { start: node.start, end: this.last.end }, this.scope), captures, items };
  }

  private from(item: number, token: number): boolean {
    const { items } = this.pattern;
    for (; typeof items[item] === "string"; item++) {
      if (token >= this.limit || this.tokens[token]!.text !== items[item]) return this.without(item, token);
      // A separator between two runs may be the one after both, if the second is empty.
      if (isSeparator(items[item]) && this.isBesideRun(item)) {
        this.matched[item] = this.tokens[token];
        return this.from(item + 1, token + 1) || this.without(item, token);
      }
      this.matched[item] = this.tokens[token++];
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
    if (this.bind(item, this.emptyRun(token), () => this.from(item + 1, token))) return true;
    if (["for", "if", "switch"].includes(items[item - 1] as string) && items[item + 1] === "{")
      return this.header(item, token);
    return starts.some((first) => canBeInRun(first) && this.runFrom(item, first));
  }

  /** Goes on without a token that the code need not have. */
  private without(item: number, token: number): boolean {
    const { items } = this.pattern;
    const next = items[item + 1];
    this.matched[item] = undefined;
    if (items[item] === "[" && typeof next === "object" && next.hasOptionalBrackets) {
      this.matched[item + 2] = undefined;
      return this.bind(item + 1, this.emptyRun(token), () => this.from(item + 3, token));
    }
    if (!isSeparator(items[item]) || !this.isBesideRun(item)) return false;
    // An empty run has nothing to separate, and a clause with no statements ends at its colon.
    const earlier = this.matched[item - 1];
    if (isRun(items[item - 1]) && (earlier!.start === earlier!.end || this.tokens[token - 1]!.text === ":"))
      return this.from(item + 1, token);
    return isRun(next) && this.bind(item + 1, this.emptyRun(token), () => this.from(item + 2, token));
  }

  private isBesideRun(item: number): boolean {
    return isRun(this.pattern.items[item - 1]) || isRun(this.pattern.items[item + 1]);
  }

  private emptyRun(token: number): SyntaxNode {
    const at = Math.max(this.tokens[token - 1]?.end ?? 0, this.node.start);
    return runOf([], { start: at, end: at }, this.scope);
  }

  /** All between a statement's keyword and its brace. */
  private header(item: number, token: number): boolean {
    const { start } = this.tokens[token - 1]!;
    const statement = this.nodesStartingAt(start).at(-1) ?? this.node;
    const body = statement.children.find(({ type }) => type === "block" || type.endsWith("_case"));
    const brace =
      body?.type === "block" ? this.indexAt(body.start) : this.indexAt(body?.start ?? statement.end - 1) - 1;
    if (brace <= token) return false;
    const span = { start: this.tokens[token]!.start, end: this.tokens[brace - 1]!.end };
    const run = runOf(spansWithin(statement.children, span), span, statement);
    return this.bind(item, run, () => this.from(item + 1, brace));
  }

  /** The shortest run that lets the rest match. */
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
      const run = runOf(siblings.slice(from, to + 1), { start: first.start, end: siblings[to]!.end }, first.parent!);
      if (this.bind(item, run, () => this.from(item + 1, token))) return true;
    }
    return false;
  }

  /** A name that is used again must match equal code. `_` matches anything each time. */
  private bind(item: number, node: SyntaxNode, rest: () => boolean): boolean {
    const { name } = this.pattern.items[item] as Placeholder;
    this.matched[item] = node;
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
    const { node, pattern } = this;
    if (!pattern.isSequence) {
      // A pattern need not mention a field's tag, or a clause's statements.
      const rest =
        node.type === "field_declaration"
          ? node.field("tag")
          : node.type.endsWith("_case")
            ? node.children.at(-1)
            : undefined;
      const mayStop =
        rest && (rest.role === "tag" || pattern.items.at(-1) === ":") && token === this.indexAt(rest.start);
      return token === this.limit || mayStop === true;
    }
    const end = this.tokens[token - 1]?.end ?? 0;
    this.last = this.scope.partAt(end - 1) ?? this.node;
    return this.last.end === end && end > node.start;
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

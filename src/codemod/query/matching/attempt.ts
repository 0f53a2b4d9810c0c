// Matches a pattern against the tokens of one node, by backtracking. For `f($$$A, $B)` and `f(1, 2, 3)`, `$$$A` tries
// no argument, then `1`, then `1, 2`, after which `$B` takes `3` and the rest matches. A method that takes `item` and
// `token`, both indexes, and returns a boolean reports whether all the rest of the pattern matches.
import { words, type Span } from "../../../base/text/text.js";
import { instanceCalledBy } from "../../../go/syntax/callee.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import { codeEnd, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Match, MatchedItem } from "../match.js";
import { isSequence, isSeparator, TYPED_NAMES, type Omissible, type Pattern, type Placeholder } from "../pattern.js";
import { canBeInSequence, sequenceOf, RunWithin } from "../sequences.js";
import type { RunEnds } from "./sequence-ends.js";
import { Tokens } from "./tokens.js";

/** The package that a qualifier in a pattern denotes, which the code may import under another name. */
export interface Package {
  /** Reports whether an identifier, such as the `f` of `f.Println`, is the file's name for this package. */
  isCalled(name: SyntaxNode): boolean;
  /** Reports whether an unqualified name comes from this package, through a dot import. */
  declares(name: SyntaxNode): boolean;
  /** Returns all the names by which a file may refer to this package, or undefined if it has a dot import of it. */
  namesIn(file: SourceFile): readonly string[] | undefined;
}

/** The pattern, options and cache that all the attempts of one search share. */
export interface Search {
  readonly pattern: Pattern;
  readonly packages: ReadonlyMap<string, Package>;
  readonly runEnds: RunEnds;
  readonly accepts: Acceptor | undefined;
}

/** Accepts or rejects a match, given the code that each pattern token matched. If rejected, the matcher backtracks. */
export type Acceptor = (node: SyntaxNode, spans: readonly (Span | undefined)[]) => boolean;

/** The node types that `$NAME` never matches: lists, and non-operands such as `xs...`, operators and comments. */
const NOT_ONE_NODE = words("expression_list statement_list variadic_argument operator comment");
const WRAPPERS = words("expression_statement literal_element type_elem type_constraint");
const HEADER_KEYWORDS = words("for if switch");
/**
 * A match's syntax tree may be this many levels deeper than its pattern has tokens, since some levels have no token of
 * their own: the match's root, a tag or case body, and a list.
 */
const FREE_LEVELS = 3;
/** How many steps the pattern matcher takes between checks of the time limit. Most matches end before the first. */
const STEPS_BETWEEN_CHECKS = 256;

export class Attempt {
  private readonly pattern: Pattern;
  private readonly scope: SyntaxNode;
  private readonly tokens: Tokens;
  private readonly limit: number;
  private readonly captures = new Map<string, SyntaxNode>();
  /** The code matched so far by each token or placeholder of the pattern, at its index in the pattern. */
  private readonly matched: (Span | undefined)[] = [];
  private last: SyntaxNode;
  private steps = 0;
  private checkTime: (() => void) | undefined;

  constructor(
    private readonly node: SyntaxNode,
    private readonly search: Search,
  ) {
    this.pattern = search.pattern;
    this.tokens = Tokens.around(node);
    this.scope = this.pattern.isMultiNode ? node.parent! : node;
    this.limit = this.tokens.indexAt(codeEnd(this.pattern.isMultiNode ? this.scope.children.at(-1)! : node));
    this.last = node;
  }

  run(firstItem: number): Match | undefined {
    const { node, pattern } = this;
    if (!this.matchFrom(firstItem, this.tokens.indexAt(node.start))) return undefined;
    const captures = Object.fromEntries(this.captures);
    const items = pattern.items.map((_, index) => this.matchedItem(index));
    const whole = pattern.isMultiNode
      ? new RunWithin(this.scope, { start: node.start, end: codeEnd(this.last) })
      : node;
    const bare = pattern.omissible.filter(({ last }) => this.matched[last] === undefined);
    return bare.length > 0 ? { node: whole, captures, items, bare } : { node: whole, captures, items };
  }

  private matchedItem(index: number): MatchedItem {
    const item = this.pattern.items[index]!;
    const span = this.matched[index];
    if (typeof item === "object")
      return { key: `$${item.name}`, span: span && codeOf(span as SyntaxNode), capture: span as SyntaxNode };
    // A qualifier and its dot get the code's text as their keys, which is empty under a dot import.
    if (this.packageAt(index) ?? this.packageAt(index - 1))
      return { key: span ? this.node.file.source.slice(span.start, span.end) : "", span };
    return { key: item, span };
  }

  /** Reports whether the pattern's items from `item` on match the code's tokens from `token` on. */
  private matchFrom(item: number, token: number): boolean {
    if (++this.steps % STEPS_BETWEEN_CHECKS === 0) this.checkTimeLimit();
    const wanted = this.pattern.items[item];
    if (wanted === undefined) return this.endsAt(token) && (this.search.accepts?.(this.node, this.matched) ?? true);
    if (typeof wanted === "object") return wanted.isRun ? this.matchSequence(item, token) : this.matchNode(item, token);
    const named = this.packageAt(item);
    if (named) return this.matchQualifier(item, token, named);
    const results = this.pattern.omissible.find(({ kind, last }) => kind === "results" && last === item);
    if (results && !this.matched[results.first]) return this.endsBareResult(results, token);

    if (this.textAt(token) !== wanted || this.opensConversion(item, token)) return this.skipItem(item, token);
    this.matched[item] = this.tokens.at(token);
    if (this.matchFrom(item + 1, token + 1)) return true;
    // Backtrack: this separator may belong after the next sequence, if that is empty.
    return isSeparator(wanted) && this.skipItem(item, token);
  }

  private checkTimeLimit(): void {
    const { file, start } = this.node;
    this.checkTime ??= file.searchTime.start({
      name: `matching the pattern at line ${file.position(start).line}`,
      remedy: "each $$$ multiplies the ways to match a long list: use fewer",
    });
    this.checkTime();
  }

  private matchNode(item: number, token: number): boolean {
    const isMember = this.packageAt(item - 2) !== undefined;
    const candidates = isMember ? [this.nameAt(token)] : this.nodesAt(token);
    return candidates.some(
      (node) => node && isOneNode(node) && this.bind(item, node, item + 1, this.tokens.indexAt(codeEnd(node))),
    );
  }

  /** Matches a `$$$NAME` with the shortest sequence that lets the rest of the pattern match. */
  private matchSequence(item: number, token: number): boolean {
    const { items } = this.pattern;
    if (this.bind(item, this.emptySequence(token), item + 1, token)) return true;
    if (HEADER_KEYWORDS.has(items[item - 1] as string) && items[item + 1] === "{") return this.matchHeader(item, token);
    return this.nodesAt(token).some((first) => canBeInSequence(first) && this.matchSequenceFrom(item, first));
  }

  private matchSequenceFrom(item: number, first: SyntaxNode): boolean {
    const isLastItem = item === this.pattern.items.length - 1;
    for (const last of this.search.runEnds.after(item, first, this.scope, this.captures)) {
      const end = codeEnd(last);
      const token = this.tokens.indexAt(end);
      // At the end of a pattern, a sequence takes all that is left.
      if (isLastItem && token < this.limit) continue;
      const sequence = new RunWithin(first.parent!, { start: first.start, end });
      if (this.bind(item, sequence, item + 1, token)) return true;
    }
    return false;
  }

  /** Matches the `$$$NAME` of `if $$$NAME {` (or `for`, `switch`) to the whole header, then the rest of the pattern. */
  private matchHeader(item: number, token: number): boolean {
    const { tokens } = this;
    const statement = this.nodesAt(token - 1).at(-1) ?? this.node;
    const body = statement.children.find(({ type }) => type === "block" || type.endsWith("_case"));
    const brace =
      body?.type === "block" ? tokens.indexAt(body.start) : tokens.indexAt(body?.start ?? statement.end - 1) - 1;
    if (brace <= token) return false;
    const span = { start: tokens.at(token)!.start, end: tokens.at(brace - 1)!.end };
    return this.bind(item, new RunWithin(statement, span), item + 1, brace);
  }

  /** Matches the pattern's `pkg.`, which code with a dot import omits, and then the rest of the pattern. */
  private matchQualifier(item: number, token: number, named: Package): boolean {
    const name = this.nameAt(token);
    if (!name) return false;
    if (this.textAt(token + 1) === "." && named.isCalled(name)) {
      this.matched[item] = name;
      this.matched[item + 1] = this.tokens.at(token + 1);
      return this.matchFrom(item + 2, token + 2);
    }
    this.matched[item] = undefined;
    this.matched[item + 1] = undefined;
    const member = this.pattern.items[item + 2];
    const couldBe = typeof member === "object" || member === name.text;
    return couldBe && named.declares(name) && this.matchFrom(item + 2, token);
  }

  /** Reports whether the rest of the pattern matches without `item`, which must be optional, like a last comma. */
  private skipItem(item: number, token: number): boolean {
    const { items, omissible } = this.pattern;
    const group = omissible.find(({ first, last }) => first === item || last === item);
    this.matched[item] = undefined;
    if (group?.kind === "type parameters" && group.first === item) {
      this.matched[group.last] = undefined;
      return this.bind(item + 1, this.emptySequence(token), group.last + 1, token);
    }
    if (group?.kind === "results" && group.first === item) return this.matchFrom(item + 1, token);
    if (group?.kind === "range variables")
      return isEmpty(this.matched[group.first]!) && this.matchFrom(item + 1, token);
    if (!isSeparator(items[item])) return false;

    // An empty sequence has nothing to separate, and a clause with no statements ends at its colon.
    if (isSequence(items[item - 1]) && (isEmpty(this.matched[item - 1]!) || this.tokens.at(token - 1)!.text === ":"))
      return this.matchFrom(item + 1, token);
    return isSequence(items[item + 1]) && this.bind(item + 1, this.emptySequence(token), item + 2, token);
  }

  /** Matches the rest of the pattern after a result list's `)` that the code omits, as `func f() error` does. */
  private endsBareResult({ first, last }: Omissible, token: number): boolean {
    const taken = this.matched.slice(first, last).find((span) => span && !isEmpty(span));
    const end = this.tokens.at(token - 1)!.end;
    const isResult = (node: SyntaxNode): boolean => node.role === "result" && node.end === end;
    if (taken && !this.nodesAt(this.tokens.indexAt(taken.start)).some(isResult)) return false;
    this.matched[last] = undefined;
    return this.matchFrom(last + 1, token);
  }

  /** Binds a placeholder to a node, and matches the rest of the pattern. A repeated `$X` must match equal code. */
  private bind(item: number, node: SyntaxNode, nextItem: number, nextToken: number): boolean {
    const { name } = this.pattern.items[item] as Placeholder;
    this.matched[item] = node;
    if (name === "_") return this.matchFrom(nextItem, nextToken);
    const earlier = this.captures.get(name);
    if (earlier) return this.tokens.areEqual(earlier, node) && this.matchFrom(nextItem, nextToken);
    this.captures.set(name, node);
    if (this.matchFrom(nextItem, nextToken)) return true;
    this.captures.delete(name);
    return false;
  }

  private endsAt(token: number): boolean {
    const { node, pattern } = this;
    if (pattern.isMultiNode) {
      if (pattern.outerSequences.includes(pattern.items.length - 1) && token < this.limit) return false;
      const end = this.tokens.at(token - 1)?.end ?? 0;
      this.last = this.scope.partAt(end - 1) ?? node;
      return codeEnd(this.last) === end && end > node.start;
    }
    if (token === this.limit) return true;
    // A pattern need not mention a field's tag, or a clause's statements.
    const isHead = node.type.endsWith("_case") && pattern.items.at(-1) === ":";
    const tag = node.type === "field_declaration" ? node.field("tag") : undefined;
    const rest = isHead ? node.children.at(-1) : tag;
    return rest !== undefined && token === this.tokens.indexAt(rest.start);
  }

  private packageAt(item: number): Package | undefined {
    const { items, qualifiers } = this.pattern;
    return qualifiers.has(item) ? this.search.packages.get(items[item] as string) : undefined;
  }

  private opensConversion(item: number, token: number): boolean {
    return this.pattern.argumentLists.has(item) && this.pathTo(token).at(-1)?.type === "type_conversion_expression";
  }

  private emptySequence(token: number): SyntaxNode {
    const at = Math.max(this.tokens.at(token - 1)?.end ?? 0, this.node.start);
    return sequenceOf([], { start: at, end: at }, this.scope);
  }

  private textAt(token: number): string | undefined {
    return token < this.limit ? this.tokens.at(token)!.text : undefined;
  }

  private nameAt(token: number): SyntaxNode | undefined {
    const node = this.pathTo(token).at(-1);
    return node?.parts.length === 0 && this.tokens.at(token)!.kind === "name" ? node : undefined;
  }

  /** Returns the nodes that start at a token, outermost first, as candidates for a placeholder to match. */
  private nodesAt(token: number): SyntaxNode[] {
    const start = this.tokens.at(token)?.start;
    const nodes: SyntaxNode[] = [];
    for (const node of this.pathTo(token)) {
      if (node.start !== start) continue;
      if (node !== this.scope || this.pattern.items.length === 1) nodes.push(node);
      const callee = instanceCalledBy(node);
      if (callee) nodes.push(callee);
    }
    return nodes;
  }

  /**
   * Returns the nodes that contain a token, outermost first. It stops early in a long chain such as `a.b().c()…`, since
   * each enclosing call or operator needs a part of the pattern to match it.
   */
  private pathTo(token: number): SyntaxNode[] {
    if (token >= this.limit) return [];
    const { start } = this.tokens.at(token)!;
    const path = [this.scope];
    let levelsLeft = this.pattern.items.length + FREE_LEVELS;
    let node = this.scope.partAt(start);
    while (node && levelsLeft > 0) {
      if (node.end < path.at(-1)!.end) levelsLeft--;
      path.push(node);
      node = node.partAt(start);
    }
    return path;
  }
}

/** Reports whether a node only wraps one child, as an expression statement does. A placeholder takes the child. */
export function isWrapper(node: SyntaxNode): boolean {
  return WRAPPERS.has(node.type) && node.children.length === 1 && node.children[0]!.type !== "statement_list";
}

/** Reports whether a node declares several parameters or fields, as `x, y int` does. */
export function sharesType(node: SyntaxNode): boolean {
  return TYPED_NAMES.has(node.type) && node.children[1]?.role === "name";
}

function isOneNode(node: SyntaxNode): boolean {
  return !NOT_ONE_NODE.has(node.type) && !isWrapper(node) && !sharesType(node);
}

/** Returns a node's span without its trailing comment, such as the comment that ends a `case` clause. */
function codeOf(node: SyntaxNode): Span {
  const end = codeEnd(node);
  return end === node.end ? node : { start: node.start, end };
}

function isEmpty({ start, end }: Span): boolean {
  return start === end;
}

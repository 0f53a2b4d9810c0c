// Runs a query such as `(call_expression) @match` on tree-sitter's tree of a file, and returns our parser's nodes.
import { memoized } from "../../../base/cached.js";
import { MigrateError } from "../../../base/errors.js";
import { addTo } from "../../../base/lists.js";
import { contains, firstIndex, outerFirst, sameSpan } from "../../../base/text/text.js";
import type { Declaration } from "../../../go/syntax/outline.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { FindingCode } from "../../findings.js";
import type { Session } from "../../session.js";
import { isIgnored } from "../ignore.js";
import type { Match } from "../match.js";
import { sequenceOf } from "../sequences.js";
import { ask } from "./ask.js";
import { joinSequences, type CapturedNodes } from "./joined-sequences.js";
import { MATCH, type GoText, type RawCapture, type RawMatch, type RawNode, type Results } from "./messages.js";
import { disagreement } from "./misreadings.js";
import { patternsOf } from "./outline.js";
import { ownNode } from "./own-nodes.js";
import { mistakeInQuery, wrongAt } from "./regexp-mistakes.js";

const USE_PATTERN = "a pattern can search it";
const UNREAD = `tree-sitter's grammar cannot read this declaration, so the query did not look in it; ${USE_PATTERN}`;

/** Throws, with the line and column, if a query is invalid or could never find anything. */
export function checkQuery(query: string): void {
  resultsOf(query);
}

/** Returns a query's `@match` nodes among `within` and their descendants, which must be from one file. */
export function queryMatches(query: string, within: readonly SyntaxNode[], session: Session): Match[] {
  const file = within[0]?.file;
  if (!file) {
    checkQuery(query);
    return [];
  }
  const all = file.memoize(searchOf, session).matches(query);
  return [...new Set(within.flatMap((outer) => matchesWithin(all, outer)))];
}

const mistakeIn = memoized(mistakeInQuery);

/** Returns a query's matches within some nodes for a script, and throws on a mistake in a regular expression. */
export function scriptQueryMatches(query: string, within: readonly SyntaxNode[], session: Session): Match[] {
  const matches = queryMatches(query, within, session);
  const mistake = mistakeIn(query);
  if (mistake !== undefined) throw new MigrateError(mistake);
  return matches;
}

/** Creates a file's cache of query results, so that querying many of its nodes searches the file only once. */
function searchOf(session: Session, file: SourceFile): FileSearch {
  return new FileSearch(file, session);
}

function matchesWithin(matches: readonly Match[], outer: SyntaxNode): Match[] {
  const from = firstIndex(matches, ({ node }) => node.start >= outer.start);
  const to = firstIndex(matches, ({ node }) => node.start > outer.end);
  return matches.slice(from, to).filter(({ node }) => contains(outer, node) && !isWrapperOf(node, outer));
}

function isWrapperOf(node: SyntaxNode, inner: SyntaxNode): boolean {
  return sameSpan(node, inner) && inner.ancestor((each) => each === node) !== undefined;
}

function resultsOf(query: string, text?: GoText): Results {
  if (typeof query !== "string") throw new MigrateError("query takes the text of a tree-sitter query");
  const answer = ask({ query, text });
  if (answer.kind === "results") return answer;
  throw new MigrateError(wrongAt(query, answer.offset, answer.message));
}

class FileSearch {
  /** Returns a query's matches in the file, cached. They are in source order, with a node before its descendants. */
  readonly matches = memoized((query: string) => this.findMatches(query));
  private readonly unread = new Set<Declaration>();
  private readonly reported = new Set<string>();
  /** Returns a raw match's captured nodes by name. It is cached, as one match may have thousands of `@match` nodes. */
  private readonly capturedNodesOf = memoized((raw: RawMatch) => this.findCapturedNodes(raw));

  constructor(
    private readonly file: SourceFile,
    private readonly session: Session,
  ) {}

  private findMatches(query: string): Match[] {
    const { file } = this;
    const declarations = file.declarations.map(({ start, end }) => ({ start, end }));
    const results = resultsOf(query, { source: file.source, declarations });
    this.session.watchAll(file);
    for (const index of results.unread) this.leaveOut(file.declarations[index]!);

    const byNode = new Map<SyntaxNode, RawMatch[]>();
    for (const raw of results.matches) for (const node of this.markedIn(raw)) addTo(byNode, node, raw);
    const matches = [...byNode].map(([node, raws]): Match => {
      return { node, captures: this.capturesOf(raws, node), isFromQuery: true };
    });
    this.reportMisreadings(query, results, new Set(byNode.keys()));
    return matches.sort((a, b) => outerFirst(a.node, b.node) || (isWrapperOf(a.node, b.node) ? -1 : 1));
  }

  private reportMisreadings(query: string, { ambiguous }: Results, matched: ReadonlySet<SyntaxNode>): void {
    const patterns = patternsOf(query);
    for (const theirs of ambiguous) {
      const declaration = this.file.declarationAt(theirs[0]!.start);
      if (!declaration || !this.isInReadCode(theirs[0]!)) continue;
      const { missed, mistaken } = disagreement(patterns, this.file.nodeOf(declaration), theirs);
      for (const { type, start } of missed) {
        const cause = `tree-sitter's grammar misreads code in or around this ${type}, so the query may have missed it`;
        this.report(`${cause}; ${USE_PATTERN}`, start);
      }
      for (const each of mistaken) {
        const node = ownNode(each, this.file);
        if (!node || !matched.has(node)) continue;
        const cause = `this ${node.type} matches only because tree-sitter's grammar misreads the code`;
        this.report(`${cause}; ${USE_PATTERN}`, node.start);
      }
    }
  }

  private leaveOut(declaration: Declaration): void {
    this.unread.add(declaration);
    // A declaration that is not valid Go gets a `syntax-error` finding instead.
    const isGo = this.file.errorIn(declaration) === undefined;
    if (isGo) this.report(UNREAD, declaration.start);
  }

  /** Converts a tree-sitter match's `@match` captures to this tool's nodes. A `*` or `+` can give several. */
  private markedIn({ captures }: RawMatch): SyntaxNode[] {
    const marked = captures.filter(({ name }) => name === MATCH);
    if (marked.length === 0 || !captures.every((capture) => this.isInReadCode(capture))) return [];
    return marked.flatMap((capture) => this.nodeFor(capture) ?? []);
  }

  private capturesOf(raws: readonly RawMatch[], matched: SyntaxNode): Match["captures"] {
    const { pattern, repeated } = raws[0]!;
    const pieces = raws.filter((raw) => raw.pattern === pattern).map((raw) => this.capturedNodesOf(raw));
    const captured = [...joinSequences(pieces, repeated)].map(([name, nodes]) => {
      return [name, repeated.includes(name) ? sequenceFor(nodes, matched) : nodes[0]!] as const;
    });
    return Object.fromEntries(captured);
  }

  private findCapturedNodes(raw: RawMatch): CapturedNodes {
    const members = new Map<string, SyntaxNode[]>(raw.repeated.map((name) => [name, []]));
    for (const capture of raw.captures) {
      const node = this.nodeFor(capture);
      if (node) addTo(members, capture.name, node);
    }
    members.delete(MATCH);
    return members;
  }

  private isInReadCode({ type, start }: RawCapture | RawNode): boolean {
    const declaration = type === "source_file" ? undefined : this.file.declarationAt(start);
    return !declaration || (!this.unread.has(declaration) && this.file.errorIn(declaration) === undefined);
  }

  private nodeFor(capture: RawCapture): SyntaxNode | undefined {
    const node = ownNode(capture, this.file);
    // By convention, a capture whose name starts with `_` is only for predicates.
    if (node || capture.name.startsWith("_")) return node;
    const cause = capture.type.startsWith('"')
      ? `is the token ${capture.type}, which is not a node; capture the node that holds it`
      : `is a ${capture.type} to tree-sitter's grammar, and Go reads this code otherwise; ${USE_PATTERN}`;
    this.report(`@${capture.name} ${cause}`, capture.start);
    return undefined;
  }

  private report(message: string, offset: number): void {
    const key = `${offset} ${message}`;
    if (this.reported.has(key) || isIgnored(this.file.root.innermostAt(offset))) return;
    this.reported.add(key);
    this.session.report("not-searched" satisfies FindingCode, message, this.file, offset);
  }
}

function sequenceFor(members: readonly SyntaxNode[], matched: SyntaxNode): SyntaxNode {
  const first = members[0];
  if (!first) return sequenceOf([], { start: matched.start, end: matched.start }, matched);
  const span = { start: first.start, end: members.reduce((end, each) => Math.max(end, each.end), 0) };
  return sequenceOf(members, span, first.parent ?? first);
}

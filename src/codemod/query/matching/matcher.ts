// Finds the matches of a pattern: chooses the nodes to try, and tracks multi-node matches that overlap.
import { contains, words } from "../../../base/text/text.js";
import { instanceCalledBy } from "../../../go/syntax/callee.js";
import { SPEC_TYPES } from "../../../go/syntax/node-types.js";
import { isLineOfGroup, type SyntaxNode } from "../../../go/syntax/syntax-node.js";
import type { Session } from "../../session.js";
import type { Match, MatchedItem, Segments } from "../match.js";
import { hintOf, isSequence, isSeparator, type Pattern } from "../pattern.js";
import { canBeInSequence, RunWithin } from "../sequences.js";
import { search } from "../search.js";
import { Attempt, isWrapper, type Acceptor, type Package, type Search } from "./attempt.js";
import { qualifierTest } from "./qualifier-test.js";
import { RunEnds } from "./sequence-ends.js";

export interface MatchOptions {
  /** Maps each package name in the pattern, such as `fmt` in `fmt.Sprint($X)`, to the package that it means. */
  readonly packages?: ReadonlyMap<string, Package>;
  /** Whether a pattern that is a single name also matches field names, package names and labels. */
  readonly takesEveryName?: boolean;
  readonly accepts?: Acceptor;
}

const OTHER_NAMES = words("field_identifier package_identifier label_name");

/** Returns a pattern's matches among some nodes and their descendants, in source order. */
export function matchesIn(
  roots: readonly SyntaxNode[],
  pattern: Pattern,
  session: Session,
  { packages = new Map(), takesEveryName = false, accepts }: MatchOptions = {},
): Match[] {
  const shared = { pattern, packages, runEnds: new RunEnds(pattern, session.takesShortcuts), accepts };
  const hint = hintOf(pattern, (name) => packages.has(name));
  const mayMatchAt = session.takesShortcuts && roots[0] ? qualifierTest(pattern, packages, roots[0].file) : undefined;
  const found = new Map<SyntaxNode, Match>();
  const multiNode = new MultiNodeMatches(pattern);
  const tryAt = (node: SyntaxNode): void => {
    const isCandidate = pattern.types.has(node.type) || (takesEveryName && OTHER_NAMES.has(node.type));
    if (!isCandidate || found.has(node) || (pattern.isMultiNode && !multiNode.mayStartAt(node))) return;
    const match = mayMatchAt?.(node) === false ? undefined : matchAt(node, shared);
    if (!match) return;
    found.set(node, match);
    if (pattern.isMultiNode) multiNode.add(match);
  };
  const visit = (node: SyntaxNode): void => {
    tryAt(node);
    const instance = instanceCalledBy(node);
    if (instance) tryAt(instance);
  };
  for (const root of roots) {
    visit(root);
    search(root, hint, session, visit);
  }
  return [...found.values()].map((match) => multiNode.withSegments(match));
}

function matchAt(node: SyntaxNode, shared: Search): Match | undefined {
  const { pattern, packages } = shared;
  const [first] = pattern.items;
  // A wrapper, such as a union of one term, is skipped, since its child is tried by itself.
  if (isWrapper(node) && node.type !== "expression_statement") return undefined;
  if (SPEC_TYPES.has(node.type)) {
    const hasKeyword = typeof first === "string" && node.type.startsWith(`${first}_`);
    return hasKeyword && isLineOfGroup(node) ? new Attempt(node, shared).run(1) : undefined;
  }
  if (typeof first === "string" && !packages.has(first) && !node.file.source.startsWith(first, node.start))
    return undefined;
  return new Attempt(node, shared).run(0);
}

/** Tracks overlaps between matches of a pattern like `a(); $$$B; c()`, which may start inside an earlier `$$$B`. */
class MultiNodeMatches {
  /** The nodes where no new match may start: all that earlier matches cover, except what their `$$$B` captured. */
  private readonly taken = new Set<SyntaxNode>();
  private readonly overlapping = new Set<Match>();
  /** For each list of sibling nodes, its last match and the furthest end of any match, to detect overlaps. */
  private readonly lists = new Map<SyntaxNode, { readonly last: Match; readonly reach: number }>();

  constructor(private readonly pattern: Pattern) {}

  mayStartAt(node: SyntaxNode): boolean {
    if (!canBeInSequence(node) || this.taken.has(node)) return false;
    // A pattern that starts with a sequence would match again from each of that sequence's nodes.
    return !isSequence(this.pattern.items[0]) || node.start >= (this.lists.get(node.parent!)?.reach ?? 0);
  }

  add(match: Match): void {
    const { start, end, parent } = match.node;
    const earlier = this.lists.get(parent!);
    if (earlier && start < earlier.reach) this.overlapping.add(match);
    if (earlier && start < earlier.last.node.end) this.overlapping.add(earlier.last);
    this.lists.set(parent!, { last: match, reach: Math.max(end, earlier?.reach ?? 0) });
    for (const { node } of this.segmentsOf(match).matches) for (const each of node.children) this.taken.add(each);
  }

  withSegments(match: Match): Match {
    return this.overlapping.has(match) ? { ...match, segments: this.segmentsOf(match) } : match;
  }

  private segmentsOf(match: Match): Segments {
    const items = match.items!;
    const { outerSequences } = this.pattern;
    const bounds = [-1, ...outerSequences, items.length];
    const matches = bounds.slice(1).map((end, index) => {
      const between = items.slice(bounds[index]! + 1, end);
      return segmentOf(match, withoutOuterSeparators(between));
    });
    return { sequences: outerSequences.map((index) => items[index]!.key), matches };
  }
}

function segmentOf({ node, captures }: Match, items: readonly MatchedItem[]): Match {
  const spans = items.flatMap(({ span }) => (span && span.end > span.start && contains(node, span) ? [span] : []));
  const span = { start: spans[0]?.start ?? node.end, end: spans.at(-1)?.end ?? node.end };
  return { node: new RunWithin(node.parent!, span), captures, items };
}

function withoutOuterSeparators(items: readonly MatchedItem[]): MatchedItem[] {
  return items.filter(({ key }, index) => !isSeparator(key) || (index > 0 && index < items.length - 1));
}

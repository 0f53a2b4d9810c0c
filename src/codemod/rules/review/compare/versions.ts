// A file before and after a rule's edits, and the way from one tree to the other.
//
// Each token of the new text is one of three things. It is *captured* or outside every match, and so the user's own.
// Or the rule *spells* it: the replacement wrote it, or it is a word of the pattern that stayed where it was.
// The user's code must belong to what it belonged to. What the rule spells is as its writer wants it.
import { contains, type Span } from "../../../../base/text/text.js";
import type { SourceFile } from "../../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { NodeFinder } from "../../../edit/check/finder.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { withDescendants } from "../../../query/search.js";
import type { Session } from "../../../session.js";
import { Trace, type Origin } from "./trace.js";

/** Something that the edit of a match has changed. */
export interface Difference {
  readonly match: Match | undefined;
  readonly message: string;
}

export class FileVersions {
  readonly trace: Trace;
  /** The nodes of the new declarations that have an edit. */
  readonly nodes: readonly SyntaxNode[];
  readonly oldNodes: NodeFinder;
  private readonly newNodes: NodeFinder;
  private readonly matchOfMember = new Map<SyntaxNode, Match>();
  private readonly matchesAround = new Map<SyntaxNode, Match | undefined>();

  constructor(
    readonly before: SourceFile,
    readonly after: SourceFile,
    readonly matches: readonly Match[],
    readonly session: Session,
  ) {
    this.trace = new Trace(session.history.revisionsBetween(before.source, after.source));
    this.oldNodes = new NodeFinder(before);
    this.newNodes = new NodeFinder(after);
    for (const match of matches) for (const member of membersOf(match.node)) this.matchOfMember.set(member, match);
    const edited = after.declarations.filter((each) => each.keyword !== "import" && !this.trace.isUntouched(each));
    this.nodes = edited.flatMap((declaration) => withDescendants(after.nodeOf(declaration)).slice(1));
  }

  /** The smallest new node at an offset. */
  newNodeAt(offset: number): SyntaxNode {
    return this.newNodes.around({ start: offset, end: offset + 1 });
  }

  /** The smallest old node that had the character at a new offset, if that was kept. */
  oldNodeAt(offset: number): SyntaxNode | undefined {
    const origin = this.trace.originOf(offset);
    return origin?.isKept ? this.oldNodes.around(origin) : undefined;
  }

  /** The innermost match that has a token of either text, or that wrote it. */
  matchAt({ file, start }: Pick<SyntaxNode, "file" | "start">): Match | undefined {
    const origin = this.originIn(file, start);
    return origin && this.matchAround(this.oldNodes.around(origin));
  }

  /** The match at which the rule spells a token of either text. Nothing for the user's own code. */
  authorAt({ file, start }: Pick<SyntaxNode, "file" | "start">): Match | undefined {
    const match = this.matchAt({ file, start });
    const origin = this.originIn(file, start);
    if (!match || !origin?.isKept) return match;
    return capturedSpans(match).some(({ span }) => contains(span, origin)) ? undefined : match;
  }

  /** The placeholder of a match whose capture is, or holds, a node of either text. */
  placeholderOn({ file, start, end }: SyntaxNode, match: Match): string | undefined {
    const [first, last] = [start, end - 1].map((offset) => {
      const origin = this.authorAt({ file, start: offset }) === match ? undefined : this.originIn(file, offset);
      return origin && capturedSpans(match).find(({ span }) => contains(span, origin))?.key;
    });
    return first === last ? first : undefined;
  }

  /** Returns the line number that a message gives for a node of the old text. */
  lineOf({ file, start }: SyntaxNode): number {
    return this.session.placeOf(file, start).line;
  }

  private originIn(file: SourceFile, offset: number): Origin | undefined {
    return file === this.before ? { start: offset, end: offset + 1, isKept: true } : this.trace.originOf(offset);
  }

  /** The answer is kept for each node on the way up, since a long sum is a deep tree. */
  private matchAround(start: SyntaxNode): Match | undefined {
    const path: SyntaxNode[] = [];
    let node: SyntaxNode | undefined = start;
    while (node && !this.matchOfMember.has(node) && !this.matchesAround.has(node)) {
      path.push(node);
      node = node.parent;
    }
    const match = node && (this.matchOfMember.get(node) ?? this.matchesAround.get(node));
    for (const each of path) this.matchesAround.set(each, match);
    return match;
  }
}

/** What each placeholder of the pattern stands on, with any repeats. */
export function capturedSpans({ items = [] }: Match): { key: string; span: Span; capture: SyntaxNode | undefined }[] {
  return items.flatMap(({ key, span, capture }) => (span && key.startsWith("$") ? [{ key, span, capture }] : []));
}

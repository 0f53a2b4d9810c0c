// Relates a file's syntax trees before and after a rule's edits. When `f($X) -> g($X, 0)` makes `g(a, 0)` of `f(a)`,
// the captured `a` is the user's code, like everything outside a match, and must keep its meaning. The other tokens are
// the rule's, whether it wrote them or kept them from the pattern, and are taken to be as its author wants.
import { contains, type Span } from "../../../../base/text/text.js";
import type { SourceFile } from "../../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../../go/syntax/syntax-node.js";
import { NodeFinder } from "../../../edit/check/finder.js";
import { membersOf } from "../../../edit/template/words.js";
import type { Match } from "../../../query/match.js";
import { withDescendants } from "../../../query/search.js";
import type { Session } from "../../../session.js";
import { Trace, type Origin } from "./trace.js";

/** A way in which a rule's edits changed the code's meaning, with the match that caused it, if that is known. */
export interface Difference {
  readonly match: Match | undefined;
  readonly message: string;
}

export class FileVersions {
  readonly trace: Trace;
  /** All nodes within the edited top-level declarations of the new text, except imports. */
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

  newNodeAt(offset: number): SyntaxNode {
    return this.newNodes.around({ start: offset, end: offset + 1 });
  }

  /** Returns the smallest old node that held the character at an offset of the new text, or undefined if it is new. */
  oldNodeAt(offset: number): SyntaxNode | undefined {
    const origin = this.trace.originOf(offset);
    return origin?.isKept ? this.oldNodes.around(origin) : undefined;
  }

  /** Returns the innermost rule match that a token comes from. The token may be in the old text or the new. */
  matchAt({ file, start }: Pick<SyntaxNode, "file" | "start">): Match | undefined {
    const origin = this.originIn(file, start);
    return origin && this.matchAround(this.oldNodes.around(origin));
  }

  /** Returns the match if a token is the rule's own, like `f` in `f($X)`. Undefined if it is in `$X` or no match. */
  authorAt({ file, start }: Pick<SyntaxNode, "file" | "start">): Match | undefined {
    const match = this.matchAt({ file, start });
    const origin = this.originIn(file, start);
    if (!match || !origin?.isKept) return match;
    return capturedSpans(match).some(({ span }) => contains(span, origin)) ? undefined : match;
  }

  /** Returns the placeholder, such as `$X`, that captured a node of the old or rewritten file, or undefined if none. */
  placeholderOn({ file, start, end }: SyntaxNode, match: Match): string | undefined {
    const [first, last] = [start, end - 1].map((offset) => {
      const origin = this.authorAt({ file, start: offset }) === match ? undefined : this.originIn(file, offset);
      return origin && capturedSpans(match).find(({ span }) => contains(span, origin))?.key;
    });
    return first === last ? first : undefined;
  }

  lineOf({ file, start }: SyntaxNode): number {
    return this.session.placeOf(file, start).line;
  }

  private originIn(file: SourceFile, offset: number): Origin | undefined {
    return file === this.before ? { start: offset, end: offset + 1, isKept: true } : this.trace.originOf(offset);
  }

  /** Returns the innermost match that contains a node of the unedited code. It caches, as trees can be very deep. */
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

/** Returns the span that each occurrence of a placeholder in the pattern matched. */
export function capturedSpans({ items = [] }: Match): { key: string; span: Span; capture: SyntaxNode | undefined }[] {
  return items.flatMap(({ key, span, capture }) => (span && key.startsWith("$") ? [{ key, span, capture }] : []));
}

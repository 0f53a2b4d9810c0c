// Finds the nodes of an edited text by their spans.
import { contains, firstIndex, type Span } from "../../../base/text/text.js";
import type { SourceFile } from "../../../go/syntax/source-file.js";
import type { SyntaxNode } from "../../../go/syntax/syntax-node.js";

export class NodeFinder {
  /** Each search starts where the last one ended. Spans come in order, so a deep tree is walked down only once. */
  private node: SyntaxNode;

  constructor(readonly file: SourceFile) {
    this.node = file.root;
  }

  /** The smallest node that holds a span. */
  around(span: Span): SyntaxNode {
    while (this.node.parent && !contains(this.node, span)) this.node = this.node.parent;
    let part = this.partAt(span.start);
    while (part && contains(part, span)) {
      this.node = part;
      part = this.partAt(span.start);
    }
    return this.node;
  }

  /** The smallest node that has text on both sides of an offset. */
  across(offset: number): SyntaxNode {
    return this.around({ start: offset - 1, end: offset + 1 });
  }

  /** A span without the space and the comments at its ends. */
  codeIn(span: Span): Span {
    const { source } = this.file;
    const startsWithGap = isGap(source[span.start]);
    const start = startsWithGap ? Math.min(this.file.tokenAfter(span.start), span.end) : span.start;
    let { end } = span;
    while (end > start && isGap(source[end - 1])) {
      const last = source[end - 1] === "/" ? this.around({ start: end - 1, end }) : undefined;
      if (last && last.type !== "comment") break;
      end = Math.max(start, last?.start ?? end - 1);
    }
    return { start, end };
  }

  /** Asking the root would make a node of each declaration, for which a large file has no room. */
  private partAt(offset: number): SyntaxNode | undefined {
    if (this.node.parent) return this.node.partAt(offset);
    const declaration = this.file.declarationAt(offset);
    if (declaration) return this.file.nodeOf(declaration);
    const { comments } = this.file.outline;
    const index = firstIndex(comments, ({ end }) => end > offset);
    return index < comments.length ? this.file.comment(index) : undefined;
  }
}

/** Whether a character is space, or may be an end of a comment. */
function isGap(character = ""): boolean {
  return character <= " " || character === "/";
}
